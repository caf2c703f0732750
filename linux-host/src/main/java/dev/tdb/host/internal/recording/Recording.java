package dev.tdb.host.internal.recording;

import dev.tdb.host.internal.ByteStrings;
import dev.tdb.host.internal.Content;
import dev.tdb.host.internal.Entry;
import dev.tdb.host.internal.FileId;
import dev.tdb.host.internal.Host;
import dev.tdb.host.internal.HostOp;
import dev.tdb.host.internal.Journal;
import dev.tdb.host.internal.PageVersion;
import dev.tdb.host.internal.ReplayException;
import dev.tdb.host.internal.Reply;
import dev.tdb.host.internal.Request;
import dev.tdb.host.internal.Unpacker;
import dev.tdb.sdt.internal.memory.GuestMemory;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** A recording that is being replayed. It is read as the replay goes. */
public final class Recording implements Journal.Source {
    private final ChunkReader chunks;
    private final ReplayHost host;
    private final Setup setup;
    private final List<byte[]> contents = new ArrayList<>();
    /** The operations by their numbers here. A question that this tdb does not know has none. */
    private final List<Optional<HostOp>> ops = new ArrayList<>();

    private final Journal journal;
    private Unpacker items;
    private long moment;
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
        this.setup = Setup.unpack(setupFields(first, chunks.version()), chunks.version());
        this.items = first;
        this.journal = new Journal(host, this);
        if (chunks.version() == 1) {
            for (HostOp op : HostOp.values()) {
                ops.add(Optional.of(op));
            }
        }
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

    /** The journal that replays this. Closing its host closes the file. */
    public Journal journal() {
        return journal;
    }

    /** Checks that a replay which has ended with this code ended as the recorded run did. */
    public void checkEnd(int code) {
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
        for (Item item = nextItem(); item != null; item = nextItem()) {
            if (item.is(Format.ENTRY) || item.is(Format.REPEAT)) {
                moment = (isStrict() ? 0 : moment) + item.number(2);
                Optional<HostOp> op = pick(ops, item.number(0));
                if (op.isPresent()) {
                    return entry(op.get(), item);
                }
            } else if (item.is(Format.NAME)) {
                ops.add(named(ByteStrings.of(item.data()), item.number(0) != 0));
            } else if (item.is(Format.PAGE) && item.data().length <= GuestMemory.PAGE_SIZE) {
                FileId file = new FileId(item.number(0), item.number(1));
                journal.learn(new PageVersion(file, item.number(2), item.number(3), item.data()));
            } else if (item.is(Format.END)) {
                exitCode = OptionalInt.of((int) item.number(0));
                exhausted = true;
            } else {
                throw Unpacker.damaged();
            }
        }
        return null;
    }

    @Override
    public boolean isStrict() {
        return chunks.version() == 1;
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

    private static Unpacker setupFields(Unpacker first, int format) {
        Item item = format == 1 ? null : Item.read(first);
        if (item == null ? first.number() != Format.SETUP : !item.is(Format.SETUP)) {
            throw Unpacker.damaged();
        }
        return item == null ? first : new Unpacker(item.data());
    }

    private @Nullable Item nextItem() {
        while (!exhausted && !items.hasMore()) {
            Unpacker next = nextChunk();
            exhausted = next == null;
            items = next == null ? items : next;
        }
        if (exhausted) {
            return null;
        }
        return chunks.version() == 1 ? Item.readOfFormatOne(items) : Item.read(items);
    }

    private Entry entry(HostOp op, Item item) {
        byte[] data = item.is(Format.REPEAT) ? pick(contents, item.number(4)) : item.data();
        if (op == HostOp.CONTENT && item.is(Format.ENTRY)) {
            contents.add(data);
        }
        return new Entry(op, (int) item.number(1), moment, new Reply(item.number(3), data));
    }

    private static Optional<HostOp> named(String name, boolean question) {
        for (HostOp op : HostOp.values()) {
            if (op.name().equals(name)) {
                return Optional.of(op);
            }
        }
        if (!question) {
            throw new ReplayException("the recording holds " + ByteStrings.quote(name) + ", which this tdb cannot do");
        }
        return Optional.empty();
    }

    private static <T> T pick(List<T> choices, long index) {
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
