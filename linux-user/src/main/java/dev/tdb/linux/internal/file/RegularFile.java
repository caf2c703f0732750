package dev.tdb.linux.internal.file;

import dev.tdb.host.internal.OpenFlags;
import dev.tdb.host.internal.Opened;
import dev.tdb.host.internal.OutsideHandles;
import dev.tdb.host.internal.Whence;
import dev.tdb.linux.internal.quirk.Quirk;

/** A file that the guest has opened. Its offset is the guest's own, until a host program comes to share it. */
class RegularFile extends HostBackedFile {
    private long position;
    private boolean lent;

    RegularFile(SharedFiles shared, Opened opened) {
        super(shared, opened);
    }

    @Override
    public final byte[] read(Caller call, int length) {
        if (lent) {
            return handles().read(handle(), length);
        }
        byte[] data = readAt(position, (int) Math.min(length, Long.MAX_VALUE - position));
        position += data.length;
        return data;
    }

    @Override
    public final int write(Caller call, byte[] data) {
        byte[] allowed = withinLimit(call, OWN_OFFSET, data);
        if (lent) {
            changing(OutsideHandles.AT_END, 0);
            return handles().write(handle(), allowed, 0);
        }
        int count = writeAt(position, allowed);
        position = has(OpenFlags.APPEND) ? size() : position + count;
        return count;
    }

    @Override
    public final long seek(long offset, int whence) {
        if (lent || (whence > Whence.END && !shared().has(Quirk.PLAIN_FILES))) {
            position = handles().seek(handle(), offset, whence);
        } else {
            position = seekTarget(offset, whence, position, whence < Whence.END ? 0 : size());
        }
        return position;
    }

    @Override
    public int lend() {
        if (!lent) {
            handles().seek(handle(), position, Whence.START);
            lent = true;
        }
        return handle();
    }

    @Override
    public final boolean isStorage() {
        return true;
    }

    @Override
    public final int available() {
        return (int) Math.max(0, Math.min(Integer.MAX_VALUE, size() - seek(0, Whence.CURRENT)));
    }
}
