package dev.tdb.cli.testkit;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Collects an output stream of a process as it comes. Deadlines are values of {@link System#nanoTime}. */
final class Capture {
    /** A runaway process is drained past this point, but not stored. */
    private static final int LIMIT = 64 << 20;

    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    private boolean ended;
    private int matched;

    Capture(InputStream stream) {
        Thread reader = new Thread(() -> drain(stream), "capture");
        reader.setDaemon(true);
        reader.start();
    }

    private void drain(InputStream stream) {
        byte[] buffer = new byte[1 << 14];
        try (stream) {
            for (int count = stream.read(buffer); count >= 0; count = stream.read(buffer)) {
                append(buffer, count);
            }
        } catch (IOException e) {
            // Killing a process closes its streams; what came before is all there is.
        } finally {
            end();
        }
    }

    private synchronized void append(byte[] buffer, int count) {
        if (bytes.size() < LIMIT) {
            bytes.write(buffer, 0, count);
        }
        notifyAll();
    }

    private synchronized void end() {
        ended = true;
        notifyAll();
    }

    synchronized String text() {
        return bytes.toString(StandardCharsets.UTF_8);
    }

    /** The next match after the last one found, unless the stream ends or the deadline passes first. */
    synchronized Optional<MatchResult> await(Pattern pattern, long deadline) {
        do {
            Matcher matcher = pattern.matcher(text());
            if (matcher.find(matched)) {
                matched = matcher.end();
                return Optional.of(matcher.toMatchResult());
            }
        } while (waitForMore(deadline));
        return Optional.empty();
    }

    /** Drops the text so far, so that a long conversation does not search ever more of it. */
    synchronized void forget() {
        bytes.reset();
        matched = 0;
    }

    synchronized boolean awaitEnd(long deadline) {
        while (waitForMore(deadline)) {
            // Only the end matters.
        }
        return ended;
    }

    private boolean waitForMore(long deadline) {
        long left = deadline - System.nanoTime();
        if (ended || left <= 0) {
            return false;
        }
        try {
            TimeUnit.NANOSECONDS.timedWait(this, left);
            return true;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
        }
    }
}
