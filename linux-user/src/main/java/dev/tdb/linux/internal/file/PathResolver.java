package dev.tdb.linux.internal.file;

import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.ErrnoException;
import dev.tdb.host.internal.FileStatus;
import dev.tdb.host.internal.HostPath;
import dev.tdb.host.internal.OpenFlags;
import dev.tdb.host.internal.Opened;
import dev.tdb.host.internal.OutsidePaths;
import dev.tdb.linux.internal.quirk.Quirk;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * Finds the place that a process means by a path. Most paths go to the host whole. Those that may lead into what the
 * guest's kernel makes up, and under a policy all, are walked name by name.
 */
public final class PathResolver {
    /** {@code AT_FDCWD}. */
    public static final int WORKING_FOLDER = -100;

    public static final int PATH_MAX = 4096;

    private static final int MAX_LINKS = 40;

    /** What a path is wanted for. */
    public enum Use {
        /** To read what it leads to. */
        READ(true, true),
        /** To read it, or the link that it is. */
        READ_LINK(false, true),
        /** To change what it leads to. */
        CHANGE(true, false),
        /** To change it, or the link that it is. */
        CHANGE_LINK(false, false),
        /** To make, remove or rename its last name. */
        ENTRY(false, false);

        private final boolean follows;
        private final boolean seesSysroot;

        Use(boolean follows, boolean seesSysroot) {
            this.follows = follows;
            this.seesSysroot = seesSysroot;
        }

        /** The use that {@code open} makes of its path, given its {@link OpenFlags}. */
        public static Use toOpen(int flags) {
            int exclusive = OpenFlags.CREATE | OpenFlags.EXCLUSIVE;
            boolean follow = (flags & OpenFlags.NO_FOLLOW) == 0 && (flags & exclusive) != exclusive;
            boolean changes = OpenFlags.writes(flags) || (flags & OpenFlags.CREATE) != 0;
            return changes ? (follow ? CHANGE : CHANGE_LINK) : follow ? READ : READ_LINK;
        }

        public boolean follows() {
            return follows;
        }
    }

    private final ProcessFiles files;
    private final OutsidePaths paths;

    PathResolver(ProcessFiles files) {
        this.files = files;
        this.paths = files.outside().paths();
    }

    /** As {@link #resolve}, but the empty path is the descriptor's own file, as with {@code AT_EMPTY_PATH}. */
    public Place resolveOrSelf(int descriptor, String path, Use use) {
        if (!path.isEmpty() || descriptor == WORKING_FOLDER) {
            return resolve(descriptor, path.isEmpty() ? "." : path, use);
        }
        return new Place.Open(files.getAny(descriptor));
    }

    public Place resolve(int folderDescriptor, String path, Use use) {
        return resolve(folderDescriptor, path, use, true, false);
    }

    /** As {@link #resolve}, with every link followed in the guest. */
    Place resolveByWalking(int folderDescriptor, String path, Use use) {
        return resolve(folderDescriptor, path, use, true, true);
    }

    /** As {@link #resolve} from the working folder, without its handle. */
    public Place resolveByName(String path, Use use) {
        return resolve(WORKING_FOLDER, path, use, false, false);
    }

    private Place resolve(int folderDescriptor, String path, Use use, boolean byHandle, boolean mustWalk) {
        if (path.isEmpty()) {
            throw Errno.ENOENT.exception();
        }
        boolean absolute = path.charAt(0) == '/';
        boolean byPath = files.shared().has(Quirk.PLACES_ARE_PATHS);
        HostPath base = absolute ? null : base(folderDescriptor);
        String whole = base == null ? path : below(base.whole(), path);
        boolean walks = mustWalk || files.shared().system().guard() != null || (!byPath && mayBeMadeUp(whole));
        if (base != null && (walks || !byHandle)) {
            whole = below(PlaceFile.pathOf(files.outside().handles(), base.folder(), base.whole()), path);
        }
        int end = whole.length();
        while (end > 1 && whole.charAt(end - 1) == '/') {
            end--;
        }
        boolean mustBeFolder = end < whole.length();
        whole = whole.substring(0, end);
        if (absolute && use.seesSysroot) {
            whole = files.sysroot().locate(paths, whole, use.follows);
        }
        if (mustBeFolder && use != Use.ENTRY) {
            whole = whole.concat("/.");
        } else if (mustBeFolder && byPath) {
            FileStatus status = paths.find(whole, false);
            if (status != null && status.type() != FileStatus.FOLDER) {
                throw Errno.ENOTDIR.exception();
            }
        }
        boolean keepsSlash = mustBeFolder && use == Use.ENTRY && !byPath;
        if (walks || (byPath && mentionsMadeUp(whole))) {
            Place place = walk(whole, use);
            return keepsSlash && place instanceof Place.OnHost host
                    ? onHost(host.path().concat("/"))
                    : place;
        }
        return base != null && base.folder() != Opened.NO_HANDLE && byHandle
                ? new Place.OnHost(new HostPath(base.folder(), path, whole))
                : onHost(keepsSlash ? whole.concat("/") : whole);
    }

    private static Place onHost(String path) {
        return new Place.OnHost(HostPath.of(path));
    }

    private static boolean mentionsMadeUp(String path) {
        return path.contains("/proc") || (path.contains("/dev/") && !path.equals("/dev/null"));
    }

    /**
     * Whether a path may lead into {@code /proc} or {@code /dev} by its text. One that does by a link is caught by
     * the host.
     */
    private static boolean mayBeMadeUp(String path) {
        return mentionsMadeUp(path)
                && (path.startsWith("/proc")
                        || (path.startsWith("/dev/") && !path.startsWith("/dev/shm/"))
                        || path.contains("/..")
                        || path.contains("//")
                        || path.startsWith("/./"));
    }

    /** As {@link #status}, for a path that the guest has given, which may lead into {@code /proc} by a link. */
    public FileStatus statusOfGiven(Place place, boolean follow) {
        if (place instanceof Place.OnHost host && mayLinkToProc(host)) {
            try {
                return paths.statusOutsideProc(host.at(), follow);
            } catch (ErrnoException e) {
                if (e.errno() != Errno.ELOOP) {
                    throw e;
                }
                return status(walk(host.path(), follow ? Use.READ : Use.READ_LINK), follow);
            }
        }
        return status(place, follow);
    }

    /** The same place; or, if a link leads it into {@code /proc}, the guest's own there and not the JVM's. */
    public Place pastLinksToProc(Place place, Use use) {
        if (place instanceof Place.OnHost host && mayLinkToProc(host)) {
            try {
                paths.statusOutsideProc(host.at(), use.follows);
            } catch (ErrnoException e) {
                return e.errno() == Errno.ELOOP ? walk(host.path(), use) : place;
            }
        }
        return place;
    }

    boolean mayLinkToProc(Place.OnHost place) {
        return !files.shared().has(Quirk.PLACES_ARE_PATHS) && !place.path().startsWith("/proc");
    }

    public FileStatus status(Place place, boolean follow) {
        if (place instanceof Place.OnHost host) {
            return paths.status(host.at(), follow);
        }
        return place instanceof Place.Open open
                ? open.file().status()
                : ((Place.Virtual) place).status(files.shared().system().identity());
    }

    /** The path by which the host reaches a place; or EPERM if it has none. */
    public static HostPath hostPath(Place place) {
        HostPath path = findHostPath(place);
        if (path == null) {
            throw Errno.EPERM.exception();
        }
        return path;
    }

    public static @Nullable HostPath findHostPath(Place place) {
        return place instanceof Place.OnHost host
                ? host.at()
                : place instanceof Place.Open open ? open.file().hostPath() : null;
    }

    public String readLink(Place place) {
        if (place instanceof Place.Virtual virtual) {
            if (virtual.type() != FileStatus.SYMLINK) {
                throw Errno.EINVAL.exception();
            }
            return virtual.text();
        }
        if (place instanceof Place.Open open) {
            if (!open.file().has(OpenFlags.PATH)) {
                throw Errno.ENOENT.exception();
            }
            return open.file().handle() == Opened.NO_HANDLE
                    ? paths.readLink(open.file().name())
                    : paths.readLink(hostPath(place));
        }
        return paths.readLink(hostPath(place));
    }

    /** A folder's path has no links, so a leading ".." can be taken off it: that works even if the folder is gone. */
    private static String below(String folder, String path) {
        String base = folder;
        int at = 0;
        for (;
                path.startsWith("..", at) && (at + 2 == path.length() || path.charAt(at + 2) == '/');
                at += "../".length()) {
            base = parent(base);
        }
        return join(base, at >= path.length() ? "." : path.substring(at));
    }

    private static String parent(String folder) {
        return folder.substring(0, Math.max(1, folder.lastIndexOf('/')));
    }

    private HostPath base(int descriptor) {
        if (descriptor == WORKING_FOLDER) {
            return files.folder().onHost();
        }
        if (files.getAny(descriptor) instanceof PlaceFile place && place.isFolder()) {
            return new HostPath(place.handle(), "", place.knownPath());
        }
        throw Errno.ENOTDIR.exception();
    }

    private Place walk(String path, Use use) {
        ProcFiles proc = new ProcFiles(files);
        Deque<String> names = new ArrayDeque<>();
        push(names, path);
        String current = "/";
        int links = 0;
        while (!names.isEmpty()) {
            String name = names.pop();
            boolean last = names.isEmpty();
            if (name.equals(".") || name.equals("..")) {
                if (last && use == Use.ENTRY) {
                    return onHost(join(current, name));
                }
                current = name.equals(".") ? current : parent(current);
                continue;
            }
            String next = join(current, name);
            if (next.equals("/dev/tty") && last && !files.shared().has(Quirk.PLAIN_TERMINALS) && use.follows) {
                OpenFile own = sessionTerminal();
                if (own != null) {
                    return new Place.Open(own);
                }
            }
            Place.Virtual virtual = proc.find(next);
            int type = virtual != null ? virtual.type() : hostType(next, last);
            if (type == FileStatus.SYMLINK && (use.follows || !last)) {
                if (++links > MAX_LINKS) {
                    throw Errno.ELOOP.exception();
                }
                OpenFile file = virtual == null ? null : virtual.file();
                // A walk goes on from a folder by its path, and a policy judges a bare path by where it leads.
                if (file != null
                        && (!(file instanceof PlaceFile)
                                || (last
                                        && file.handle() != Opened.NO_HANDLE
                                        && files.shared().system().guard() == null))) {
                    if (!last) {
                        throw Errno.ENOTDIR.exception();
                    }
                    return new Place.Open(file);
                }
                String target = virtual != null ? virtual.text() : paths.readLink(next);
                current = target.startsWith("/") ? "/" : current;
                push(names, target);
            } else if (last) {
                return virtual != null ? virtual : onHost(next);
            } else if (type != FileStatus.FOLDER) {
                throw Errno.ENOTDIR.exception();
            } else {
                current = next;
            }
        }
        Place.Virtual virtual = proc.find(current);
        return virtual != null ? virtual : onHost(current);
    }

    /** The terminal of a session that a guest has started; null for tdb's own session. */
    private @Nullable OpenFile sessionTerminal() {
        ProcessView process = files.shared().system().processes().find(files.pid());
        if (process == null
                || process.session() == files.shared().system().identity().session()) {
            return null;
        }
        OpenFile terminal = PseudoTerminal.ofSession(files.shared(), process.session());
        if (terminal == null) {
            throw Errno.ENXIO.exception();
        }
        return terminal;
    }

    /** The last name may be missing, since it may be about to be made. */
    private int hostType(String path, boolean last) {
        if (path.equals("/proc") || path.equals("/dev")) {
            return FileStatus.FOLDER;
        }
        FileStatus status = last ? paths.find(path, false) : paths.status(path, false);
        return status == null ? 0 : status.type();
    }

    private static void push(Deque<String> names, String path) {
        String[] parts = path.split("/", -1);
        for (int i = parts.length - 1; i >= 0; i--) {
            if (!parts[i].isEmpty()) {
                names.push(parts[i]);
            }
        }
    }

    private static String join(String folder, String name) {
        return folder.equals("/") ? folder.concat(name) : folder.concat("/").concat(name);
    }
}
