package dev.tdb.cli.testkit;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/** Counts the stops that reach gdb, seen by its user or not, from gdb's own log of the packets. */
public final class StopLog implements AutoCloseable {
    private final Path file;

    public StopLog() {
        try {
            file = Files.createTempFile("packets", ".log");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The commands to give before connecting. {@code set remotelogfile} would cost a system call for each byte. */
    public String[] commands() {
        return new String[] {
            "set logging file " + file, "set logging debugredirect on", "set logging enabled on", "set debug remote 1"
        };
    }

    public long stops() {
        return count("");
    }

    public long watchpointStops() {
        return count("watch:");
    }

    @Override
    public void close() {
        Checkout.delete(file);
    }

    private long count(String text) {
        try {
            return Files.readAllLines(file, StandardCharsets.ISO_8859_1).stream()
                    .filter(line -> line.contains("Packet received: T") && line.contains(text))
                    .count();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
