package dev.tdb.cli.testkit;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;

/** A process to start. Its words may be strings, paths, numbers, or lists and arrays of those. */
public final class Command {
    static final Duration USUAL_LIMIT = Duration.ofMinutes(2);

    private final ProcessBuilder builder = new ProcessBuilder();
    private Duration limit = USUAL_LIMIT;
    private String input = "";

    /** The property {@code tdb.java} names the Java for any tdb that is started. It may run under an emulator. */
    private Command() {
        String java = System.getProperty("tdb.java");
        if (java != null) {
            builder.environment().put("JAVA_HOME", java);
            limit = USUAL_LIMIT.multipliedBy(5);
        }
    }

    public static Command of(Object... words) {
        return new Command().with(words);
    }

    /** A shell script, which sees the arguments as {@code $1}, {@code $2} and so on. */
    public static Command shell(String script, Object... arguments) {
        return of("bash", "-c", script, "bash", arguments);
    }

    /** Appends words. */
    public Command with(Object... words) {
        for (Object word : words) {
            if (word instanceof List<?> list) {
                with(list.toArray());
            } else if (word instanceof Object[] array) {
                with(Arrays.asList(array));
            } else {
                builder.command().add(word.toString());
            }
        }
        return this;
    }

    /** Runs this command through another, such as {@code nice}. */
    public Command under(Object... wrapper) {
        builder.command().addAll(0, of(wrapper).words());
        return this;
    }

    /**
     * Runs with an ordinary user's rights, and with caps on processes and processor time. Root loses its capabilities.
     */
    public Command unprivileged() {
        under("prlimit", "--nproc=8000", "--cpu=600");
        return System.getProperty("user.name").equals("root")
                ? under("setpriv", "--securebits=+noroot", "--bounding-set=-all", "--inh-caps=-all")
                : this;
    }

    public Command in(Path folder) {
        builder.directory(folder.toFile());
        return this;
    }

    public Command env(String name, Object value) {
        builder.environment().put(name, value.toString());
        return this;
    }

    public Command unset(String name) {
        builder.environment().remove(name);
        return this;
    }

    /** What {@link #run} feeds to the process. */
    public Command stdin(String text) {
        input = text;
        return this;
    }

    /** Sends standard error to standard output. */
    public Command merged() {
        builder.redirectErrorStream(true);
        return this;
    }

    public Command limit(Duration time) {
        limit = time;
        return this;
    }

    public List<String> words() {
        return List.copyOf(builder.command());
    }

    /** Runs to the end. Past the time limit the process is killed and an {@link AssertionError} thrown. */
    public Result run() {
        try (Running running = start()) {
            running.feed(input);
            return running.finish();
        }
    }

    /** Starts the process with its standard input left open. */
    public Running start() {
        try {
            return new Running(toString(), builder.start(), limit);
        } catch (IOException e) {
            throw new UncheckedIOException("cannot start " + this + " (scripts/setup installs the tools)", e);
        }
    }

    @Override
    public String toString() {
        return String.join(" ", builder.command());
    }
}
