package dev.tdb.host.internal.recording;

import dev.tdb.host.internal.ByteStrings;
import dev.tdb.host.internal.Doorbell;
import dev.tdb.host.internal.Entry;
import dev.tdb.host.internal.HostOp;
import dev.tdb.host.internal.Journal;
import dev.tdb.host.internal.Packer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Consumer;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;

/** Writes a journal to a file as it grows. A thread of its own compresses, so the guest pays only for a queue. */
public final class RecordingWriter implements Journal.Sink {
    private static final int CHUNK_TARGET = 1 << 20;
    /** The guest waits when the writer is this far behind. */
    private static final int MAX_BACKLOG = 32 << 20;

    private static final int ENTRY_OVERHEAD = 64;
    /** Entries gather this long between writes, which is what a kill can lose. */
    private static final long GATHER_MILLIS = 2;
    /** A silent guest is made to log an arrival this often, so that a cut replay knows how far it got. */
    private static final long HEARTBEAT_MILLIS = 250;

    private final Setup setup;
    private final Doorbell doorbell;
    private final Consumer<String> complaints;
    private final Map<ByteBuffer, Integer> contents = new HashMap<>();
    private final Thread thread = new Thread(this::writeAll, "tdb-recorder");
    private List<Entry> queue = new ArrayList<>();
    private long backlog;
    private boolean started;
    private boolean closed;
    private boolean failed;
    private OptionalInt exitCode = OptionalInt.empty();
    private OutputStream file = OutputStream.nullOutputStream();
    private int chunks;

    /** Entries are only held until {@link #open}. A complaint says why the recording has stopped. */
    public RecordingWriter(Setup setup, Doorbell doorbell, Consumer<String> complaints) {
        this.setup = setup;
        this.doorbell = doorbell;
        this.complaints = complaints;
    }

    /** Makes the file, private to its owner, and starts writing. */
    public void open(Path path) throws IOException {
        Set<PosixFilePermission> owner = PosixFilePermissions.fromString("rw-------");
        if (Files.isRegularFile(path)) {
            try (InputStream old = Files.newInputStream(path)) {
                if (ByteStrings.of(old.readNBytes(4)).equals("\177ELF")) {
                    throw new IOException("it is a program, which would be overwritten");
                }
            }
            Files.setPosixFilePermissions(path, owner);
        }
        Set<OpenOption> options =
                Set.of(StandardOpenOption.WRITE, StandardOpenOption.CREATE, StandardOpenOption.TRUNCATE_EXISTING);
        start(Channels.newOutputStream(FileChannel.open(path, options, PosixFilePermissions.asFileAttribute(owner))));
    }

    /** Starts writing to a stream, which is closed at the end. */
    public synchronized void start(OutputStream stream) throws IOException {
        file = stream;
        file.write(Format.fileHeader());
        started = true;
        thread.setDaemon(true);
        thread.start();
    }

    @Override
    public synchronized void accept(Entry entry) {
        if (closed) {
            return;
        }
        queue.add(entry);
        backlog += ENTRY_OVERHEAD + entry.reply().data().length;
        if (queue.size() == 1) {
            notifyAll();
        }
        while (backlog > MAX_BACKLOG && started && !closed) {
            pause(HEARTBEAT_MILLIS);
        }
    }

    @Override
    public void abandon() {
        complaints.accept("the past was changed, so the recording ends here");
        finish(OptionalInt.empty());
    }

    /** Writes what is left, with the exit code if the program has ended, and returns whether all was written. */
    public boolean finish(OptionalInt code) {
        synchronized (this) {
            exitCode = closed ? exitCode : code;
            closed = true;
            notifyAll();
        }
        try {
            thread.join();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        return !failed;
    }

    private void writeAll() {
        Deflater deflater = new Deflater(Deflater.BEST_SPEED, true);
        try (OutputStream out = file) {
            Packer items = new Packer().number(Format.SETUP);
            setup.pack(items);
            for (List<Entry> batch = take(); !batch.isEmpty(); batch = take()) {
                for (Entry entry : batch) {
                    pack(entry, items);
                    items = items.size() < CHUNK_TARGET ? items : write(out, items, deflater);
                }
                items = write(out, items, deflater);
                Thread.sleep(GATHER_MILLIS);
            }
            write(out, exitCode.isPresent() ? items.number(Format.END).number(exitCode.getAsInt()) : items, deflater);
        } catch (IOException | InterruptedException | NoSuchAlgorithmException e) {
            fail();
            complaints.accept("cannot write the recording, which ends here: " + e.getMessage());
        } finally {
            deflater.end();
        }
    }

    /** The entries that have gathered; none only at the end. */
    private List<Entry> take() {
        while (true) {
            synchronized (this) {
                if (queue.isEmpty() && !closed) {
                    pause(HEARTBEAT_MILLIS);
                }
                if (!queue.isEmpty() || closed) {
                    List<Entry> batch = queue;
                    queue = new ArrayList<>();
                    backlog = 0;
                    notifyAll();
                    return batch;
                }
            }
            doorbell.ringIdly();
        }
    }

    private void pack(Entry entry, Packer items) throws NoSuchAlgorithmException {
        byte[] data = entry.reply().data();
        Integer earlier = entry.op() != HostOp.CONTENT
                ? null
                : contents.putIfAbsent(
                        ByteBuffer.wrap(MessageDigest.getInstance("SHA-256").digest(data)), contents.size());
        items.number(earlier == null ? Format.ENTRY : Format.REPEAT)
                .number(entry.op().ordinal());
        items.number(entry.check()).number(entry.moment()).number(entry.reply().value());
        if (earlier == null) {
            items.bytes(data);
        } else {
            items.number(earlier);
        }
    }

    /** Writes a chunk unless it would be empty, and returns a packer for the next. */
    private Packer write(OutputStream out, Packer items, Deflater deflater) throws IOException {
        if (items.size() == 0) {
            return items;
        }
        ByteArrayOutputStream compressed = new ByteArrayOutputStream();
        deflater.reset();
        try (OutputStream deflating = new DeflaterOutputStream(compressed, deflater, 1 << 16)) {
            deflating.write(items.toBytes());
        }
        byte[] stored = compressed.toByteArray();
        if (Math.max(items.size(), stored.length) > Format.MAX_CHUNK) {
            throw new IOException("one event is larger than " + (Format.MAX_CHUNK >> 20) + " MiB");
        }
        out.write(Format.chunkHeader(chunks++, items.size(), stored.length, Format.checksum(stored, stored.length)));
        out.write(stored);
        return new Packer();
    }

    private synchronized void fail() {
        failed = true;
        closed = true;
        queue.clear();
        notifyAll();
    }

    /** The caller holds the monitor, and looks again at what it waits for. */
    @SuppressWarnings("WaitNotInLoop")
    private void pause(long millis) {
        try {
            wait(millis);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            closed = true;
        }
    }
}
