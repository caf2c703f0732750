package dev.tdb.host.internal;

/** A host's answer: a number, negative for an error, and bytes that nobody may change. */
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
        return of(-1L - errno.ordinal());
    }

    public long value() {
        return value;
    }

    public byte[] data() {
        return data;
    }

    Reply orThrow() {
        if (value < 0) {
            Errno[] errors = Errno.values();
            throw (~value < errors.length ? errors[(int) ~value] : Errno.EIO).exception();
        }
        return this;
    }
}
