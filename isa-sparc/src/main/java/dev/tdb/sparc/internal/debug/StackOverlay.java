package dev.tdb.sparc.internal.debug;

import dev.tdb.sdt.internal.isa.CpuState;
import dev.tdb.sdt.internal.memory.GuestMemory;
import dev.tdb.sparc.internal.state.Model;
import dev.tdb.sparc.internal.state.Windows;

/** Makes the stack look as if every window had been spilled, as under ptrace, without spilling any. */
final class StackOverlay {
    private final Model model;
    private final int areaBytes;

    StackOverlay(Model model) {
        this.model = model;
        areaBytes = new Windows(model).saveAreaBytes();
    }

    void read(CpuState state, long address, byte[] bytes) {
        for (int window = 0; window <= state.window(); window += Windows.SIZE) {
            long area = model.frameAddress(Windows.stackPointer(state, window));
            for (int at = first(area, address); at < end(area, address, bytes); at++) {
                bytes[(int) (area + at - address)] = (byte) (state.getWindowed(position(window, at)) >>> shift(at));
            }
        }
    }

    /** Oldest first, so that a write to a saved %fp does not move the area of a window yet to come. */
    void write(CpuState state, long address, byte[] bytes) {
        for (int window = 0; window <= state.window(); window += Windows.SIZE) {
            long area = model.frameAddress(Windows.stackPointer(state, window));
            for (int at = first(area, address); at < end(area, address, bytes); at++) {
                long others = state.getWindowed(position(window, at)) & ~(0xffL << shift(at));
                long written = Byte.toUnsignedLong(bytes[(int) (area + at - address)]) << shift(at);
                state.setWindowed(position(window, at), others | written);
            }
        }
    }

    /** Makes the appearance true for every window but the current one, unseen by watchpoints. */
    void spill(CpuState state, GuestMemory memory) {
        for (int window = 0; window < state.window(); window += Windows.SIZE) {
            long area = model.frameAddress(Windows.stackPointer(state, window));
            byte[] bytes = new byte[areaBytes];
            read(state, area, bytes);
            memory.poke(area, bytes, 0, areaBytes);
        }
        Windows.discard(state);
    }

    /** The offset within a save area at which an access begins. */
    private int first(long area, long address) {
        return clamp(address - area);
    }

    private int end(long area, long address, byte[] bytes) {
        return clamp(address + bytes.length - area);
    }

    private int clamp(long offset) {
        return (int) Math.max(0, Math.min(offset, areaBytes));
    }

    private int position(int window, int offset) {
        return Windows.saved(window, offset / model.wordSize());
    }

    private int shift(int offset) {
        return Byte.SIZE * (model.wordSize() - 1 - offset % model.wordSize());
    }
}
