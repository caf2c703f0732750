package dev.tdb.host.internal.real;

import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.ErrnoException;
import dev.tdb.host.internal.OpenFlags;
import dev.tdb.host.internal.Undo;
import dev.tdb.host.internal.Whence;
import dev.tdb.host.internal.sys.Call;
import dev.tdb.host.internal.sys.Sys;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * A range of a file as it was before a change, and the undos that put it back. An undo restores all of the range or
 * none of it, since a byte that another process wrote may happen to equal the guest's.
 */
final class FileUndo implements Undo {
    private static final byte[] NOTHING = {};
    private static final int PIECE = 1 << 20;

    private final StoredFile file;
    private final long offset;
    private final long size;

    /** Null if they are too many, or cannot be read. */
    private final byte @Nullable [] old;

    /** The guest left this many bytes with this digest, and unless that is -1, a file of this size. */
    private int length;

    private int digest;
    private long newSize;

    /** Saves the range, as far as the file reaches into it. */
    FileUndo(StoredFile file, long offset, long count) {
        this.file = file;
        this.offset = offset;
        this.size = file.size();
        this.old = save(Math.min(count, size - offset));
    }

    private FileUndo(StoredFile file, long size) {
        this.file = file;
        this.offset = size;
        this.size = size;
        this.old = NOTHING;
    }

    /** For a change that only adds to a file of this size. */
    static FileUndo atEnd(StoredFile file, long size) {
        return new FileUndo(file, size);
    }

    /** The undo of a write of the first bytes of {@code data} at the range's start. */
    Undo written(byte[] data, int count) {
        long end = offset + count;
        return undo(count, digest(data, count), end > size && count > 0 ? end : -1);
    }

    /** The undo of a change of size, which has cut off the range or added zeros. */
    Undo resized(long resulting) {
        return resulting == size
                ? remaining -> file.descriptors.identities().noteRewritten(file.opened())
                : undo(0, digest(NOTHING, 0), resulting);
    }

    /** The undo of whatever has just been done to the range. */
    Undo rewritten() {
        long resulting = file.size();
        byte[] now =
                old == null ? null : save(Math.min(old.length + Math.max(0, resulting - size), resulting - offset));
        return now == null
                ? GuardedUndo.unsaved(file.shownPath())
                : undo(now.length, digest(now, now.length), resulting == size ? -1 : resulting);
    }

    @Override
    public void apply(List<String> remaining) {
        new GuardedUndo(file.descriptors, file::shownPath, 0, this::restore).apply(remaining);
    }

    @Override
    public Runnable suspend() {
        return file.descriptors.earlierContents().show(file, offset, old == null ? NOTHING : old, size);
    }

    @Override
    public long bytes() {
        return old == null ? 0 : old.length;
    }

    private Undo undo(int lengthLeft, int digestLeft, long sizeLeft) {
        length = lengthLeft;
        digest = digestLeft;
        newSize = sizeLeft;
        return old == null ? GuardedUndo.unsaved(file.shownPath()) : this;
    }

    private boolean restore() {
        if (!file.isOpen() || old == null) {
            return true;
        }
        byte[] now = length == 0 ? NOTHING : file.read(file.reader(), offset, length);
        if (now.length != length || digest(now, length) != digest) {
            return false;
        }
        if (newSize >= 0) {
            if (!isZeros(size, length == 0 ? newSize : offset) || file.size() != newSize) {
                return false;
            }
            Sys.call(Call.FTRUNCATE, file.fd(), size);
        }
        put(newSize < 0 && length < old.length ? Arrays.copyOf(old, length) : old);
        file.descriptors.identities().noteRewritten(file.opened());
        return true;
    }

    private byte @Nullable [] save(long length) {
        try {
            return length <= 0
                    ? NOTHING
                    : length > GuardedUndo.LIMIT ? null : file.read(file.reader(), offset, (int) length);
        } catch (ErrnoException e) {
            return null;
        }
    }

    /** Linux appends whatever is written to a descriptor for appending, at any offset. */
    private void put(byte[] bytes) {
        long flags = Sys.call(Call.FCNTL, file.fd(), Descriptor.F_GETFL);
        boolean appends = (flags & OpenFlags.APPEND) != 0 && bytes.length > 0;
        if (appends) {
            Sys.call(Call.FCNTL, file.fd(), Descriptor.F_SETFL, flags & ~OpenFlags.APPEND);
        }
        try {
            SavedFile.write(file.fd(), offset, bytes, file.scratch);
        } finally {
            if (appends) {
                Sys.call(Call.FCNTL, file.fd(), Descriptor.F_SETFL, flags);
            }
        }
    }

    /** Reads through a descriptor of its own, whose offset nobody shares, to skip holes. */
    private boolean isZeros(long from, long to) {
        if (from >= to) {
            return true;
        }
        int own = At.absolute(Sys.link(file.fd()), file.scratch).open(OpenFlags.READ_ONLY, 0);
        try {
            long at = Sys.attempt(Call.LSEEK, own, from, Whence.DATA);
            while (at >= 0 && at < to) {
                byte[] piece = file.read(own, at, (int) Math.min(PIECE, to - at));
                if (piece.length == 0 || !Arrays.equals(piece, new byte[piece.length])) {
                    return false;
                }
                file.scratch.reset();
                at = Sys.attempt(Call.LSEEK, own, at + piece.length, Whence.DATA);
            }
            return at >= 0 || Sys.is(at, Errno.ENXIO);
        } finally {
            file.descriptors.locks().close(own, file.opened().id());
        }
    }

    private static int digest(byte[] bytes, int length) {
        CRC32C crc = new CRC32C();
        crc.update(bytes, 0, length);
        return (int) crc.getValue();
    }
}
