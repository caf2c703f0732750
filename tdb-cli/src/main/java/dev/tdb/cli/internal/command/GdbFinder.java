package dev.tdb.cli.internal.command;

import dev.tdb.cli.internal.Environment;
import dev.tdb.cli.internal.Failure;
import dev.tdb.linux.internal.host.real.HostNames;
import dev.tdb.sdt.internal.isa.Isa;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Finds a gdb that knows an instruction set. Most distributions' plain {@code gdb} knows only the host's. */
public final class GdbFinder {
    /** In order of preference. */
    private static final List<String> PATTERNS = List.of("gdb-multiarch", "*-linux-gnu-gdb", "gdb");

    private GdbFinder() {}

    /** The path of the gdb that the user has {@code chosen}, or else of the first on PATH that will do. */
    public static String find(Isa isa, Optional<String> chosen) {
        String architecture = isa.debugView().architecture();
        for (String candidate : chosen.map(List::of).orElseGet(GdbFinder::candidates)) {
            if (knows(candidate, architecture)) {
                return candidate;
            }
        }
        String problem =
                chosen.map(path -> "'" + path + "' is not a gdb that knows ").orElse("no gdb on PATH knows ");
        throw new Failure(problem + isa.name() + "; install gdb-multiarch (sudo apt install gdb-multiarch)");
    }

    private static List<String> candidates() {
        List<String> found = new ArrayList<>();
        for (String pattern : PATTERNS) {
            for (String folder : Environment.own("PATH").orElse("/usr/bin:/bin").split(":", -1)) {
                try (DirectoryStream<Path> files = Files.newDirectoryStream(HostNames.path(folder), pattern)) {
                    files.forEach(file -> found.add(HostNames.bytes(file.toAbsolutePath())));
                } catch (IOException e) {
                    // PATH may name folders that are not there.
                }
            }
        }
        return found;
    }

    private static boolean knows(String gdb, String architecture) {
        try {
            Process probe = GdbProcess.command(List.of(gdb, "-nx", "-batch", "-ex", "set architecture " + architecture))
                    .redirectOutput(Redirect.DISCARD)
                    .redirectError(Redirect.DISCARD)
                    .start();
            probe.getOutputStream().close();
            return probe.onExit().join().exitValue() == 0;
        } catch (IOException e) {
            return false;
        }
    }
}
