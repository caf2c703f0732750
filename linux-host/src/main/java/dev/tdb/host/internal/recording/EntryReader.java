package dev.tdb.host.internal.recording;

import dev.tdb.host.internal.ByteStrings;
import dev.tdb.host.internal.Entry;
import dev.tdb.host.internal.FileId;
import dev.tdb.host.internal.HostOp;
import dev.tdb.host.internal.Journal;
import dev.tdb.host.internal.PageVersion;
import dev.tdb.host.internal.ReplayException;
import dev.tdb.host.internal.Reply;
import dev.tdb.host.internal.Unpacker;
import dev.tdb.sdt.internal.memory.GuestMemory;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Turns the items of a recording into entries, and can go back to those that it has passed. */
final class EntryReader {
    /** The start of a chunk, how many items and entries came before it, and the moment of the last. */
    private record Mark(ChunkReader.Place place, long items, long entries, long moment) {}

    private final ChunkReader chunks;
    private final Setup setup;
    private final List<byte[]> contents = new ArrayList<>();
    /** The operations by their numbers here. A question that this tdb does not know has none. */
    private final List<Optional<HostOp>> ops = new ArrayList<>();

    /** By how many entries came before. */
    private final NavigableMap<Long, Mark> marks = new TreeMap<>();

    private Unpacker items;
    private long itemCount;
    private long entryCount;
    private long moment;

    /** What the items up to this count define is known already. */
    private long itemsSeen;

    private boolean exhausted;
    private boolean cut;
    private OptionalInt exitCode = OptionalInt.empty();

    EntryReader(ChunkReader chunks) throws IOException {
        this.chunks = chunks;
        marks.put(0L, new Mark(chunks.place(), 0, 0, 0));
        Unpacker first = chunks.next();
        if (first == null) {
            throw new ReplayException("the recording was cut short before the program started");
        }
        this.setup = Setup.unpack(setupFields(first, chunks.version()), chunks.version());
        this.items = first;
        if (chunks.version() == 1) {
            for (HostOp op : HostOp.values()) {
                ops.add(Optional.of(op));
            }
        }
    }

    static ReplayException unreadable(IOException cause) {
        return new ReplayException("cannot read the recording: " + cause.getMessage());
    }

    Setup setup() {
        return setup;
    }

    /** Empty until the end has been read. */
    OptionalInt exitCode() {
        return exitCode;
    }

    /** Whether the file has been found to stop before the program's end. */
    boolean isCut() {
        return cut;
    }

    /** The next entry, or null after the last. The learner gets each version of a page on the way, once. */
    @Nullable
    Entry next(@Nullable Journal learner) {
        for (Item item = nextItem(); item != null; item = nextItem()) {
            boolean fresh = ++itemCount > itemsSeen;
            itemsSeen = Math.max(itemsSeen, itemCount);
            if (item.is(Format.ENTRY) || item.is(Format.REPEAT)) {
                moment = (chunks.version() == 1 ? 0 : moment) + item.number(2);
                Optional<HostOp> op = pick(ops, item.number(0));
                if (op.isPresent()) {
                    entryCount++;
                    return entry(op.get(), item, fresh);
                }
            } else if (item.is(Format.END)) {
                exitCode = OptionalInt.of((int) item.number(0));
                exhausted = true;
            } else if (fresh) {
                define(item, learner);
            }
        }
        return null;
    }

    /** Goes to an entry at or shortly before one that has been read, and returns how many come before it. */
    long rewind(long position) {
        Mark mark = Objects.requireNonNull(marks.floorEntry(position)).getValue();
        chunks.goTo(mark.place());
        itemCount = mark.items();
        entryCount = mark.entries();
        moment = mark.moment();
        exhausted = false;
        Unpacker first = nextChunk();
        if (first == null) {
            throw new ReplayException("the recording has become shorter while it was replayed");
        }
        if (mark.place().ordinal() == 0) {
            Setup.unpack(setupFields(first, chunks.version()), chunks.version());
        }
        items = first;
        return entryCount;
    }

    private void define(Item item, @Nullable Journal learner) {
        if (item.is(Format.NAME)) {
            ops.add(named(ByteStrings.of(item.data()), item.number(0) != 0));
        } else if (!item.is(Format.PAGE) || item.data().length > GuestMemory.PAGE_SIZE) {
            throw Unpacker.damaged();
        } else if (learner != null) {
            FileId file = new FileId(item.number(0), item.number(1));
            learner.learn(new PageVersion(file, item.number(2), item.number(3), item.data()));
        }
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
            ChunkReader.Place place = chunks.place();
            Unpacker next = nextChunk();
            if (next == null) {
                exhausted = true;
                cut = true;
            } else {
                items = next;
                marks.putIfAbsent(entryCount, new Mark(place, itemCount, entryCount, moment));
            }
        }
        if (exhausted) {
            return null;
        }
        return chunks.version() == 1 ? Item.readOfFormatOne(items) : Item.read(items);
    }

    private Entry entry(HostOp op, Item item, boolean fresh) {
        byte[] data = item.is(Format.REPEAT) ? pick(contents, item.number(4)) : item.data();
        if (fresh && op == HostOp.CONTENT && item.is(Format.ENTRY)) {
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
            throw unreadable(e);
        }
    }
}
