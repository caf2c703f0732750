package dev.tdb.linux.internal.file;

import dev.tdb.host.internal.ByteStrings;
import dev.tdb.host.internal.Content;
import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.ErrnoException;
import dev.tdb.host.internal.FileStatus;
import dev.tdb.host.internal.HostPath;
import dev.tdb.host.internal.OpenFlags;
import dev.tdb.host.internal.Opened;
import dev.tdb.host.internal.OutsideHandles;
import dev.tdb.host.internal.OutsidePaths;
import dev.tdb.linux.internal.quirk.Quirk;

/** Makes open files of places. */
public final class FileOpener {
    /** The flags that act once, and are not kept with the open file. */
    private static final int PASSING = OpenFlags.CREATE
            | OpenFlags.EXCLUSIVE
            | OpenFlags.TRUNCATE
            | OpenFlags.NO_TERMINAL
            | OpenFlags.CLOSE_ON_EXEC;

    private static final int PATH_FLAGS = OpenFlags.PATH | OpenFlags.FOLDER | OpenFlags.NO_FOLLOW;

    /** Enough of a program to tell what it is. */
    private static final int HEAD = 1024;

    private static final int MACHINE_AT = 18;

    private final ProcessFiles files;
    private final OutsidePaths paths;

    public FileOpener(ProcessFiles files) {
        this.files = files;
        this.paths = files.outside().paths();
    }

    /** Opens a path with a sum of {@link OpenFlags}. The caller must retain the file. */
    public OpenFile open(int folderDescriptor, String path, int requested, int mode) {
        int flags = (requested & OpenFlags.PATH) != 0 ? requested & PATH_FLAGS : requested;
        if ((flags & OpenFlags.TEMPORARY) != 0 && !OpenFlags.writes(flags)) {
            throw Errno.EINVAL.exception();
        }
        if ((flags & OpenFlags.CREATE) != 0 && path.endsWith("/")) {
            throw Errno.EISDIR.exception();
        }
        boolean truncatesToo = (flags & OpenFlags.TRUNCATE) != 0 && !OpenFlags.writes(flags);
        if (truncatesToo && !files.shared().has(Quirk.LAX_FILE_ARGUMENTS)) {
            int writing = (flags & ~OpenFlags.ACCESS_MASK) | OpenFlags.READ_WRITE | OpenFlags.NON_BLOCKING;
            open(folderDescriptor, path, writing, mode).retain().release();
            flags &= ~(OpenFlags.TRUNCATE | OpenFlags.EXCLUSIVE);
        }
        PathResolver.Use use = PathResolver.Use.toOpen(flags);
        Place place = files.resolver().resolve(folderDescriptor, path, use);
        if (place instanceof Place.OnHost host && files.resolver().mayLinkToProc(host) && !isMultiplexer(host.path())) {
            try {
                return wrap(host.at(), paths.openOutsideProc(host.at(), flags, withUmask(mode)), flags);
            } catch (ErrnoException e) {
                if (e.errno() != Errno.ELOOP) {
                    throw e;
                }
                place = files.resolver().resolveByWalking(folderDescriptor, path, use);
            }
        }
        return open(place, flags, mode);
    }

    /** Opens a folder to stand in it, and returns its handle. */
    public int openToEnter(HostPath folder) {
        return paths.open(folder.inside(), OpenFlags.PATH | OpenFlags.FOLDER, 0).handle();
    }

    private OpenFile open(Place place, int flags, int mode) {
        if (place instanceof Place.Virtual virtual) {
            return openVirtual(virtual, flags);
        }
        if (place instanceof Place.Open open) {
            OpenFile again = open.file().reopen(flags & ~PASSING);
            if (again != null) {
                return again;
            }
            if (open.file().hostPath() == null) {
                throw Errno.ENXIO.exception();
            }
        }
        HostPath onHost = PathResolver.hostPath(place);
        if (isMultiplexer(onHost.whole())) {
            return PseudoTerminal.create(files.shared(), flags & ~PASSING);
        }
        return wrap(onHost, paths.open(onHost, flags, withUmask(mode)), flags);
    }

    private static boolean isMultiplexer(String path) {
        return path.equals("/dev/ptmx") || path.equals("/dev/pts/ptmx");
    }

    private int withUmask(int mode) {
        return mode & 07777 & ~files.folder().umask();
    }

    Executable executable(int folderDescriptor, String path) {
        Place place = files.resolver().resolveOrSelf(folderDescriptor, path, PathResolver.Use.READ);
        int type = files.resolver().status(place, true).type();
        if (type != FileStatus.REGULAR || place instanceof Place.Virtual) {
            throw (type == FileStatus.FOLDER ? Errno.EISDIR : Errno.EACCES).exception();
        }
        HostPath reach = PathResolver.hostPath(place);
        Opened opened = paths.open(reach, OpenFlags.READ_ONLY, 0);
        OutsideHandles handles = files.outside().handles();
        try {
            byte[] head =
                    files.shared().has(Quirk.PUMPED_PROGRAMS) ? new byte[0] : handles.readAt(opened.handle(), 0, HEAD);
            Content content = isForHost(head)
                    ? Content.of(head)
                    : files.outside()
                            .mappings()
                            .content(opened.handle(), 0, opened.status().size());
            String real = handles.path(opened.handle());
            boolean asGiven = reach.isHandle()
                    || reach.folder() == Opened.NO_HANDLE
                    || folderDescriptor == PathResolver.WORKING_FOLDER;
            return new Executable(real, opened.status(), content, asGiven ? reach : HostPath.of(real));
        } finally {
            handles.close(opened.handle());
        }
    }

    /** Whether a file starts as an ELF program for x86-64 or AArch64 does. */
    private static boolean isForHost(byte[] head) {
        String text = ByteStrings.of(head);
        return text.startsWith("\177ELF\2\1")
                && (text.startsWith("\76\0", MACHINE_AT) || text.startsWith("\267\0", MACHINE_AT));
    }

    private OpenFile wrap(HostPath at, Opened host, int flags) {
        String path = at.whole();
        Opened opened = new Opened(host.handle(), flags & ~PASSING, host.status());
        FileStatus status = opened.status();
        if (opened.handle() == Opened.NO_HANDLE) {
            String real = status.type() == FileStatus.SYMLINK ? path : paths.realPath(path);
            return new PlaceFile(files.shared(), opened.flags(), real, true, status);
        }
        if (status.type() == FileStatus.FOLDER || (flags & OpenFlags.PATH) != 0) {
            return new PlaceFile(
                    files.shared(),
                    opened,
                    at.isHandle() ? files.outside().handles().path(host.handle()) : path,
                    true);
        }
        if (status.type() != FileStatus.REGULAR) {
            return new StreamFile(files.shared(), opened, -1);
        }
        if ((flags & OpenFlags.TRUNCATE) != 0 && OpenFlags.writes(flags)) {
            files.shared().mappings().resized(status.id(), 0);
        }
        return new RegularFile(files.shared(), opened);
    }

    private OpenFile openVirtual(Place.Virtual place, int flags) {
        boolean folder = place.type() == FileStatus.FOLDER;
        if ((flags & OpenFlags.FOLDER) != 0 && !folder) {
            throw Errno.ENOTDIR.exception();
        }
        if (OpenFlags.writes(flags) && !TextFile.isWritable(place)) {
            throw (folder ? Errno.EISDIR : Errno.EACCES).exception();
        }
        if (folder || (flags & OpenFlags.PATH) != 0) {
            FileStatus status = files.resolver().status(place, true);
            return new PlaceFile(files.shared(), flags & ~PASSING, place.path(), false, status);
        }
        if (place.type() == FileStatus.SYMLINK) {
            throw Errno.ELOOP.exception();
        }
        return new TextFile(files.shared(), flags & ~PASSING, place);
    }
}
