package dev.tdb.sparc.internal.state;

import dev.tdb.sdt.internal.isa.CpuState;
import dev.tdb.sdt.internal.isa.GuestFault;
import dev.tdb.sdt.internal.isa.RegisterFile;
import dev.tdb.sdt.internal.memory.GuestMemory;

/**
 * Spills and fills windows, as the kernel's trap handlers do. The resident windows lie side by side, the oldest at
 * position 0 and the current one at {@link CpuState#window}. A method that faults has changed no register.
 */
public final class Windows {
    /** The registers of one window. */
    public static final int SIZE = 16;
    /** The position of a window from which SAVE must first spill. */
    public static final int LAST = RegisterFile.WINDOW_LIMIT - SIZE;

    private static final int VISIBLE = 24;

    private final Model model;

    public Windows(Model model) {
        this.model = model;
    }

    public int saveAreaBytes() {
        return SIZE * model.wordSize();
    }

    /** The %sp of the window at a position. */
    public static long stackPointer(CpuState state, int window) {
        return state.getWindowed(window + Registers.SP.index());
    }

    /** The position of the register that a save area holds at {@code index}: locals come first, then ins. */
    public static int saved(int window, int index) {
        return window + (index ^ 8);
    }

    /** Makes room for many SAVEs at once, yet keeps enough windows that the returns to come need no fill. */
    public void overflow(CpuState state, GuestMemory memory) {
        spillOldest(state, memory, RegisterFile.WINDOW_LIMIT / 2);
    }

    /** Fills the caller's window. One is all that may be filled: the program is free to rewrite the others. */
    public void underflow(CpuState state, GuestMemory memory) {
        long[] values = read(memory, model.frameAddress(state.get(Registers.FP)));
        state.moveWindowed(0, SIZE, VISIBLE);
        assign(state, 0, values);
        state.setWindow(SIZE);
    }

    /** Spills every window but the current one. */
    public void flush(CpuState state, GuestMemory memory) {
        spillOldest(state, memory, state.window());
    }

    /** Also copies the current window to its save area, as entering the kernel does. */
    public void flushAll(CpuState state, GuestMemory memory) {
        store(state, memory, state.window());
        flush(state, memory);
    }

    /** Forgets every window but the current one. */
    public static void discard(CpuState state) {
        drop(state, state.window());
    }

    /** Copies the window at a position to its save area. */
    public void store(CpuState state, GuestMemory memory, int window) {
        storeAt(state, memory, window, model.frameAddress(stackPointer(state, window)));
    }

    public void storeAt(CpuState state, GuestMemory memory, int window, long address) {
        requireAligned(address);
        int size = model.wordSize();
        for (int i = 0; i < SIZE; i++) {
            memory.store(address + (long) i * size, size, state.getWindowed(saved(window, i)));
        }
    }

    /** Sets the current window from a save area. */
    public void loadFrom(CpuState state, GuestMemory memory, long address) {
        assign(state, state.window(), read(memory, address));
    }

    private void spillOldest(CpuState state, GuestMemory memory, int end) {
        for (int window = 0; window < end; window += SIZE) {
            store(state, memory, window);
        }
        drop(state, end);
    }

    private static void drop(CpuState state, int end) {
        int current = state.window() - end;
        state.moveWindowed(end, 0, current + VISIBLE);
        state.setWindow(current);
    }

    private long[] read(GuestMemory memory, long address) {
        requireAligned(address);
        int size = model.wordSize();
        long[] values = new long[SIZE];
        for (int i = 0; i < SIZE; i++) {
            values[i] = memory.load(address + (long) i * size, size);
        }
        return values;
    }

    private static void assign(CpuState state, int window, long[] values) {
        for (int i = 0; i < SIZE; i++) {
            state.setWindowed(saved(window, i), values[i]);
        }
    }

    private void requireAligned(long address) {
        if (address % model.wordSize() != 0) {
            throw new GuestFault(GuestFault.Kind.MISALIGNED, 0, address);
        }
    }
}
