package dev.tdb.host.internal;

import org.jspecify.annotations.Nullable;

/** A host's answer: a number, which for an error is its negated generic number, and bytes that nobody may change. */
public final class Reply {
    static final byte[] NO_DATA = {};
    public static final Reply DONE = of(0);

    private final long value;
    private final byte[] data;
    private final @Nullable Packable object;

    public Reply(long value, byte[] data) {
        this(value, data, null);
    }

    private Reply(long value, byte[] data, @Nullable Packable object) {
        this.value = value;
        this.data = data;
        this.object = object;
    }

    public static Reply of(long value) {
        return new Reply(value, NO_DATA);
    }

    public static Reply of(byte[] data) {
        return new Reply(0, data);
    }

    public static Reply of(Packable object) {
        return new Reply(0, NO_DATA, object);
    }

    public static Reply of(Errno errno) {
        return of(-errno.number());
    }

    public long value() {
        return value;
    }

    public byte[] data() {
        return object == null ? data : object.pack(new Packer()).toBytes();
    }

    /** What the host gave in place of bytes, if it did. */
    @Nullable
    Packable object() {
        return object;
    }

    /** The same as bytes alone, which take less memory. */
    Reply packed() {
        return object == null ? this : new Reply(value, data());
    }

    Reply orThrow() {
        if (value < 0) {
            throw Errno.of((int) -value).exception();
        }
        return this;
    }
}
