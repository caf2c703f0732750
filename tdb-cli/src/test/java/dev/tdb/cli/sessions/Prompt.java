package dev.tdb.cli.sessions;

import dev.tdb.cli.testkit.Command;
import dev.tdb.cli.testkit.Guest;
import dev.tdb.cli.testkit.Running;
import dev.tdb.cli.testkit.Transcript;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;

/** A live gdb, to which commands are typed one at a time. It has the command {@code look}. */
final class Prompt implements AutoCloseable {
    /** How the promise begins that a gdb breaks by dying or hanging. */
    static final String ANSWERS = "gdb answers ";

    private static final String PROMPT = "<<gdb>>";
    private static final Duration LIMIT = Duration.ofSeconds(60);

    /** Arguments are left out since, in a prologue, they hold anything. */
    private static final List<String> SETTINGS = List.of(
            "set confirm off",
            "set width 0",
            "set height 0",
            "set remotetimeout 60",
            "set print frame-arguments presence",
            "set print thread-events off",
            "source " + Guest.resource("sessions/look.py"));

    private final Running gdb;

    Prompt(GdbVersion version) {
        gdb = Command.of(version.executable(), "-nx", "-q", "-iex", "set editing off", "-iex", "set prompt " + PROMPT)
                .unset("DEBUGINFOD_URLS")
                .merged()
                .limit(LIMIT)
                .unprivileged()
                .start();
        gdb.awaitOut(PROMPT);
        SETTINGS.forEach(this::ask);
    }

    String ask(String command) {
        try {
            return Transcript.withoutAdvice(gdb.ask(command, PROMPT));
        } catch (AssertionError | UncheckedIOException e) {
            throw new Difference(ANSWERS + command.split(" ", 2)[0], gdb.out());
        }
    }

    @Override
    public void close() {
        gdb.close();
    }
}
