package dev.tdb.rsp.internal.packets;

import dev.tdb.rsp.internal.habits.Adapter;
import dev.tdb.sdt.internal.isa.DebugView;
import dev.tdb.sdt.internal.system.GuestThread;
import java.nio.ByteOrder;

/** A thread's registers as they travel: by gdb's numbers, in the guest's byte order. */
final class Registers {
    private final Adapter adapter;
    private final GuestThread thread;
    private final DebugView view;
    private final boolean bigEndian;

    Registers(Adapter adapter, GuestThread thread) {
        this.adapter = adapter;
        this.thread = thread;
        view = thread.process().machine().isa().debugView();
        bigEndian = thread.process().machine().isa().byteOrder().equals(ByteOrder.BIG_ENDIAN);
    }

    DebugView view() {
        return view;
    }

    int count() {
        return view.registers().size();
    }

    int size(int number) {
        return view.registers().get(number).size();
    }

    long read(int number) {
        return adapter.readRegister(thread, number) & -1L >>> (Long.SIZE - Byte.SIZE * size(number));
    }

    StringBuilder append(StringBuilder out, int number) {
        return append(out, number, read(number));
    }

    StringBuilder appendForUnwinding(StringBuilder out, int number) {
        return append(
                out,
                number,
                view.readForUnwinding(thread.cpu(), thread.process().machine().memory(), number));
    }

    StringBuilder append(StringBuilder out, int number, long value) {
        int size = size(number);
        for (int i = 0; i < size; i++) {
            Hex.appendByte(out, (int) (value >> shift(i, size)));
        }
        return out;
    }

    /** The value of a register that is written out at an offset in {@code bytes}. */
    long decode(int number, byte[] bytes, int offset) {
        int size = size(number);
        long value = 0;
        for (int i = 0; i < size; i++) {
            value |= (bytes[offset + i] & 0xffL) << shift(i, size);
        }
        return value;
    }

    private int shift(int index, int size) {
        return Byte.SIZE * (bigEndian ? size - 1 - index : index);
    }
}
