package dev.tdb.linux.internal.file;

import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.FileStatus;
import dev.tdb.host.internal.OpenFlags;
import dev.tdb.host.internal.OutsidePaths;
import java.util.ArrayDeque;
import java.util.Deque;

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
        if (path.isEmpty()) {
            throw Errno.ENOENT.exception();
        }
        boolean absolute = path.charAt(0) == '/';
        String whole = absolute ? path : below(base(folderDescriptor), path);
        int end = whole.length();
        while (end > 1 && whole.charAt(end - 1) == '/') {
            end--;
        }
        boolean mustBeFolder = end < whole.length();
        whole = whole.substring(0, end);
        if (absolute && use.seesSysroot) {
            whole = files.sysroot().locate(paths, whole, use.follows);
        }
        if (mustBeFolder && use == Use.ENTRY) {
            FileStatus status = paths.find(whole, false);
            if (status != null && status.type() != FileStatus.FOLDER) {
                throw Errno.ENOTDIR.exception();
            }
        } else if (mustBeFolder) {
            whole = whole.concat("/.");
        }
        boolean walks = files.shared().system().guard() != null
                || whole.contains("/proc")
                || (whole.contains("/dev/") && !whole.equals("/dev/null"));
        return walks ? walk(whole, use) : new Place.OnHost(whole);
    }

    public FileStatus status(Place place, boolean follow) {
        if (place instanceof Place.OnHost host) {
            return paths.status(host.path(), follow);
        }
        return place instanceof Place.Open open
                ? open.file().status()
                : ((Place.Virtual) place).status(files.shared().system().identity());
    }

    /** The path by which the host changes a place; or EPERM if it has none. */
    public static String hostPath(Place place) {
        String path = place instanceof Place.OnHost host
                ? host.path()
                : place instanceof Place.Open open ? open.file().hostPath() : null;
        if (path == null) {
            throw Errno.EPERM.exception();
        }
        return path;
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
            return paths.readLink(open.file().name());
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

    private String base(int descriptor) {
        if (descriptor == WORKING_FOLDER) {
            return files.folder().path();
        }
        if (files.getAny(descriptor) instanceof PlaceFile place && place.isFolder()) {
            return place.name();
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
                    return new Place.OnHost(join(current, name));
                }
                current = name.equals(".") ? current : parent(current);
                continue;
            }
            String next = join(current, name);
            Place.Virtual virtual = proc.find(next);
            int type = virtual != null ? virtual.type() : hostType(next, last);
            if (type == FileStatus.SYMLINK && (use.follows || !last)) {
                if (++links > MAX_LINKS) {
                    throw Errno.ELOOP.exception();
                }
                OpenFile file = virtual == null ? null : virtual.file();
                // A place file is only its path, which may lead elsewhere by now, so that is walked too.
                if (file != null && !(file instanceof PlaceFile)) {
                    if (!last) {
                        throw Errno.ENOTDIR.exception();
                    }
                    return new Place.Open(file);
                }
                String target = virtual != null ? virtual.text() : paths.readLink(next);
                current = target.startsWith("/") ? "/" : current;
                push(names, target);
            } else if (last) {
                return virtual != null ? virtual : new Place.OnHost(next);
            } else if (type != FileStatus.FOLDER) {
                throw Errno.ENOTDIR.exception();
            } else {
                current = next;
            }
        }
        Place.Virtual virtual = proc.find(current);
        return virtual != null ? virtual : new Place.OnHost(current);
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
