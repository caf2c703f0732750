package dev.tdb.host.internal.real;

import dev.tdb.host.internal.ErrnoException;
import dev.tdb.host.internal.FileStatus;
import dev.tdb.host.internal.HostOp;
import dev.tdb.host.internal.HostPath;
import dev.tdb.host.internal.OpenFlags;
import dev.tdb.host.internal.Opened;
import dev.tdb.host.internal.OutsideHandles;
import dev.tdb.host.internal.Readiness;
import dev.tdb.host.internal.Reply;
import dev.tdb.host.internal.Request;
import dev.tdb.host.internal.Undo;
import dev.tdb.host.internal.Whence;
import dev.tdb.host.internal.sys.Call;
import dev.tdb.host.internal.sys.Native;
import dev.tdb.host.internal.sys.Sys;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A regular file, a folder, a bare path, or a device such as {@code /dev/null}: whatever never has to wait. */
final class StoredFile extends Descriptor {
    private static final int LASTING = OpenFlags.ACCESS_MASK
            | OpenFlags.APPEND
            | OpenFlags.NON_BLOCKING
            | OpenFlags.DATA_SYNC
            | OpenFlags.SYNC
            | OpenFlags.PATH
            | OpenFlags.NO_FOLLOW;

    private @Nullable HostPath name;
    private long renamings;

    /** Whether some undo may refer to this object. */
    private boolean involved;

    /** A second descriptor, by which an undo reads what was opened only for writing; or -1. */
    private int reader = -1;

    StoredFile(Descriptors descriptors, int fd, int flags, FileStatus opened) {
        super(descriptors, fd, flags, opened);
    }

    /** Notes a path that leads to it now. */
    void setName(HostPath path) {
        name = path;
        renamings = descriptors.identities().renamings();
    }

    @Override
    Reply perform(Request request, Undo.@Nullable Log undos) {
        involved |= !request.op().isQuestion();
        Undo.Log log = opened().type() == FileStatus.REGULAR ? undos : null;
        EarlierContents.Version earlier = descriptors.earlierContents().of(opened());
        return earlier == null ? performNow(request, undos, log) : performEarlier(earlier, request, log);
    }

    /** Serves the file as it was. A change is made to the real one too, and is undone with the rest. */
    private Reply performEarlier(EarlierContents.Version earlier, Request request, Undo.@Nullable Log log) {
        long offset = request.op() == HostOp.READ || request.op() == HostOp.WRITE ? position() : request.number(1);
        return switch (request.op()) {
            case READ_AT, CONTENT ->
                Reply.of(earlier.read(offset, request.integer(2), read(fd(), offset, request.integer(2))));
            case READ -> {
                byte[] bytes = earlier.read(offset, request.integer(1), read(fd(), offset, request.integer(1)));
                moved(offset, Sys.call(Call.LSEEK, fd(), offset + bytes.length, Whence.START), log);
                yield Reply.of(bytes);
            }
            case SIZE -> Reply.of(earlier.size());
            case STATUS_OF -> Reply.of(status().withSize(earlier.size()));
            case WRITE, WRITE_AT -> {
                Reply reply = performNow(request, log, log);
                long start =
                        offset == OutsideHandles.AT_END || (flags() & OpenFlags.APPEND) != 0 ? earlier.size() : offset;
                byte[] written = Arrays.copyOf(request.data(), (int) reply.value());
                earlier.patch(start, written, Math.max(earlier.size(), start + written.length));
                yield reply;
            }
            default -> performNow(request, log, log);
        };
    }

    private Reply performNow(Request request, Undo.@Nullable Log undos, Undo.@Nullable Log log) {
        return switch (request.op()) {
            case READ_AT, CONTENT -> Reply.of(read(fd(), request.number(1), request.integer(2)));
            case WRITE_AT -> Reply.of(writeAt(request.number(1), request.data(), log));
            case READ -> Reply.of(readNext(request.integer(1), log));
            case WRITE -> Reply.of(writeNext(request.data(), request.flag(1), log));
            case SEEK -> {
                long before = log == null ? 0 : position();
                Reply reply = super.perform(request, undos);
                moved(before, reply.value(), log);
                yield reply;
            }
            case SIZE -> Reply.of(size());
            case TRUNCATE -> truncate(request.number(1), log);
            case ALLOCATE -> allocate(request.integer(1), request.number(2), request.number(3), log);
            case LOCK -> descriptors.locks().change(this, request, undos);
            case TEST_LOCK -> descriptors.locks().test(fd(), request);
            case READY -> Reply.of(Readiness.IN | Readiness.OUT);
            default -> super.perform(request, undos);
        };
    }

    /** Seeking is the cheapest way to ask, and unlike {@code stat} does not make the next write take a new time. */
    long size() {
        boolean own = !isShared() && opened().type() == FileStatus.REGULAR;
        long end = own ? Sys.attempt(Call.LSEEK, fd(), 0, Whence.END, 0, 0, 0) : -1;
        return end >= 0 ? end : status().size();
    }

    /** A descriptor for reading, even if the guest opened the file only to write it. */
    int reader() {
        if (OpenFlags.reads(flags())) {
            return fd();
        }
        if (reader < 0) {
            reader = At.absolute(Sys.link(fd()), scratch).open(OpenFlags.READ_ONLY, 0);
        }
        return reader;
    }

    byte[] read(int descriptor, long offset, int length) {
        long buffer = scratch.reserve(length);
        long count = Sys.check(Sys.attempt(Call.PREAD64, descriptor, buffer, length, offset, 0, 0));
        return Native.getBytes(buffer, (int) count);
    }

    /** Its path for the user, even if it is lost. */
    String shownPath() {
        try {
            return path();
        } catch (ErrnoException e) {
            return name == null ? "" : name.whole();
        }
    }

    Reply truncate(long size, Undo.@Nullable Log undos) {
        FileUndo saved = undos == null ? null : new FileUndo(this, size, Long.MAX_VALUE - size);
        Sys.call(Call.FTRUNCATE, fd(), size);
        if (saved != null && undos != null) {
            undos.add(saved.resized(size));
        }
        EarlierContents.Version earlier = descriptors.earlierContents().of(opened());
        if (earlier != null) {
            earlier.patch(0, new byte[0], size);
        }
        return Reply.DONE;
    }

    /** Opens the file at a path in place of what this had open. */
    void reopen(At path) {
        int fresh = path.open(flags() & LASTING, 0);
        close();
        become(fresh);
    }

    @Override
    void close() {
        if (reader >= 0) {
            descriptors.locks().close(reader, opened().id());
            reader = -1;
        }
        descriptors.locks().forget(this);
        super.close();
    }

    /** Returns false if the path now leads to another file, or to none. */
    boolean reopenIfSame(HostPath path) {
        At at = At.of(path, descriptors);
        boolean same =
                descriptors.identities().isSame(opened(), at.find(opened().type() != FileStatus.SYMLINK, scratch));
        if (same) {
            reopen(at);
        }
        return same;
    }

    /** For a file that has only been read and still has its name; otherwise null. */
    @Nullable
    Undo briefUndoOfClosing(int number) {
        HostPath first = name;
        return first != null && !involved && !isShared() && isOpen() && keepsFirstName()
                ? ClosedFile.of(this, number, first)
                : null;
    }

    /** Holds no descriptor. The file is opened again by its name, since all later renames are undone first. */
    @Override
    Undo closeOwnForNow() {
        if (!isOpen()) {
            return remaining -> {};
        }
        String shown = name == null ? "" : name.whole();
        long position = isShared() ? position() : 0;
        HostLocks.Held locks = descriptors.locks().heldBy(this);
        HostPath path = presentName();
        SavedFile saved = path == null ? SavedFile.ofNameless(this) : null;
        close();
        if (path == null && saved == null) {
            // If the guest removed a folder, the undo of that gives it back.
            return opened().type() == FileStatus.REGULAR
                    ? new Irreversible("the closing of a file that has no name and is too large to save")
                    : remaining -> {};
        }
        return new GuardedUndo(descriptors, () -> shown, saved == null ? 0 : saved.bytes(), () -> {
            if (saved != null) {
                saved.restoreNameless(this);
            } else if (path != null && !reopenIfSame(path)) {
                return false;
            }
            Sys.attempt(Call.LSEEK, fd(), position, Whence.START);
            descriptors.locks().restore(this, locks);
            return true;
        });
    }

    /** Null if the file has none. */
    private @Nullable HostPath presentName() {
        HostPath first = name;
        boolean usable = canUseFirstName();
        if (keepsFirstName()) {
            return first;
        }
        try {
            if (status().links() == 0) {
                return null;
            }
            String shown = path();
            if (!shown.endsWith(" (deleted)")) {
                return HostPath.of(shown);
            }
            // Linux tells only of the name that it was opened by.
            return usable
                            && first != null
                            && descriptors
                                    .identities()
                                    .isSame(opened(), At.of(first, descriptors).find(true, scratch))
                    ? first
                    : null;
        } catch (ErrnoException tooLong) {
            return usable || first == null ? first : HostPath.of(first.whole());
        }
    }

    private boolean canUseFirstName() {
        return name != null && (name.folder() == Opened.NO_HANDLE || descriptors.has(name.folder()));
    }

    /** A file that is being written may well be renamed by another process, so its name is asked for. */
    private boolean keepsFirstName() {
        return canUseFirstName() && renamings == descriptors.identities().renamings() && !OpenFlags.writes(flags());
    }

    private long position() {
        return Sys.attempt(Call.LSEEK, fd(), 0, Whence.CURRENT, 0, 0, 0);
    }

    /** An offset that someone else has moved since is theirs. */
    private void moved(long before, long after, Undo.@Nullable Log undos) {
        if (undos != null && before != after) {
            undos.add(new Undo() {
                @Override
                public void apply(List<String> remaining) {
                    moveBack(after, before);
                }

                @Override
                public @Nullable Runnable suspend() {
                    return moveBack(after, before) ? () -> moveBack(before, after) : null;
                }
            });
        }
    }

    private boolean moveBack(long from, long to) {
        return isOpen() && (position() == from || !isShared()) && Sys.attempt(Call.LSEEK, fd(), to, Whence.START) >= 0;
    }

    private byte[] readNext(int length, Undo.@Nullable Log undos) {
        long buffer = scratch.reserve(length);
        long count = Sys.check(Sys.attempt(Call.READ, fd(), buffer, length, 0, 0, 0));
        if (undos != null && count > 0) {
            long after = position();
            moved(after - count, after, undos);
        }
        return Native.getBytes(buffer, (int) count);
    }

    /** What tdb's caller has redirected standard output to is output, like that to a terminal. */
    private int writeNext(byte[] data, boolean standard, Undo.@Nullable Log undos) {
        if (undos == null || standard) {
            Irreversible.OUTPUT.addTo(undos);
            return write(data);
        }
        if ((flags() & OpenFlags.APPEND) != 0) {
            return writeAt(OutsideHandles.AT_END, data, undos);
        }
        long before = position();
        FileUndo saved = new FileUndo(this, before, data.length);
        int count = write(data);
        undos.add(saved.written(data, count));
        moved(before, before + count, undos);
        return count;
    }

    private int writeAt(long offset, byte[] data, Undo.@Nullable Log undos) {
        if (offset == OutsideHandles.AT_END) {
            if ((flags() & OpenFlags.APPEND) == 0) {
                return writeAt(size(), data, undos);
            }
            int count = write(data);
            if (undos != null) {
                undos.add(FileUndo.atEnd(this, position() - count).written(data, count));
            }
            return count;
        }
        FileUndo saved = undos == null ? null : new FileUndo(this, offset, data.length);
        int count = (int) Sys.check(Sys.attempt(Call.PWRITE64, fd(), scratch.bytes(data), data.length, offset, 0, 0));
        if (saved != null && undos != null) {
            undos.add(saved.written(data, count));
        }
        return count;
    }

    private int write(byte[] data) {
        return (int) Sys.check(Sys.attempt(Call.WRITE, fd(), scratch.bytes(data), data.length, 0, 0, 0));
    }

    /** Reserving space changes no byte. Collapsing and inserting move all that follows. */
    private Reply allocate(int mode, long offset, long length, Undo.@Nullable Log undos) {
        int keepSize = 1;
        int zeroing = 0x12;
        FileUndo saved = null;
        if (undos != null && offset >= 0 && length > 0) {
            saved = (mode & ~keepSize) == 0
                    ? FileUndo.atEnd(this, size())
                    : new FileUndo(this, offset, (mode & zeroing) != 0 ? length : Long.MAX_VALUE - offset);
        }
        Sys.call(Call.FALLOCATE, fd(), mode, offset, length);
        if (saved != null && undos != null) {
            undos.add((mode & ~keepSize) == 0 ? saved.resized(size()) : saved.rewritten());
        }
        return Reply.DONE;
    }
}
