package dev.tdb.linux.internal.file;

import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.OpenFlags;
import dev.tdb.host.internal.Opened;
import dev.tdb.host.internal.Whence;
import dev.tdb.linux.internal.abi.Signal;
import java.util.Arrays;

/** A file that the guest has opened. Its offset is the guest's own, so a checkpoint has it. */
class RegularFile extends HostBackedFile {
    private long position;

    RegularFile(SharedFiles shared, Opened opened) {
        super(shared, opened);
    }

    @Override
    public final byte[] read(Caller call, int length) {
        byte[] data = readAt(position, (int) Math.min(length, Long.MAX_VALUE - position));
        position += data.length;
        return data;
    }

    @Override
    public final int write(Caller call, byte[] data) {
        boolean appends = has(OpenFlags.APPEND);
        long limit = call.limit("RLIMIT_FSIZE");
        long room = limit == Long.MAX_VALUE ? data.length : limit - (appends ? size() : position);
        if (room <= 0) {
            call.raise(Signal.SIGXFSZ);
            throw Errno.EFBIG.exception();
        }
        int count = writeAt(position, room < data.length ? Arrays.copyOf(data, (int) room) : data);
        position = appends ? size() : position + count;
        return count;
    }

    @Override
    public final long seek(long offset, int whence) {
        position = seekTarget(offset, whence, position, whence < Whence.END ? 0 : size());
        return position;
    }

    @Override
    public final boolean isStorage() {
        return true;
    }

    @Override
    public final int available() {
        return (int) Math.max(0, Math.min(Integer.MAX_VALUE, size() - position));
    }
}
