package dev.tdb.linux.internal.file;

import dev.tdb.host.internal.Content;
import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.FileStatus;
import dev.tdb.host.internal.OpenFlags;
import dev.tdb.host.internal.Opened;
import dev.tdb.host.internal.OutsideHandles;
import dev.tdb.host.internal.OutsidePaths;

/** Makes open files of places. */
public final class FileOpener {
    /** The flags that act once, and are not kept with the open file. */
    private static final int PASSING = OpenFlags.CREATE
            | OpenFlags.EXCLUSIVE
            | OpenFlags.TRUNCATE
            | OpenFlags.NO_TERMINAL
            | OpenFlags.CLOSE_ON_EXEC;

    private static final int PATH_FLAGS = OpenFlags.PATH | OpenFlags.FOLDER | OpenFlags.NO_FOLLOW;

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
        Place place = files.resolver().resolve(folderDescriptor, path, PathResolver.Use.toOpen(flags));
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
        String onHost = PathResolver.hostPath(place);
        if (onHost.equals("/dev/ptmx") || onHost.equals("/dev/pts/ptmx")) {
            return PseudoTerminal.create(files.shared(), flags & ~PASSING);
        }
        return openOnHost(onHost, flags, mode & 07777 & ~files.folder().umask());
    }

    Executable executable(int folderDescriptor, String path) {
        Place place = files.resolver().resolveOrSelf(folderDescriptor, path, PathResolver.Use.READ);
        int type = files.resolver().status(place, true).type();
        if (type != FileStatus.REGULAR || place instanceof Place.Virtual) {
            throw (type == FileStatus.FOLDER ? Errno.EISDIR : Errno.EACCES).exception();
        }
        Opened opened = paths.open(PathResolver.hostPath(place), OpenFlags.READ_ONLY, 0);
        OutsideHandles handles = files.outside().handles();
        try {
            Content content = files.outside()
                    .mappings()
                    .content(opened.handle(), 0, opened.status().size());
            return new Executable(handles.path(opened.handle(), true), opened.status(), content);
        } finally {
            handles.close(opened.handle());
        }
    }

    private OpenFile openOnHost(String path, int flags, int mode) {
        Opened host = paths.open(path, flags, mode);
        Opened opened = new Opened(host.handle(), flags & ~PASSING, host.status());
        FileStatus status = opened.status();
        if (opened.handle() == Opened.NO_HANDLE) {
            String real = status.type() == FileStatus.SYMLINK ? path : paths.realPath(path);
            return new PlaceFile(files.shared(), opened.flags(), real, true, status);
        }
        if (status.type() != FileStatus.REGULAR) {
            return new StreamFile(files.shared(), opened, -1);
        }
        if ((flags & OpenFlags.TRUNCATE) != 0 && OpenFlags.writes(flags)) {
            files.shared().resized(status.id(), 0);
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
