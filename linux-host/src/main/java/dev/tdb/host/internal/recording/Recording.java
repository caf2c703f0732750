package dev.tdb.host.internal.recording;

import dev.tdb.host.internal.Content;
import dev.tdb.host.internal.Entry;
import dev.tdb.host.internal.Host;
import dev.tdb.host.internal.HostOp;
import dev.tdb.host.internal.Journal;
import dev.tdb.host.internal.ReplayException;
import dev.tdb.host.internal.Reply;
import dev.tdb.host.internal.Request;
import dev.tdb.host.internal.Unpacker;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** A recording that is being replayed. It is read as the replay goes. */
public final class Recording implements Journal.Source {
    private final ChunkReader chunks;
    private final ReplayHost host;
    private final Setup setup;
    private final List<byte[]> contents = new ArrayList<>();
    private Unpacker items;
    private boolean exhausted;
    private OptionalInt exitCode = OptionalInt.empty();

    /**
     * What the guest wrote to standard output and error goes to those of {@code console}, the first time it gets there.
     */
    public Recording(InputStream stream, Host console) throws IOException {
        this.chunks = new ChunkReader(stream);
        this.host = new ReplayHost(console, chunks);
        Unpacker first = chunks.next();
        if (first == null) {
            throw new ReplayException("the recording was cut short before the program started");
        }
        if (first.number() != Format.SETUP) {
            throw Unpacker.damaged();
        }
        this.setup = Setup.unpack(first, chunks.version());
        this.items = first;
    }

    /** Opens a file, having checked all of it, so that damage is told before anything runs. */
    public static Recording open(Path path, Host console) throws IOException {
        if (Files.isRegularFile(path)) {
            try (ChunkReader all = new ChunkReader(Files.newInputStream(path))) {
                while (all.nextStored() != null) {
                    // Reading checks it.
                }
            }
        }
        return new Recording(Files.newInputStream(path), console);
    }

    public Setup setup() {
        return setup;
    }

    /** A journal that replays this. Closing its host closes the file. */
    public Journal journal() {
        return new Journal(host, this);
    }

    /** Checks that a replay which has ended with this code ended as the recorded run did. */
    public void checkEnd(Journal journal, int code) {
        if (journal.hasMore()) {
            throw new ReplayException("the replay diverged: the program ended before the recording did");
        }
        if (exitCode.isPresent() && exitCode.getAsInt() != code) {
            throw new ReplayException("the replay diverged: the program ended with status " + code
                    + ", not the recorded " + exitCode.getAsInt());
        }
    }

    @Override
    public @Nullable Entry next() {
        while (!exhausted && !items.hasMore()) {
            Unpacker next = nextChunk();
            exhausted = next == null;
            items = next == null ? items : next;
        }
        if (exhausted) {
            return null;
        }
        long kind = items.number();
        if (kind == Format.END) {
            exitCode = OptionalInt.of(items.integer());
            exhausted = true;
            return null;
        }
        if (kind != Format.ENTRY && kind != Format.REPEAT) {
            throw Unpacker.damaged();
        }
        HostOp op = pick(Arrays.asList(HostOp.values()));
        int check = items.integer();
        long moment = items.number();
        Reply reply = new Reply(items.number(), kind == Format.REPEAT ? pick(contents) : items.bytes());
        if (op == HostOp.CONTENT && kind == Format.ENTRY) {
            contents.add(reply.data());
        }
        return new Entry(op, check, moment, reply);
    }

    @Override
    public void reached(Entry entry, Request request) {
        host.learn(request, entry.reply());
    }

    @Override
    public @Nullable Content file(String path) {
        return host.file(path);
    }

    @Override
    public boolean isCut() {
        return exhausted && exitCode.isEmpty();
    }

    @Override
    public ReplayException ended() {
        return new ReplayException(
                isCut()
                        ? "the recording was cut short; it has been replayed up to the cut"
                        : "the replay diverged: the program goes on past the end of the recording");
    }

    private <T> T pick(List<T> choices) {
        long index = items.number();
        if (index < 0 || index >= choices.size()) {
            throw Unpacker.damaged();
        }
        return choices.get((int) index);
    }

    private @Nullable Unpacker nextChunk() {
        try {
            return chunks.next();
        } catch (IOException e) {
            throw new ReplayException("cannot read the recording: " + e.getMessage());
        }
    }
}
