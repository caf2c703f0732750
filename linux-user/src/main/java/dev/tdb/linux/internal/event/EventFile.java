package dev.tdb.linux.internal.event;

import dev.tdb.host.internal.Errno;
import dev.tdb.linux.internal.file.Caller;
import dev.tdb.linux.internal.file.OpenFile;
import dev.tdb.linux.internal.file.SharedFiles;
import dev.tdb.linux.internal.io.Arguments;
import java.nio.ByteBuffer;

/** A file with no inode of its own, whose reads give whole records. */
public abstract class EventFile extends OpenFile {
    private final String kind;

    EventFile(SharedFiles shared, int flags, String kind) {
        super(shared, flags);
        this.kind = kind;
    }

    @Override
    public final long seek(long offset, int whence) {
        return 0;
    }

    @Override
    public final boolean takesRecords() {
        return true;
    }

    @Override
    public final String name() {
        return "anon_inode:[" + kind + "]";
    }

    /** What its {@code fdinfo} says beyond that of any file. */
    public abstract String details();

    /** The result of reading a count, which must not be 0. */
    static byte[] count(Caller call, int length, long count) {
        Arguments.require(length >= Long.BYTES);
        if (count == 0) {
            throw Errno.EAGAIN.exception();
        }
        return ByteBuffer.allocate(Long.BYTES)
                .order(call.table().byteOrder())
                .putLong(count)
                .array();
    }
}
