package dev.tdb.cli.testkit;

import java.nio.file.Path;

/** The tdb command, started as a user starts it. */
public final class Tdb {
    /** Runs this short do not repay HotSpot's optimising compiler. */
    private static final String QUICK_JVM = "-XX:TieredStopAtLevel=1";

    private Tdb() {}

    public static Path launcher() {
        String given = System.getProperty("tdb.launcher");
        return given == null ? Checkout.root().resolve("bin/tdb") : Path.of(given);
    }

    /** The command that takes qemu-user's place for an ABI. */
    public static Path standIn(Abi abi) {
        return launcher().resolveSibling(abi.qemu().replace("qemu", "tdb"));
    }

    /** {@code tdb WORDS} on a JVM tuned for short runs. */
    public static Command command(Object... words) {
        return atFullSpeed(words).env("TDB_JAVA_OPTS", QUICK_JVM);
    }

    /** {@code tdb WORDS} with the launcher's own JVM flags. */
    public static Command atFullSpeed(Object... words) {
        return Command.of(launcher(), words);
    }

    /** Runs {@code tdb run WORDS} to its end. */
    public static Result run(Object... words) {
        return command("run", words).run();
    }

    /** Waits until a tdb started with {@code -g 0} or {@code serve 0} listens, and gives its port. */
    public static int port(Running tdb) {
        return Integer.parseInt(tdb.awaitErr("Listening on port (\\d+)\n").group(1));
    }
}
