package dev.tdb.host.internal.recording;

import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.Unpacker;

/** One item of a recording: a kind, numbers and data. A number that it lacks reads as 0. */
final class Item {
    /** The errors that format 1 knew. */
    private static final int FIRST_ERRORS = Errno.EHWPOISON.ordinal() + 1;

    private final long kind;
    private final long[] numbers;
    private final byte[] data;

    private Item(long kind, long[] numbers, byte[] data) {
        this.kind = kind;
        this.numbers = numbers;
        this.data = data;
    }

    static Item read(Unpacker in) {
        long kind = in.number();
        long[] numbers = new long[in.count()];
        for (int i = 0; i < numbers.length; i++) {
            numbers[i] = in.number();
        }
        return new Item(kind, numbers, in.bytes());
    }

    /** Reads any item of format 1 but the first, where the kind says what follows and an error is an ordinal. */
    static Item readOfFormatOne(Unpacker in) {
        long kind = in.number();
        if (kind == Format.END) {
            return new Item(kind, new long[] {in.number()}, new byte[0]);
        }
        if (kind != Format.ENTRY && kind != Format.REPEAT) {
            throw Unpacker.damaged();
        }
        long[] numbers = {in.number(), in.number(), in.number(), errorByNumber(in.number()), 0};
        if (kind == Format.REPEAT) {
            numbers[numbers.length - 1] = in.number();
        }
        return new Item(kind, numbers, kind == Format.ENTRY ? in.bytes() : new byte[0]);
    }

    boolean is(int wanted) {
        return kind == wanted;
    }

    long number(int index) {
        return index < numbers.length ? numbers[index] : 0;
    }

    byte[] data() {
        return data;
    }

    private static long errorByNumber(long value) {
        if (value >= 0) {
            return value;
        }
        return -(~value < FIRST_ERRORS ? Errno.values()[(int) ~value] : Errno.EIO).number();
    }
}
