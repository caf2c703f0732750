package dev.tdb.sparc.internal.linux;

import dev.tdb.sdt.internal.isa.CpuState;
import dev.tdb.sdt.internal.isa.GuestFault;
import dev.tdb.sdt.internal.memory.GuestMemory;
import dev.tdb.sparc.internal.state.Model;
import dev.tdb.sparc.internal.state.Windows;
import java.util.ArrayList;
import java.util.List;

/**
 * The windows that cannot be spilled when a signal comes, as after a stack overflow. They go into the signal frame, as
 * a {@code __siginfo_rwin_t}, and from there to the stack if the handler returns.
 */
final class StrandedWindows {
    /** The newest so many are kept. */
    private static final int CAPACITY = 7;

    private static final int WINDOW_BYTES = Windows.SIZE * Long.BYTES;
    private static final int STACK_POINTERS = CAPACITY * WINDOW_BYTES;
    private static final int COUNT = STACK_POINTERS + CAPACITY * Long.BYTES;
    private static final int SIZE = COUNT + Long.BYTES;

    private final Model model;
    private final CpuState cpu;
    private final GuestMemory memory;
    private final List<Integer> stranded = new ArrayList<>();

    StrandedWindows(Model model, CpuState cpu, GuestMemory memory) {
        this.model = model;
        this.cpu = cpu;
        this.memory = memory;
    }

    /** Stores every window that can be stored, and returns the bytes that the others need in the frame. */
    int spillOthers() {
        Windows windows = new Windows(model);
        for (int window = cpu.window(); window >= 0; window -= Windows.SIZE) {
            try {
                windows.store(cpu, memory, window);
            } catch (GuestFault unusableStack) {
                if (stranded.size() < CAPACITY) {
                    stranded.add(0, window);
                }
            }
        }
        return stranded.isEmpty() ? 0 : SIZE;
    }

    void save(long address) {
        for (int i = 0; i < stranded.size(); i++) {
            new Windows(model).storeAt(cpu, memory, stranded.get(i), address + (long) i * WINDOW_BYTES);
            memory.store(stackPointerAt(address, i), Long.BYTES, Windows.stackPointer(cpu, stranded.get(i)));
        }
        memory.store(address + COUNT, Integer.BYTES, stranded.size());
    }

    /** Moves the saved windows to the stack, which the handler must have made usable. */
    void restore(long address) {
        byte[] window = new byte[new Windows(model).saveAreaBytes()];
        long count = Math.min(memory.load(address + COUNT, Integer.BYTES), CAPACITY);
        for (int i = 0; i < count; i++) {
            memory.read(address + (long) i * WINDOW_BYTES, window, 0, window.length);
            long area = model.frameAddress(memory.load(stackPointerAt(address, i), Long.BYTES));
            memory.write(area, window, 0, window.length);
        }
    }

    private static long stackPointerAt(long address, int index) {
        return address + STACK_POINTERS + (long) index * Long.BYTES;
    }
}
