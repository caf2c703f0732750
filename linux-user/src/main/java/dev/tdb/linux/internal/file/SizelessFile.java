package dev.tdb.linux.internal.file;

/** A file that has an offset but no size, and no handle on the host. */
abstract class SizelessFile extends OpenFile {
    private long position;

    SizelessFile(SharedFiles shared, int flags) {
        super(shared, flags);
    }

    @Override
    public final byte[] read(Caller call, int length) {
        byte[] data = readAt(position, length);
        position += data.length;
        return data;
    }

    @Override
    public long seek(long offset, int whence) {
        position = seekTarget(offset, whence, position, 0);
        return position;
    }

    @Override
    public final boolean isStorage() {
        return true;
    }

    final long position() {
        return position;
    }
}
