package dev.tdb.host.internal.real;

import dev.tdb.host.internal.ByteStrings;
import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.FileStatus;
import dev.tdb.host.internal.OpenFlags;
import dev.tdb.host.internal.OutsideHandles;
import dev.tdb.host.internal.Reply;
import dev.tdb.host.internal.Request;
import dev.tdb.host.internal.Undo;
import dev.tdb.host.internal.sys.Call;
import dev.tdb.host.internal.sys.Native;
import dev.tdb.host.internal.sys.Scratch;
import dev.tdb.host.internal.sys.Sys;
import org.jspecify.annotations.Nullable;

/** A handle that is one of the JVM's descriptors. */
abstract class Descriptor extends Handle {
    static final int F_GETFL = 3;
    static final int F_SETFL = 4;
    static final int F_DUPFD_CLOEXEC = 1030;

    private static final int FIONREAD = 0x541b;
    private static final int MEMORY_DEVICES = 1;
    private static final int SETTABLE = OpenFlags.APPEND | OpenFlags.NON_BLOCKING | OpenFlags.NO_ACCESS_TIME;

    /** Whether the guest's closing is the end of a descriptor. */
    enum Tenure {
        OWN,
        /** tdb inherited it and has no more use for it. */
        GIVEN,
        /** tdb inherited it and keeps it, for its own messages or the next guest. */
        KEPT
    }

    final Descriptors descriptors;
    final Scratch scratch;
    private int fd;
    private int flags;
    private FileStatus opened;
    private Tenure tenure = Tenure.OWN;
    private boolean lent;

    Descriptor(Descriptors descriptors, int fd, int flags, FileStatus opened) {
        this.descriptors = descriptors;
        this.scratch = descriptors.scratch();
        this.fd = fd;
        this.flags = flags;
        this.opened = opened;
    }

    /** The handle that suits what a descriptor has open. */
    static Descriptor of(Descriptors descriptors, int fd, int flags) {
        FileStatus status = Statuses.of(fd, descriptors.scratch());
        boolean neverWaits = (flags & OpenFlags.PATH) != 0
                || switch (status.type()) {
                    case FileStatus.REGULAR, FileStatus.FOLDER, FileStatus.BLOCK_DEVICE -> true;
                    case FileStatus.CHARACTER_DEVICE -> status.specialDevice() >> 8 == MEMORY_DEVICES;
                    default -> false;
                };
        if (!neverWaits && status.type() == FileStatus.SOCKET) {
            return new HostSocket(descriptors, fd, flags, status);
        }
        return neverWaits
                ? new StoredFile(descriptors, fd, flags, status)
                : new HostStream(descriptors, fd, flags, status);
    }

    /** ESTALE if a changed past could not give the file back. */
    @Override
    final int fd() {
        if (fd < 0) {
            throw Errno.ESTALE.exception();
        }
        return fd;
    }

    final boolean isOpen() {
        return fd >= 0;
    }

    /** Its {@link OpenFlags}. */
    final int flags() {
        return flags;
    }

    /** Its status when it was opened. */
    final FileStatus opened() {
        return opened;
    }

    final FileStatus status() {
        return Statuses.of(fd(), scratch);
    }

    final boolean isInherited() {
        return tenure != Tenure.OWN;
    }

    /** Whether another process may use its offset and its flags. */
    final boolean isShared() {
        return lent || isInherited();
    }

    final void setTenure(Tenure newTenure) {
        tenure = newTenure;
    }

    /** Makes this stand for another descriptor. The one before must have been closed. */
    final void become(int other) {
        fd = other;
        opened = status();
    }

    /** What {@code /proc} calls it. */
    final String path() {
        return At.absolute(Sys.link(fd()), scratch).readLink(scratch);
    }

    @Override
    int lend(int shown) {
        lent = true;
        descriptors.terminals().lending(this);
        if (!isInherited() && (flags & OpenFlags.PATH) == 0) {
            setFlags(shown);
        }
        return fd();
    }

    @Override
    Reply perform(Request request, Undo.@Nullable Log undos) {
        return switch (request.op()) {
            case STATUS_OF -> Reply.of(status());
            case PATH_OF -> Reply.of(ByteStrings.bytes(path()));
            case SIZE -> Reply.of(status().size());
            case AVAILABLE -> Reply.of(available());
            case SET_FLAGS -> {
                int before = flags;
                setFlags(isShared() ? request.integer(1) : request.integer(1) | OpenFlags.NON_BLOCKING);
                if (undos != null) {
                    undos.add(remaining -> setFlags(before));
                }
                yield Reply.DONE;
            }
            case FILE_CONTROL -> Reply.of(Sys.call(Call.FCNTL, fd(), request.number(1), request.number(2)));
            case CONTROL -> control(request, undos);
            case SYNC -> Reply.of(sync(request));
            case GET_TERMINAL, SET_TERMINAL, GET_WINDOW, SET_WINDOW ->
                descriptors.terminals().perform(request, this, undos);
            case SEEK -> Reply.of(Sys.call(Call.LSEEK, fd(), request.number(1), request.number(2)));
            case READ_AT, WRITE_AT, ALLOCATE -> Reply.of(Errno.ESPIPE);
            default -> Reply.of(Errno.EINVAL);
        };
    }

    int available() {
        long count = scratch.words(0);
        Sys.call(Call.IOCTL, fd(), FIONREAD, count);
        return Native.getInt(count);
    }

    /** An inherited descriptor's number stays taken, so that nothing of the JVM's can pass for it. */
    @Override
    void close() {
        if (tenure == Tenure.GIVEN) {
            int nothing = At.absolute("/dev/null", scratch).open(OpenFlags.READ_WRITE, 0);
            Sys.attempt(Call.DUP3, nothing, fd);
            Sys.close(nothing);
        } else if (tenure == Tenure.OWN && fd >= 0) {
            descriptors.locks().close(fd, opened.id());
            fd = -1;
        }
    }

    /** An inherited descriptor cannot be opened again, so with history on it stays. */
    @Override
    final Undo closeForNow() {
        return isInherited() ? remaining -> {} : closeOwnForNow();
    }

    Undo closeOwnForNow() {
        return super.closeForNow();
    }

    private void setFlags(int wanted) {
        long others = Sys.call(Call.FCNTL, fd(), F_GETFL) & ~SETTABLE;
        Sys.call(Call.FCNTL, fd(), F_SETFL, others | (wanted & SETTABLE));
        flags = (flags & ~SETTABLE) | (wanted & SETTABLE);
    }

    private Reply control(Request request, Undo.@Nullable Log undos) {
        int size = request.data().length;
        long argument = size == 0 ? request.number(2) : scratch.bytes(request.data());
        long result = Sys.call(Call.IOCTL, fd(), request.number(1), argument);
        if (request.flag(3)) {
            new Irreversible("a request to a terminal, device or file system").addTo(undos);
        }
        return size == 0 ? Reply.of(result) : new Reply(result, Native.getBytes(argument, size));
    }

    private long sync(Request request) {
        return switch (OutsideHandles.Flush.values()[request.integer(1)]) {
            case FILE -> Sys.call(Call.FSYNC, fd());
            case DATA -> Sys.call(Call.FDATASYNC, fd());
            case FILE_SYSTEM -> Sys.call(Call.SYNCFS, fd());
            case RANGE -> Sys.call(Call.SYNC_FILE_RANGE, fd(), request.number(2), request.number(3), request.number(4));
        };
    }
}
