package dev.tdb.linux.internal.event;

import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.Readiness;
import dev.tdb.linux.internal.file.Caller;
import dev.tdb.linux.internal.file.SharedFiles;
import dev.tdb.linux.internal.io.Arguments;
import java.nio.ByteBuffer;

/** An {@code eventfd}. The count has no sign. */
final class CounterFile extends EventFile {
    private static final long FULL = -2;

    private final boolean semaphore;
    private long count;
    private long changes;

    CounterFile(SharedFiles shared, int flags, long count, boolean semaphore) {
        super(shared, flags, "eventfd");
        this.count = count;
        this.semaphore = semaphore;
    }

    @Override
    public byte[] read(Caller call, int length) {
        long taken = semaphore && count != 0 ? 1 : count;
        byte[] data = count(call, length, taken);
        count -= taken;
        call.wakeIo();
        return data;
    }

    @Override
    public int write(Caller call, byte[] data) {
        Arguments.require(data.length >= Long.BYTES);
        long added = ByteBuffer.wrap(data).order(call.table().byteOrder()).getLong();
        Arguments.require(added != -1);
        if (Long.compareUnsigned(added, FULL - count) > 0) {
            throw Errno.EAGAIN.exception();
        }
        count += added;
        changes++;
        call.wakeIo();
        return Long.BYTES;
    }

    @Override
    public int ready(Caller call, int wanted) {
        return (count != 0 ? Readiness.IN : 0) | (count != FULL ? Readiness.OUT : 0);
    }

    @Override
    public long edges() {
        return changes;
    }

    @Override
    public String details() {
        return String.format("eventfd-count: %16x\n", count);
    }
}
