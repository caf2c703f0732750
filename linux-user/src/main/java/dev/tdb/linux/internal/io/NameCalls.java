package dev.tdb.linux.internal.io;

import dev.tdb.host.internal.ByteStrings;
import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.ErrnoException;
import dev.tdb.host.internal.FileStatus;
import dev.tdb.host.internal.OpenFlags;
import dev.tdb.host.internal.Opened;
import dev.tdb.host.internal.OutsideHandles;
import dev.tdb.host.internal.OutsidePaths;
import dev.tdb.linux.internal.call.Call;
import dev.tdb.linux.internal.file.OpenFile;
import dev.tdb.linux.internal.file.PathResolver;
import dev.tdb.linux.internal.file.PathResolver.Use;
import dev.tdb.linux.internal.file.Place;
import dev.tdb.linux.internal.file.ProcessFiles;

/** Making, removing and renaming names, and the working folder. */
public final class NameCalls {

    private static final int RENAME_NOREPLACE = 1;
    private static final int RENAME_EXCHANGE = 2;

    private final Call call;
    private final ProcessFiles files;
    private final OutsidePaths paths;

    private NameCalls(Call call) {
        this.call = call;
        this.files = call.files();
        this.paths = files.outside().paths();
    }

    public static long serve(Call call) {
        return new NameCalls(call).serve();
    }

    private long serve() {
        switch (call.name()) {
            case "mkdir" -> paths.makeFolder(entry(0), mode(1) & 01777);
            case "mkdirat" -> paths.makeFolder(entryAt(0), mode(2) & 01777);
            case "mknod" -> makeNode(entry(0), 1);
            case "mknodat" -> makeNode(entryAt(0), 2);
            case "unlink" -> paths.remove(entry(0), false);
            case "rmdir" -> paths.remove(entry(0), true);
            case "unlinkat" -> paths.remove(entryAt(0), Arguments.only(call.intArg(2), Arguments.AT_REMOVEDIR) != 0);
            case "rename" -> rename(entry(0), entry(1), 0);
            case "renameat" -> rename(entryAt(0), entryAt(2), 0);
            case "renameat2" -> rename(entryAt(0), entryAt(2), call.intArg(4));
            case "link" -> link(Arguments.place(call, 0, Use.CHANGE_LINK), entry(1), false);
            case "linkat" -> {
                int flags = Arguments.only(call.intArg(4), Arguments.AT_SYMLINK_FOLLOW | Arguments.AT_EMPTY_PATH);
                boolean follow = (flags & Arguments.AT_SYMLINK_FOLLOW) != 0;
                link(Arguments.placeAt(call, 0, follow ? Use.CHANGE : Use.CHANGE_LINK, flags), entryAt(2), follow);
            }
            case "symlink" -> paths.symlink(target(), entry(1));
            case "symlinkat" -> paths.symlink(target(), entryAt(1));
            case "chdir" -> enter(Arguments.place(call, 0, Use.CHANGE));
            case "fchdir" -> enter(new Place.Open(files.getAny(call.intArg(0))));
            case "getcwd" -> {
                return workingFolder();
            }
            case "umask" -> {
                int old = files.folder().umask();
                files.folder().setUmask(call.intArg(0));
                return old;
            }
            default -> {
                return Call.UNKNOWN;
            }
        }
        return 0;
    }

    private String entry(int index) {
        return PathResolver.hostPath(Arguments.place(call, index, Use.ENTRY));
    }

    private String entryAt(int index) {
        return PathResolver.hostPath(Arguments.placeAt(call, index, Use.ENTRY, 0));
    }

    private int mode(int index) {
        return call.intArg(index) & 07777 & ~files.folder().umask();
    }

    private String target() {
        String target = Arguments.path(call, 0);
        if (target.isEmpty()) {
            throw Errno.ENOENT.exception();
        }
        return target;
    }

    private void makeNode(String path, int modeIndex) {
        switch (call.intArg(modeIndex) & FileStatus.TYPE_MASK) {
            case FileStatus.FIFO -> paths.makeFifo(path, mode(modeIndex));
            case 0, FileStatus.REGULAR -> {
                Opened made = paths.open(path, OpenFlags.CREATE | OpenFlags.EXCLUSIVE, mode(modeIndex));
                files.outside().handles().close(made.handle());
            }
            default -> throw Errno.EPERM.exception();
        }
    }

    private void link(Place existing, String path, boolean follow) {
        String source = PathResolver.hostPath(existing);
        if (existing instanceof Place.Open open && open.file().has(OpenFlags.TEMPORARY)) {
            nameTemporary(open.file(), path);
        } else {
            paths.link(follow || existing instanceof Place.Open ? paths.realPath(source) : source, path);
        }
    }

    /** The JDK cannot give a name to a file that has none, so the name gets a copy. */
    private void nameTemporary(OpenFile file, String path) {
        OutsideHandles handles = files.outside().handles();
        int flags = OpenFlags.WRITE_ONLY | OpenFlags.CREATE | OpenFlags.EXCLUSIVE;
        int from = paths.open(PathResolver.hostPath(new Place.Open(file)), OpenFlags.READ_ONLY, 0)
                .handle();
        int to = Opened.NO_HANDLE;
        try {
            to = paths.open(path, flags, file.status().mode() & 07777).handle();
            long size = handles.size(from);
            for (long at = 0; at < size; at += OutsideHandles.MAX_TRANSFER) {
                handles.writeAt(to, at, handles.readAt(from, at, OutsideHandles.MAX_TRANSFER));
            }
        } finally {
            handles.close(from);
            handles.close(to);
        }
    }

    private void rename(String from, String to, int flags) {
        Arguments.require(flags == 0 || flags == RENAME_NOREPLACE || flags == RENAME_EXCHANGE);
        boolean folder = paths.status(from, false).type() == FileStatus.FOLDER;
        if (flags == RENAME_NOREPLACE && paths.find(to, false) != null) {
            throw Errno.EEXIST.exception();
        }
        if (flags != RENAME_EXCHANGE) {
            move(from, to, folder);
            return;
        }
        // In three steps, which no other guest can come between.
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

    private void move(String from, String to, boolean folder) {
        String before = folder ? paths.realPath(from) : null;
        int slash = to.lastIndexOf('/');
        String parent = folder ? paths.realPath(to.substring(0, slash + 1)) : "";
        paths.rename(from, to);
        if (before != null) {
            files.followRename(before, (parent.equals("/") ? "" : parent) + to.substring(slash));
        }
    }

    private void enter(Place place) {
        if (files.resolver().status(place, true).type() != FileStatus.FOLDER) {
            throw Errno.ENOTDIR.exception();
        }
        if (place instanceof Place.OnHost host) {
            paths.access(host.path(), 1);
            files.folder().setPath(paths.realPath(host.path()));
        } else {
            files.folder()
                    .setPath(place instanceof Place.Open open ? open.file().name() : ((Place.Virtual) place).path());
        }
    }

    private long workingFolder() {
        String path = files.folder().path();
        if (!path.startsWith("/proc/") && paths.find(path, true) == null) {
            throw Errno.ENOENT.exception();
        }
        byte[] bytes = ByteStrings.bytes(path.concat("\0"));
        if (Long.compareUnsigned(call.arg(1), bytes.length) < 0) {
            throw Errno.ERANGE.exception();
        }
        call.writeBytes(call.arg(0), bytes);
        return bytes.length;
    }
}
