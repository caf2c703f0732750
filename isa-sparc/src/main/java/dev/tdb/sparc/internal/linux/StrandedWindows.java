package dev.tdb.sparc.internal.linux;

import dev.tdb.sdt.internal.isa.CpuState;
import dev.tdb.sdt.internal.memory.GuestFault;
import dev.tdb.sdt.internal.memory.GuestMemory;
import dev.tdb.sparc.internal.state.Model;
import dev.tdb.sparc.internal.state.Windows;
import java.util.ArrayList;
import java.util.List;

/**
 * The windows that cannot be spilled when a signal comes, as after a stack overflow. They go into the signal frame, and
 * from there to the stack if the handler returns. The kernel's {@code __siginfo_rwin_t} holds seven; more windows than
 * that can be resident here, so further blocks follow it, and its padding gives the total.
 */
final class StrandedWindows {
    private static final int PER_BLOCK = 7;
    private static final int WINDOW_BYTES = Windows.SIZE * Long.BYTES;
    private static final int STACK_POINTERS = PER_BLOCK * WINDOW_BYTES;
    private static final int COUNT = STACK_POINTERS + PER_BLOCK * Long.BYTES;
    private static final int TOTAL = COUNT + Integer.BYTES;
    private static final int BLOCK_BYTES = TOTAL + Integer.BYTES;

    private final Model model;
    private final CpuState cpu;
    private final GuestMemory memory;
    private final Windows windows;
    private final List<Integer> stranded = new ArrayList<>();

    StrandedWindows(Model model, CpuState cpu, GuestMemory memory) {
        this.model = model;
        this.cpu = cpu;
        this.memory = memory;
        windows = new Windows(model);
    }

    /**
     * Stores every window that can be stored, and returns the bytes that the others need in the frame. Of those, it
     * keeps the newest that fit in {@code room}, or in one block.
     */
    int spillOthers(long room) {
        long capacity = Math.max(1, room / BLOCK_BYTES) * PER_BLOCK;
        for (int window = cpu.window(); window >= 0; window -= Windows.SIZE) {
            try {
                windows.store(cpu, memory, window);
            } catch (GuestFault unusableStack) {
                if (stranded.size() < capacity) {
                    stranded.add(0, window);
                }
            }
        }
        return (stranded.size() + PER_BLOCK - 1) / PER_BLOCK * BLOCK_BYTES;
    }

    void save(long address) {
        for (int i = 0; i < stranded.size(); i++) {
            windows.storeAt(cpu, memory, stranded.get(i), windowAt(address, i));
            memory.store(stackPointerAt(address, i), Long.BYTES, Windows.stackPointer(cpu, stranded.get(i)));
        }
        memory.store(address + COUNT, Integer.BYTES, Math.min(stranded.size(), PER_BLOCK));
        memory.store(address + TOTAL, Integer.BYTES, stranded.size());
    }

    /** Moves the saved windows to the stack, which the handler must have made usable. */
    void restore(long address) {
        byte[] window = new byte[windows.saveAreaBytes()];
        long total = Math.min(memory.load(address + TOTAL, Integer.BYTES), Windows.LAST / Windows.SIZE + 1);
        for (int i = 0; i < total; i++) {
            memory.read(windowAt(address, i), window, 0, window.length);
            long area = model.frameAddress(memory.load(stackPointerAt(address, i), Long.BYTES));
            memory.write(area, window, 0, window.length);
        }
    }

    private static long windowAt(long address, long index) {
        return address + index / PER_BLOCK * BLOCK_BYTES + index % PER_BLOCK * WINDOW_BYTES;
    }

    private static long stackPointerAt(long address, long index) {
        return address + index / PER_BLOCK * BLOCK_BYTES + STACK_POINTERS + index % PER_BLOCK * Long.BYTES;
    }
}
