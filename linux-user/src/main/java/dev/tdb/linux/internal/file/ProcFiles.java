package dev.tdb.linux.internal.file;

import dev.tdb.host.internal.FileStatus;
import dev.tdb.host.internal.OutsidePaths;
import dev.tdb.linux.internal.quirk.Quirk;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The names in {@code /proc} and {@code /dev} that tell of guests. All others there are the host's. */
final class ProcFiles {
    private static final String PROC = "/proc/";
    private static final List<String> STANDARD = List.of("/dev/stdin", "/dev/stdout", "/dev/stderr");

    private final ProcessFiles files;
    private final ProcessView.Table processes;

    ProcFiles(ProcessFiles files) {
        this.files = files;
        this.processes = files.shared().system().processes();
    }

    /** What a path without links names, or null if that is for the host to say; or ENOENT. */
    Place.@Nullable Virtual find(String path) {
        if (STANDARD.contains(path)) {
            return Place.Virtual.link(path, "/proc/self/fd/" + STANDARD.indexOf(path), null);
        }
        if (path.equals("/dev/fd")) {
            return Place.Virtual.link(path, "/proc/self/fd", null);
        }
        if (!path.startsWith(PROC)) {
            OpenFile slave = files.shared().named().get(path);
            return slave == null ? null : Place.Virtual.link(path, path, slave);
        }
        return processes.lookUp(files, path);
    }

    /** The host's listing of a folder. To that of {@code /proc} it adds the guests that the host does not know. */
    static List<OutsidePaths.Listed> withGuests(FileSystem system, String folder, List<OutsidePaths.Listed> listing) {
        if (!folder.equals("/proc") || system.quirks().has(Quirk.SPARSE_PROC)) {
            return listing;
        }
        List<OutsidePaths.Listed> all = new ArrayList<>(listing);
        for (int pid : system.processes().pids()) {
            if (pid != system.identity().pid()) {
                all.add(new OutsidePaths.Listed(
                        Integer.toString(pid), Place.Virtual.inodeOf(PROC + pid), FileStatus.FOLDER));
            }
        }
        return all;
    }
}
