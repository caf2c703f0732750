package dev.tdb.linux.internal.io;

import dev.tdb.host.internal.ByteStrings;
import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.FileStatus;
import dev.tdb.host.internal.HostPath;
import dev.tdb.host.internal.OpenFlags;
import dev.tdb.host.internal.Opened;
import dev.tdb.host.internal.OutsideHandles;
import dev.tdb.host.internal.OutsidePaths;
import dev.tdb.linux.internal.call.Call;
import dev.tdb.linux.internal.file.FileOpener;
import dev.tdb.linux.internal.file.PathResolver;
import dev.tdb.linux.internal.file.PathResolver.Use;
import dev.tdb.linux.internal.file.Place;
import dev.tdb.linux.internal.file.ProcessFiles;
import dev.tdb.linux.internal.quirk.Quirk;

/** Making, removing and renaming names, and the working folder. */
public final class NameCalls {

    private static final int RENAME_FLAGS = 7;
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

    private HostPath entry(int index) {
        return PathResolver.hostPath(Arguments.place(call, index, Use.ENTRY));
    }

    private HostPath entryAt(int index) {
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

    private void makeNode(HostPath path, int modeIndex) {
        int type = call.intArg(modeIndex) & FileStatus.TYPE_MASK;
        switch (type) {
            case FileStatus.FIFO -> paths.makeFifo(path, mode(modeIndex));
            case 0, FileStatus.REGULAR -> {
                Opened made = paths.open(path, OpenFlags.CREATE | OpenFlags.EXCLUSIVE, mode(modeIndex));
                files.outside().handles().close(made.handle());
            }
            default -> {
                // A new node for a device would be a way round a policy's rules on its usual name.
                if (call.has(Quirk.PLAIN_FILES) || files.shared().system().guard() != null) {
                    throw Errno.EPERM.exception();
                }
                paths.makeNode(path, type | mode(modeIndex), Integer.toUnsignedLong(call.intArg(modeIndex + 1)));
            }
        }
    }

    private void link(Place existing, HostPath path, boolean follow) {
        if (call.has(Quirk.PLAIN_FILES)) {
            new RoundaboutCalls(call).link(existing, path, follow);
        } else {
            paths.link(PathResolver.hostPath(existing), path, follow);
        }
    }

    private void rename(HostPath from, HostPath to, int flags) {
        if (call.has(Quirk.PLACES_ARE_PATHS)) {
            new RoundaboutCalls(call).rename(from.whole(), to.whole(), flags);
            return;
        }
        Arguments.require((flags & RENAME_EXCHANGE) == 0 || flags == RENAME_EXCHANGE);
        paths.rename(from, to, Arguments.only(flags, RENAME_FLAGS));
    }

    private void enter(Place place) {
        HostPath path = call.has(Quirk.PLACES_ARE_PATHS) ? null : PathResolver.findHostPath(place);
        if (path == null) {
            files.folder().enter(Opened.NO_HANDLE, new RoundaboutCalls(call).folderToEnter(place));
        } else {
            files.folder()
                    .enter(
                            new FileOpener(files).openToEnter(path),
                            place instanceof Place.Open open ? open.file().name() : path.whole());
        }
    }

    private long workingFolder() {
        int handle = files.folder().handle();
        OutsideHandles handles = files.outside().handles();
        String path = handle == Opened.NO_HANDLE ? files.folder().path() : handles.path(handle);
        if (handle == Opened.NO_HANDLE
                ? !path.startsWith("/proc/") && paths.find(path, true) == null
                : path.endsWith(" (deleted)") && handles.status(handle).links() == 0) {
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
