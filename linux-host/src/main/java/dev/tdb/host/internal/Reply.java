package dev.tdb.host.internal;

/** A host's answer: a number, which for an error is its negated generic number, and bytes that nobody may change. */
public final class Reply {
    static final byte[] NO_DATA = {};
    public static final Reply DONE = of(0);

    private final long value;
    private final byte[] data;

    public Reply(long value, byte[] data) {
        this.value = value;
        this.data = data;
    }

    public static Reply of(long value) {
        return new Reply(value, NO_DATA);
    }

    public static Reply of(byte[] data) {
        return new Reply(0, data);
    }

    public static Reply of(Errno errno) {
        return of(-errno.number());
    }

    public long value() {
        return value;
    }

    public byte[] data() {
        return data;
    }

    Reply orThrow() {
        if (value < 0) {
            throw Errno.of((int) -value).exception();
        }
        return this;
    }
}
