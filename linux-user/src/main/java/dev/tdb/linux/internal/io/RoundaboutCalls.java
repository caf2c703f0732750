package dev.tdb.linux.internal.io;

import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.ErrnoException;
import dev.tdb.host.internal.FileStatus;
import dev.tdb.host.internal.HostPath;
import dev.tdb.host.internal.OpenFlags;
import dev.tdb.host.internal.Opened;
import dev.tdb.host.internal.OutsideHandles;
import dev.tdb.host.internal.OutsidePaths;
import dev.tdb.linux.internal.call.Call;
import dev.tdb.linux.internal.file.OpenFile;
import dev.tdb.linux.internal.file.PathResolver;
import dev.tdb.linux.internal.file.Place;
import dev.tdb.linux.internal.file.ProcessFiles;
import dev.tdb.linux.internal.quirk.Quirk;

/** The several requests that stood for one call on files, for the recordings that hold them. */
final class RoundaboutCalls {
    private static final int RENAME_NOREPLACE = 1;
    private static final int RENAME_EXCHANGE = 2;
    private static final int FALLOC_FL_KEEP_SIZE = 1;

    private final ProcessFiles files;
    private final OutsidePaths paths;

    RoundaboutCalls(Call call) {
        this.files = call.files();
        this.paths = files.outside().paths();
    }

    /** {@link Quirk#PLAIN_FILES}: the name of a temporary file got a copy. */
    void link(Place existing, HostPath path, boolean follow) {
        String source = PathResolver.hostPath(existing).whole();
        if (!(existing instanceof Place.Open open && open.file().has(OpenFlags.TEMPORARY))) {
            paths.link(
                    HostPath.of(follow || existing instanceof Place.Open ? paths.realPath(source) : source),
                    path,
                    false);
            return;
        }
        OutsideHandles handles = files.outside().handles();
        int flags = OpenFlags.WRITE_ONLY | OpenFlags.CREATE | OpenFlags.EXCLUSIVE;
        int from = paths.open(PathResolver.hostPath(existing), OpenFlags.READ_ONLY, 0)
                .handle();
        int to = Opened.NO_HANDLE;
        try {
            to = paths.open(path, flags, open.file().status().mode() & 07777).handle();
            long size = handles.size(from);
            for (long at = 0; at < size; at += OutsideHandles.MAX_TRANSFER) {
                handles.writeAt(to, at, handles.readAt(from, at, OutsideHandles.MAX_TRANSFER));
            }
        } finally {
            handles.close(from);
            handles.close(to);
        }
    }

    /** {@link Quirk#PLAIN_FILES}: returns the size that {@code fallocate} gave the file, or -1 if it did nothing. */
    static long allocation(OpenFile file, int mode, long offset, long length) {
        if ((mode & ~FALLOC_FL_KEEP_SIZE) != 0) {
            throw Errno.EOPNOTSUPP.exception();
        }
        if (!OpenFlags.writes(file.flags()) || !file.isStorage()) {
            throw (file.isStorage() ? Errno.EBADF : Errno.ESPIPE).exception();
        }
        if (offset + length < 0) {
            throw Errno.EFBIG.exception();
        }
        return mode == 0 && offset + length > file.status().size() ? offset + length : -1;
    }

    /** {@link Quirk#PLACES_ARE_PATHS}: an exchange took three steps, and the paths of open folders had to follow. */
    void rename(String from, String to, int flags) {
        Arguments.require(flags == 0 || flags == RENAME_NOREPLACE || flags == RENAME_EXCHANGE);
        boolean folder = paths.status(from, false).type() == FileStatus.FOLDER;
        if (flags == RENAME_NOREPLACE && paths.find(to, false) != null) {
            throw Errno.EEXIST.exception();
        }
        if (flags != RENAME_EXCHANGE) {
            move(from, to, folder);
            return;
        }
        FileStatus other = paths.status(to, false);
        String aside = to.substring(0, to.lastIndexOf('/')) + "/.tdb-exchange-" + other.inode();
        move(to, aside, other.type() == FileStatus.FOLDER);
        try {
            move(from, to, folder);
        } catch (ErrnoException e) {
            move(aside, to, other.type() == FileStatus.FOLDER);
            throw e;
        }
        move(aside, from, other.type() == FileStatus.FOLDER);
    }

    /**
     * {@link Quirk#PLACES_ARE_PATHS}, and any folder that the guest's kernel makes up: returns the path to stand in.
     */
    String folderToEnter(Place place) {
        if (files.resolver().status(place, true).type() != FileStatus.FOLDER) {
            throw Errno.ENOTDIR.exception();
        }
        if (place instanceof Place.OnHost host) {
            paths.access(host.at(), 1);
            return paths.realPath(host.path());
        }
        return place instanceof Place.Open open ? open.file().name() : ((Place.Virtual) place).path();
    }

    private void move(String from, String to, boolean folder) {
        String before = folder ? paths.realPath(from) : null;
        int slash = to.lastIndexOf('/');
        String parent = folder ? paths.realPath(to.substring(0, slash + 1)) : "";
        paths.rename(HostPath.of(from), HostPath.of(to), 0);
        if (before != null) {
            files.followRename(before, (parent.equals("/") ? "" : parent) + to.substring(slash));
        }
    }
}
