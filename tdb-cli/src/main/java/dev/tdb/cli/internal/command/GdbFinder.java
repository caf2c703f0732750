package dev.tdb.cli.internal.command;

import dev.tdb.cli.internal.process.SearchPath;
import dev.tdb.cli.internal.user.Failure;
import dev.tdb.sdt.internal.isa.Isa;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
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
        return PATTERNS.stream()
                .flatMap(pattern -> SearchPath.find(pattern).stream())
                .toList();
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
