package dev.tdb.host.internal.real;

import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.FileStatus;
import dev.tdb.host.internal.HostPath;
import dev.tdb.host.internal.OpenFlags;
import dev.tdb.host.internal.Opened;
import dev.tdb.host.internal.Request;
import dev.tdb.host.internal.Undo;
import dev.tdb.host.internal.sys.Scratch;
import dev.tdb.host.internal.sys.Sys;
import org.jspecify.annotations.Nullable;

/** Does what {@code open} does, without waiting, and so that it can be undone. */
final class HostOpener {

    /** The guest's kernel sees to these itself, or has no use for them. */
    private static final int NOT_PASSED = OpenFlags.ASYNC | OpenFlags.DIRECT | OpenFlags.LARGE;

    private final Descriptors descriptors;
    private final Scratch scratch;
    private final HostEntries entries;
    private final OwnProc proc;

    HostOpener(Descriptors descriptors, HostEntries entries, OwnProc proc) {
        this.descriptors = descriptors;
        this.scratch = descriptors.scratch();
        this.entries = entries;
        this.proc = proc;
    }

    Opened open(Request request, At at, Undo.@Nullable Log undos) {
        int asked = request.integer(0);
        int flags = (asked & OpenFlags.PATH) != 0 ? asked : (asked & ~NOT_PASSED) | OpenFlags.NON_BLOCKING;
        boolean truncatesLater = undos != null && (flags & OpenFlags.TRUNCATE) != 0 && OpenFlags.writes(flags);
        flags &= truncatesLater ? ~OpenFlags.TRUNCATE : ~0;
        boolean direct = request.flag(2);

        // Only a first try without creating can tell whether the file is the guest's work.
        int exclusive = OpenFlags.CREATE | OpenFlags.EXCLUSIVE;
        boolean unsure = undos != null && (flags & exclusive) == OpenFlags.CREATE && OpenFlags.writes(flags);
        boolean made = undos != null && (flags & OpenFlags.CREATE) != 0;
        long result = unsure ? proc.open(at, flags & ~OpenFlags.CREATE, 0, direct) : -Errno.ENOENT.number();
        if (Sys.is(result, Errno.ENOENT)) {
            made = made && (unsure || (flags & OpenFlags.EXCLUSIVE) != 0 || at.find(true, scratch) == null);
            result = proc.open(at, flags, request.integer(1), direct);
        } else {
            made = false;
        }

        Descriptor opened = result >= 0 ? Descriptor.of(descriptors, (int) result, flags) : null;
        boolean waits = (asked & (OpenFlags.NON_BLOCKING | OpenFlags.PATH)) == 0;
        if (waits && (Sys.is(result, Errno.ENXIO) || (opened != null && !OpenFlags.writes(flags)))) {
            opened = awaitFifo(at, opened, flags);
        }
        if (opened == null) {
            throw Errno.of((int) -result).exception();
        }
        refuseOwnProcess(opened, direct && at.self() < 0);
        if (made && undos != null) {
            FileStatus name = at.find(false, scratch);
            boolean throughLink = name == null || name.type() == FileStatus.SYMLINK;
            undos.add(
                    entries.undoOfMaking(throughLink ? HostPath.of(opened.path()) : request.place(), opened.opened()));
        }
        int handle = descriptors.add(opened, undos);
        if (opened instanceof StoredFile file) {
            if (at.self() < 0 && (flags & OpenFlags.TEMPORARY) == 0) {
                file.setName(request.place());
            }
            if (truncatesLater && !made && file.opened().type() == FileStatus.REGULAR) {
                file.truncate(0, undos);
            }
        }
        return new Opened(handle, asked, descriptors.earlierContents().sized(opened.opened()));
    }

    /** A FIFO that would have waited for its other end; anything else as it is. */
    private @Nullable Descriptor awaitFifo(At at, @Nullable Descriptor opened, int flags) {
        FileStatus status = opened != null ? opened.opened() : at.find(true, scratch);
        if (status == null || status.type() != FileStatus.FIFO) {
            return opened;
        }
        if (opened != null && opened.path().startsWith("pipe:")) {
            return opened;
        }
        return new HostFifo(descriptors, opened != null ? opened.fd() : at.open(OpenFlags.PATH, 0), flags, status);
    }

    /** No process's {@code mem} is opened, since it could be the JVM's. */
    private void refuseOwnProcess(Descriptor opened, boolean direct) {
        if (proc.holds(opened.opened()) && (direct || opened.path().endsWith("/mem"))) {
            opened.close();
            throw (direct ? Errno.ELOOP : Errno.EACCES).exception();
        }
    }
}
