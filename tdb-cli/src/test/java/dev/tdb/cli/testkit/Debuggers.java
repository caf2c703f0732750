package dev.tdb.cli.testkit;

import java.time.Duration;

/** The gdbs that tests can be run with. */
public final class Debuggers {
    public static final String INSTALLED = "gdb-multiarch";

    private Debuggers() {}

    /** The path of another Debian's gdb, which may have to be fetched first. */
    public static String of(String suite) {
        return Command.of(Checkout.root().resolve("scripts/debian-gdb"), suite)
                        .limit(Duration.ofMinutes(30))
                        .run()
                        .checkedOut()
                        .strip()
                + "/" + INSTALLED;
    }
}
