package dev.tdb.host.internal;

import static dev.tdb.sdt.internal.memory.GuestMemory.PAGE_SIZE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tdb.host.internal.recording.Overrides;
import dev.tdb.host.internal.recording.Recording;
import dev.tdb.host.internal.recording.RecordingWriter;
import dev.tdb.host.internal.recording.Setup;
import dev.tdb.sdt.internal.memory.Area;
import dev.tdb.sdt.internal.memory.GuestMemory;
import dev.tdb.sdt.internal.memory.MemoryListener;
import dev.tdb.sdt.internal.memory.MemorySnapshot;
import dev.tdb.sdt.internal.memory.PagedMemory;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** A random guest uses mappings of one file, while another process writes to it and a debugger looks and goes back. */
class PageCacheTest {
    private static final FileId FILE = new FileId(1, 2);
    private static final int PAGES = 40;
    private static final int SIZE = PAGES * PAGE_SIZE;
    private static final int STEPS = 300;
    private static final long SHARED = 1 << 20;
    private static final long PRIVATE = 2 << 20;

    private static final class OneFile implements Host {
        final byte[] bytes = new byte[SIZE];
        boolean full;
        private final Doorbell doorbell = new Doorbell();

        @Override
        public Reply perform(Request request) {
            if (request.op() == HostOp.READ_PAGE) {
                return Reply.of(Arrays.copyOfRange(bytes, request.integer(1), request.integer(1) + PAGE_SIZE));
            }
            if (request.op() == HostOp.OBSERVE) {
                return Reply.of(request.number(0));
            }
            if (request.op() == HostOp.STORE && full) {
                throw Errno.ENOSPC.exception();
            }
            if (request.op() == HostOp.STORE) {
                Stores stores = new Stores(request.number(1), request.data());
                for (int at = 0; at < stores.words() * Long.BYTES; at++) {
                    if (stores.has(at)) {
                        bytes[request.integer(1) + at] = request.data()[at];
                    }
                }
            }
            if (request.op() == HostOp.WRITE_AT) {
                bytes[request.integer(1)] = request.data()[0];
            }
            return Reply.DONE;
        }

        @Override
        public Doorbell doorbell() {
            return doorbell;
        }

        @Override
        public void close() {}
    }

    private record Checkpoint(int time, long position, MemorySnapshot memory, PageCache.Saved pages) {}

    /** Plays the kernel. The guest writes only bytes at even offsets, and the other process only those at odd ones. */
    private static final class Run implements MemoryListener {
        final Journal journal;
        final Outside outside;
        final PagedMemory memory = new PagedMemory(ByteOrder.BIG_ENDIAN, this);
        final List<Checkpoint> checkpoints = new ArrayList<>();
        final Map<Integer, Long> loaded;
        final byte[] written = new byte[SIZE];
        final long seed;
        int time;
        int frontier;

        Run(Journal journal, long seed, Map<Integer, Long> loaded) {
            this.journal = journal;
            this.outside = new Outside(journal);
            this.seed = seed;
            this.loaded = loaded;
            journal.setMoments(() -> time);
        }

        @Override
        public void codeChanged(long start, long end) {}

        @Override
        public void wantsTidying() {}

        boolean isLive() {
            return !journal.isReplaying() && time >= frontier;
        }

        void step() {
            while (true) {
                outside.pages().setLive(isLive());
                Arrival arrival = isLive() || journal.isReplaying() ? outside.arrival(time) : null;
                if (arrival == null) {
                    break;
                }
                outside.pages().arrived(arrival.readiness());
            }
            Random guest = new Random(new Random(seed * STEPS + time++).nextLong());
            int offset = guest.nextInt(4) * 9 * PAGE_SIZE + 2 * guest.nextInt(4);
            long base = guest.nextBoolean() ? SHARED : PRIVATE;
            int kind = guest.nextInt(20);
            if (memory.areaAt(base) == null) {
                map(base, guest.nextInt(3) == 0 || base == PRIVATE);
            } else if (kind == 0) {
                memory.unmap(SHARED, PRIVATE);
                outside.pages().release(FILE);
            } else if (kind < 3) {
                outside.pages().changing(FILE, 0, offset, offset + 1);
                outside.handles().writeAt(0, offset, new byte[] {(byte) time});
                written[offset] = time > frontier ? (byte) time : written[offset];
            } else if (kind < 5) {
                outside.handles().size(0);
            } else if (kind < 10) {
                memory.store(base + offset, 1, time);
                written[offset] = base == SHARED && time > frontier ? (byte) time : written[offset];
            } else {
                long value = memory.load(base + (offset & -8), 8);
                assertThat(loaded.computeIfAbsent(time, first -> value))
                        .as("seed %d, time %d", seed, time)
                        .isEqualTo(value);
            }
            outside.pages().settle();
            frontier = Math.max(frontier, time);
        }

        /** Does at random what the guest must not be able to tell. */
        void debug(Random random) {
            switch (random.nextInt(12)) {
                case 0 -> outside.pages().pause(isLive());
                case 1, 2 ->
                    memory.peek(
                            (random.nextBoolean() ? SHARED : PRIVATE) + random.nextInt(4) * 9L * PAGE_SIZE,
                            new byte[1],
                            0,
                            1);
                case 3 ->
                    checkpoints.add(new Checkpoint(
                            time,
                            journal.position(),
                            memory.snapshot(),
                            outside.pages().save()));
                case 4 -> {
                    if (!checkpoints.isEmpty() && random.nextInt(3) == 0) {
                        restore(checkpoints.get(
                                checkpoints.size() - 1 - random.nextInt(Math.min(checkpoints.size(), 6))));
                    }
                }
                default -> {}
            }
        }

        void restore(Checkpoint checkpoint) {
            time = checkpoint.time;
            journal.seek(checkpoint.position);
            memory.restore(checkpoint.memory);
            outside.pages().restore(checkpoint.pages);
        }

        private void map(long base, boolean wanted) {
            if (wanted) {
                int rights = GuestMemory.READ | GuestMemory.WRITE;
                memory.map(new Area(
                        base, base + SIZE, rights, outside.pages().map(FILE, 0, "", 0, SIZE, base == SHARED), 0, ""));
            }
        }
    }

    @Test
    void theGuestReadsTheSameInEveryPastAndNobodyLosesAWrite() throws IOException {
        for (long seed = 0; seed < 40; seed++) {
            Random random = new Random(seed);
            OneFile host = new OneFile();
            Setup setup = new Setup(
                    List.of("prog"), List.of(), "", "", OptionalLong.empty(), 0, Optional.empty(), 2, Overrides.NONE);
            RecordingWriter writer = new RecordingWriter(setup, new Doorbell(), complaint -> {});
            Run first = new Run(new Journal(host), seed, new HashMap<>());
            first.journal.setSink(writer);
            boolean history = seed % 3 != 0;
            first.journal.setKeeping(history);
            byte[] expected = first.written;
            while (first.time < STEPS) {
                int foreign = random.nextInt(4) * 9 * PAGE_SIZE + 2 * random.nextInt(4) + 1;
                host.bytes[foreign] = expected[foreign] = (byte) random.nextInt();
                if (random.nextInt(30) == 0) {
                    host.doorbell().ringReady();
                }
                if (history) {
                    first.debug(random);
                }
                first.step();
            }
            first.outside.pages().release(FILE);
            first.outside.close();
            assertThat(Arrays.mismatch(host.bytes, expected))
                    .as("seed %d", seed)
                    .isEqualTo(-1);

            ByteArrayOutputStream file = new ByteArrayOutputStream();
            writer.start(file);
            writer.finish(OptionalInt.of(0));
            for (boolean debugged : List.of(false, true)) {
                Recording recording = new Recording(new ByteArrayInputStream(file.toByteArray()), new OneFile());
                Run again = new Run(recording.journal(), seed, first.loaded);
                again.journal.setKeeping(debugged);
                while (again.time < STEPS) {
                    if (debugged) {
                        again.debug(random);
                    }
                    again.step();
                }
            }
        }
    }

    @Test
    void theGuestHearsOfStoresThatAFullDiskRefuses() {
        OneFile host = new OneFile();
        host.full = true;
        Run run = new Run(new Journal(host), 0, Map.of());
        run.outside.pages().setLive(true);
        run.map(SHARED, true);
        CachedFile file = Objects.requireNonNull(
                CachedFile.behind(run.memory.areas().getFirst().backing()));
        run.memory.store(SHARED, 1, 1);
        assertThat(List.of(file.takeRefusal(), file.takeRefusal())).containsExactly(true, false);

        run.memory.store(SHARED, 1, 2);
        run.outside.pages().arrived(false);
        assertThatThrownBy(() -> run.memory.load(SHARED + PAGE_SIZE, 1)).hasMessageStartingWith("NO_BACKING");
        run.outside.close();
    }

    @Test
    void storesNameExactlyTheBytesThatChangedWithinTheFile() {
        Random random = new Random(1);
        for (int trial = 0; trial < 500; trial++) {
            byte[] before = new byte[64];
            byte[] after = new byte[64];
            for (int change = random.nextInt(20); change > 0; change--) {
                after[random.nextInt(64)] = (byte) (1 << random.nextInt(8));
            }
            int length = 1 + random.nextInt(64);
            Stores stores = Stores.between(before, after, length, 0);
            byte[] file = new byte[64];
            for (int at = 0; stores != null && at < stores.words() * Long.BYTES; at++) {
                long masked = stores.word(at / 8) | ~stores.mask(at / 8);
                assertThat((byte) (masked >> 8 * (at % 8))).isEqualTo(stores.has(at) ? stores.packed()[at] : (byte) -1);
                file[(int) stores.offset() + at] = stores.has(at) ? stores.packed()[at] : 0;
            }
            assertThat(file).isEqualTo(Arrays.copyOf(Arrays.copyOf(after, length), 64));
        }
    }
}
