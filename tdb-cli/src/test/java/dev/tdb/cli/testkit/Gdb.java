package dev.tdb.cli.testkit;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A batch session of real gdb against {@code tdb run -g 0}. A command that fails does not end the session. */
public final class Gdb {
    /** The command that loads tdb's Python file, as {@code tdb debug} does. */
    public static final String SOURCE_PYTHON_FILE =
            "source " + Checkout.root().resolve("tdb-cli/src/main/resources/dev/tdb/cli/tdb-gdb.py");

    private final Path program;
    private final List<Object> options = new ArrayList<>();
    private final List<Object> arguments = new ArrayList<>();
    private final List<String> preamble = new ArrayList<>();
    private String input = "";
    private Duration limit = Command.USUAL_LIMIT;
    private boolean fullSpeed;
    private Runnable whenListening = () -> {};
    private @Nullable Abi qemuAbi;

    private Gdb(Path program) {
        this.program = program;
    }

    public static Gdb debug(Path program) {
        return new Gdb(program);
    }

    /** Options of {@code tdb run}. */
    public Gdb options(Object... words) {
        options.add(words);
        return this;
    }

    /** The guest's arguments. */
    public Gdb arguments(Object... words) {
        arguments.add(words);
        return this;
    }

    /** The guest's standard input. */
    public Gdb stdin(String text) {
        input = text;
        return this;
    }

    /** Commands for gdb before it connects. */
    public Gdb before(String... commands) {
        preamble.addAll(List.of(commands));
        return this;
    }

    /** Starts tdb with the launcher's own JVM flags. */
    public Gdb atFullSpeed() {
        fullSpeed = true;
        return this;
    }

    /** Something to do once tdb listens, before gdb is started. */
    public Gdb whenListening(Runnable task) {
        whenListening = task;
        return this;
    }

    public Gdb limit(Duration time) {
        limit = time;
        return this;
    }

    /** Debugs the program under qemu-user's stub in place of tdb, whose options then play no part. */
    public Gdb onQemu(Abi abi) {
        qemuAbi = abi;
        return this;
    }

    /** Connects, runs the commands, kills the guest if it is still there, and waits for tdb to end. */
    public Transcript run(String... commands) {
        int port = qemuAbi == null ? 0 : Qemu.freePort();
        try (Running tdb = stub(port).limit(limit).start()) {
            tdb.feed(input);
            Command gdb = command(program).limit(limit);
            if (qemuAbi != null) {
                gdb.with("-ex", "set sysroot " + Qemu.sysroot(qemuAbi));
            }
            preamble.forEach(command -> gdb.with(script(command)));
            gdb.with("-ex", "target remote 127.0.0.1:" + (port == 0 ? Tdb.port(tdb) : port));
            whenListening.run();
            for (String command : commands) {
                gdb.with("-ex", "echo " + Transcript.SEPARATOR, script(command));
            }
            gdb.with("-ex", "echo " + Transcript.SEPARATOR, "-ex", "kill");
            String output = gdb.run().out();
            try {
                return Transcript.of(List.of(commands), output, tdb.finish());
            } catch (AssertionError e) {
                throw new AssertionError(e.getMessage() + "--- gdb\n" + output, e);
            }
        }
    }

    private Command stub(int port) {
        if (qemuAbi != null) {
            return Qemu.command(qemuAbi, "-g", port, program, arguments);
        }
        Object[] words = {"run", "-g", port, options, program, arguments};
        return fullSpeed ? Tdb.atFullSpeed(words) : Tdb.command(words);
    }

    /** {@code gdb -batch WORDS} with no start-up files and its errors merged into its output, for other set-ups. */
    public static Command command(Object... words) {
        return Command.of("gdb-multiarch", "-nx", "-batch", "-iex", "set remotetimeout 60", words)
                .unset("DEBUGINFOD_URLS")
                .merged();
    }

    /** The words that make gdb run the commands in turn. One of several lines, as {@code commands} is, may be given. */
    public static List<String> script(String... commands) {
        List<String> words = new ArrayList<>();
        for (String command : commands) {
            if (command.contains("\n")) {
                Path file = Guest.ofText("script.gdb", command + "\n").sources().get(0);
                words.addAll(List.of("-x", file.toString()));
            } else {
                words.addAll(List.of("-ex", command));
            }
        }
        return words;
    }
}
