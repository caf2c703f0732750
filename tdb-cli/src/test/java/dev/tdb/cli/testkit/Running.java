package dev.tdb.cli.testkit;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** A live process. Each wait has the command's time limit; closing kills what is left, descendants included. */
public final class Running implements AutoCloseable {
    private final String name;
    private final Process process;
    private final Duration limit;
    private final Capture out;
    private final Capture err;

    Running(String name, Process process, Duration limit) {
        this.name = name;
        this.process = process;
        this.limit = limit;
        out = new Capture(process.getInputStream());
        err = new Capture(process.getErrorStream());
    }

    public long pid() {
        return process.pid();
    }

    public boolean isAlive() {
        return process.isAlive();
    }

    /** Standard output so far. */
    public String out() {
        return out.text();
    }

    /** Standard error so far. */
    public String err() {
        return err.text();
    }

    /** Writes to the standard input. */
    public void send(String text) {
        try {
            process.getOutputStream().write(text.getBytes(StandardCharsets.UTF_8));
            process.getOutputStream().flush();
        } catch (IOException e) {
            throw new UncheckedIOException(name + " no longer reads its input", e);
        }
    }

    /** Forgets the output so far, sends a line, and gives what the process prints before its next prompt. */
    public String ask(String line, String prompt) {
        out.forget();
        send(line + "\n");
        int end = awaitOut(Pattern.quote(prompt)).start();
        return out().substring(0, end);
    }

    /** Writes the rest of the standard input in the background and closes it. */
    public void feed(String text) {
        Thread writer = new Thread(() -> writeLast(text), "feed");
        writer.setDaemon(true);
        writer.start();
    }

    private void writeLast(String text) {
        try (OutputStream input = process.getOutputStream()) {
            input.write(text.getBytes(StandardCharsets.UTF_8));
        } catch (IOException e) {
            // A process need not read all of its input.
        }
    }

    /** Sends a signal by its name, such as {@code INT}. */
    public void signal(String signal) {
        Command.shell("kill -s \"$1\" \"$2\"", signal, pid()).run().checkedOut();
    }

    /** Waits for a regular expression on standard output, after whatever the previous wait matched. */
    public MatchResult awaitOut(String regex) {
        return await(out, regex);
    }

    /** As {@link #awaitOut}, on standard error. */
    public MatchResult awaitErr(String regex) {
        return await(err, regex);
    }

    private MatchResult await(Capture stream, String regex) {
        return stream.await(Pattern.compile(regex), deadline()).orElseThrow(() -> failure("did not print " + regex));
    }

    /** Waits for the end. The standard input stays as it is. */
    public Result finish() {
        long deadline = deadline();
        try {
            if (process.waitFor(limit.toNanos(), TimeUnit.NANOSECONDS)
                    && out.awaitEnd(deadline)
                    && err.awaitEnd(deadline)) {
                return new Result(process.exitValue(), out(), err());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        throw failure("did not end within " + limit.toSeconds() + " s");
    }

    private long deadline() {
        return System.nanoTime() + limit.toNanos();
    }

    private AssertionError failure(String problem) {
        return new AssertionError(name + " " + problem + "\n--- stdout\n" + out() + "--- stderr\n" + err());
    }

    @Override
    public void close() {
        List<ProcessHandle> descendants = isAlive() ? process.descendants().toList() : List.of();
        process.destroyForcibly();
        descendants.forEach(ProcessHandle::destroyForcibly);
    }
}
