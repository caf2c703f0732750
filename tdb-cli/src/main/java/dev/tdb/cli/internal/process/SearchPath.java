package dev.tdb.cli.internal.process;

import dev.tdb.host.internal.real.HostNames;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** Finds the host's tools on {@code PATH}. */
public final class SearchPath {
    private SearchPath() {}

    /** The programs whose names match a glob, as bytes: in the order of their folders, and then of their names. */
    public static List<String> find(String glob) {
        List<String> found = new ArrayList<>();
        for (String folder : Environment.own("PATH").orElse("/usr/bin:/bin").split(":", -1)) {
            Set<String> programs = new TreeSet<>();
            try (DirectoryStream<Path> files = Files.newDirectoryStream(HostNames.path(folder), glob)) {
                for (Path file : files) {
                    if (Files.isRegularFile(file) && Files.isExecutable(file)) {
                        programs.add(HostNames.bytes(file.toAbsolutePath()));
                    }
                }
            } catch (IOException e) {
                // PATH may name folders that are not there.
            }
            found.addAll(programs);
        }
        return found;
    }
}
