package dev.tdb.cli.internal.command;

import dev.tdb.host.internal.real.HostNames;
import dev.tdb.sdt.internal.system.GuestProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * Lets a gdb on this machine open a program's libraries itself, which is quicker and quieter than reading them through
 * tdb. No one sysroot would do, since a program's own libraries lie outside it. So gdb gets none, and is told where
 * each library really is; only the loader, whose path gdb reads from the program, has to be searched for.
 */
final class LocalFiles {
    private LocalFiles() {}

    /** The gdb commands that arrange it; none if gdb would find the wrong loader, or the files are in a recording. */
    static List<String> settings(GuestProcess process) {
        if (process.loader().isEmpty()) {
            return List.of();
        }
        try {
            Path named = HostNames.path(process.loader());
            Path real = process.files().sourcePath(process.loader());
            String folder = HostNames.bytes(real.resolveSibling(""));
            if ((Files.exists(named) && !Files.isSameFile(named, real)) || folder.matches("(?s).*[:\n].*")) {
                return List.of();
            }
            return List.of("set sysroot", "set solib-search-path " + folder);
        } catch (IOException e) {
            return List.of();
        }
    }

    static String libraryPath(GuestProcess process, String path) {
        try {
            return path.equals(process.loader())
                    ? path
                    : HostNames.bytes(process.files().sourcePath(path));
        } catch (IOException e) {
            return path;
        }
    }
}
