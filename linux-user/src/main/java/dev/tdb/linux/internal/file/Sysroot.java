package dev.tdb.linux.internal.file;

import dev.tdb.host.internal.FileStatus;
import dev.tdb.host.internal.OutsidePaths;
import dev.tdb.linux.internal.abi.Platform;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A folder whose files stand in for the host's. One named with {@code -L} does so for any absolute path that it holds;
 * one that tdb found, only for libraries. Files are never changed through it.
 */
public final class Sysroot {
    static final Sysroot NONE = new Sysroot("", "lib", false);

    private static final int MAX_LINKS = 8;

    private final String root;
    private final String libraries;
    private final boolean named;

    private Sysroot(String root, String libraryFolder, boolean named) {
        this.root = root;
        this.libraries = "/".concat(libraryFolder);
        this.named = named;
    }

    static Sysroot choose(FileSystem system, Platform platform) {
        OutsidePaths paths = system.outside().paths();
        String given = system.sysroot();
        if (given != null && !given.isEmpty()) {
            String path = given.startsWith("/") ? given : system.identity().folder() + "/" + given;
            String real = paths.find(path, true) == null ? path : paths.realPath(path);
            return real.equals("/") ? NONE : new Sysroot(real, platform.libraryFolder(), true);
        }
        for (String candidate : platform.sysroots()) {
            if (paths.find(candidate, true) != null) {
                return new Sysroot(candidate, platform.libraryFolder(), false);
            }
        }
        return NONE;
    }

    /** The folder, or "" if there is none. */
    public String root() {
        return root;
    }

    /** The path by which the guest knows a file of the sysroot; any other path as it is. */
    public String guestPath(String hostPath) {
        if (root.isEmpty() || !WorkingFolder.isWithin(hostPath, root)) {
            return hostPath;
        }
        return WorkingFolder.moved(hostPath.substring(root.length()), libraries, "/lib");
    }

    /** Where an absolute path leads on the host. */
    String locate(OutsidePaths paths, String path, boolean follow) {
        if (root.isEmpty()) {
            return path;
        }
        // The host's would name libraries of the wrong kind.
        boolean forLoader = path.startsWith("/etc/ld.so.");
        boolean library = path.startsWith("/lib") || path.startsWith("/usr/lib");
        if (!forLoader && !library && (!named || path.equals("/") || isSystemFolder(path))) {
            return path;
        }
        String found = find(paths, path, follow, MAX_LINKS);
        return found != null ? found : forLoader ? root.concat(path) : path;
    }

    private @Nullable String find(OutsidePaths paths, String path, boolean follow, int links) {
        for (String candidate : candidates(path)) {
            FileStatus status = paths.find(root.concat(candidate), false);
            if (status == null) {
                continue;
            }
            // An absolute link was made to be read from inside the sysroot.
            String target = follow && links > 0 && status.type() == FileStatus.SYMLINK
                    ? paths.readLink(root.concat(candidate))
                    : "";
            String inside = target.startsWith("/") ? find(paths, target, true, links - 1) : null;
            return inside != null ? inside : root.concat(candidate);
        }
        return null;
    }

    /** Cross sysroots have no {@code usr}, and keep a second ABI's libraries in a folder of their own. */
    private List<String> candidates(String path) {
        String rooted = path.startsWith("/usr/lib") ? path.substring("/usr".length()) : path;
        Set<String> candidates = new LinkedHashSet<>();
        if (!libraries.equals("/lib")) {
            candidates.add(WorkingFolder.moved(rooted, "/lib", libraries));
        }
        candidates.add(path);
        candidates.add(rooted);
        return List.copyOf(candidates);
    }

    private static boolean isSystemFolder(String path) {
        return WorkingFolder.isWithin(path, "/proc")
                || WorkingFolder.isWithin(path, "/dev")
                || WorkingFolder.isWithin(path, "/sys");
    }
}
