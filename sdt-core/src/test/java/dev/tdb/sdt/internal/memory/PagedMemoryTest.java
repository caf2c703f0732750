package dev.tdb.sdt.internal.memory;

import static dev.tdb.sdt.internal.memory.GuestMemory.EXECUTE;
import static dev.tdb.sdt.internal.memory.GuestMemory.PAGE_SIZE;
import static dev.tdb.sdt.internal.memory.GuestMemory.READ;
import static dev.tdb.sdt.internal.memory.GuestMemory.WRITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class PagedMemoryTest implements MemoryListener {
    /** The pages of the random test lie across two page groups. */
    private static final long BASE = PageGroup.BYTES - 12 * PAGE_SIZE;

    private static final int PAGES = 24;

    private final List<Long> flushed = new ArrayList<>();
    private final PagedMemory memory = new PagedMemory(ByteOrder.BIG_ENDIAN, this);

    @Override
    public void codeChanged(long start, long end) {
        flushed.add(start);
    }

    @Override
    public void wantsTidying() {}

    private static Area zeros(long start, long length, int rights) {
        return new Area(start, start + length, rights, Backing.ZEROS, 0, "");
    }

    private static long page(int number) {
        return BASE + (long) number * PAGE_SIZE;
    }

    /** The model has the first word of each mapped page. */
    @Test
    void randomChangesSnapshotsAndForksMatchAPlainMap() {
        record Saved(MemorySnapshot snapshot, Map<Integer, Long> model) {}
        record Fork(PagedMemory memory, Map<Integer, Long> model) {}
        Random random = new Random(1);
        Map<Integer, Long> model = new HashMap<>();
        List<Saved> saved = new ArrayList<>(List.of(new Saved(memory.snapshot(), Map.of())));
        List<Fork> forks = new ArrayList<>();
        for (int step = 0; step < 30_000; step++) {
            int at = random.nextInt(PAGES);
            switch (random.nextInt(12)) {
                case 0 -> saved.add(new Saved(memory.snapshot(), Map.copyOf(model)));
                case 1 -> {
                    Saved past = saved.get(random.nextInt(saved.size()));
                    memory.restore(past.snapshot);
                    model = new HashMap<>(past.model);
                }
                case 2 -> {
                    PagedMemory child = new PagedMemory(ByteOrder.BIG_ENDIAN, this);
                    child.copyFrom(memory);
                    forks.add(new Fork(child, Map.copyOf(model)));
                }
                default -> change(random, at, model);
            }
            check(memory, model, random.nextInt(PAGES));
            if (forks.size() > 20) {
                Fork fork = forks.remove(0);
                fork.model.keySet().forEach(number -> check(fork.memory, fork.model, number));
            }
        }
    }

    private void change(Random random, int at, Map<Integer, Long> model) {
        int count = 1 + random.nextInt(Math.min(10, PAGES - at));
        int to = random.nextInt(PAGES);
        switch (random.nextInt(10)) {
            case 0 -> {
                memory.map(zeros(page(at), (long) count * PAGE_SIZE, READ | WRITE));
                for (int number = at; number < at + count; number++) {
                    model.put(number, 0L);
                }
            }
            case 1 -> {
                memory.unmap(page(at), PAGE_SIZE);
                model.remove(at);
            }
            case 2 -> {
                memory.discard(page(at), PAGE_SIZE);
                model.replace(at, 0L);
            }
            case 3 -> {
                if (to != at && model.containsKey(at)) {
                    memory.move(page(at), PAGE_SIZE, page(to));
                    model.put(to, model.remove(at));
                }
            }
            default -> {
                long value = random.nextLong();
                if (memory.arena().isOpen(page(at), page(at), 8, true)) {
                    memory.arena().setWord(page(at), true, value);
                } else {
                    assertThat(memory.slowPath().tryStore(page(at), 8, value)).isEqualTo(model.containsKey(at));
                }
                model.replace(at, value);
            }
        }
    }

    private static void check(PagedMemory memory, Map<Integer, Long> model, int number) {
        if (model.containsKey(number)) {
            assertThat(memory.load(page(number), 8)).isEqualTo(model.get(number));
        } else {
            assertThat(memory.peek(page(number), new byte[1], 0, 1)).isZero();
        }
    }

    @Test
    void untouchedPagesCostNothing() {
        memory.map(zeros(1L << 33, 1L << 40, READ | WRITE));
        memory.store(1L << 39, 8, 5);

        assertThat(memory.load(1L << 39, 8)).isEqualTo(5);
        assertThat(memory.residentBytes()).isEqualTo(PageStore.BATCH);
    }

    @Test
    void aStoreIntoAProtectedPageWritesNothing() {
        memory.map(zeros(page(0), 2 * PAGE_SIZE, READ | WRITE));
        memory.protect(page(1), PAGE_SIZE, READ);

        assertThatThrownBy(() -> memory.store(page(1) - 4, 8, -1)).hasMessage("PROTECTED 0 at 0x%x", page(1));
        assertThat(memory.load(page(1) - 4, 8)).isZero();
    }

    @Test
    void onlyAChangeToTranslatedBytesFlushesThem() {
        memory.map(zeros(page(0), PAGE_SIZE, READ | WRITE | EXECUTE));
        memory.store(page(0) + 16, 4, 1);
        memory.fetch(page(0) + 16, true);
        MemorySnapshot before = memory.snapshot();

        memory.store(page(0) + 20, 4, 2);
        memory.restore(before);
        assertThat(flushed).isEmpty();

        memory.store(page(0) + 19, 1, 3);
        assertThat(flushed).containsExactly(page(0) + 19);
    }

    @Test
    void sharedMemoryIsSeenAtEveryAddressAndItsCodeIsFlushedFromAny() {
        SharedMemory shared = new SharedMemory(Backing.ZEROS);
        memory.map(new Area(page(0), page(1), READ | WRITE, shared, 0, ""));
        memory.map(new Area(page(3), page(4), READ | EXECUTE, shared, 0, ""));
        memory.store(page(0), 4, 7);
        MemorySnapshot before = memory.snapshot();
        assertThat(memory.fetch(page(3), true)).isEqualTo(7);

        memory.store(page(0), 4, 8);
        assertThat(flushed).containsExactly(page(3));

        memory.restore(before);
        assertThat(memory.load(page(3), 4)).isEqualTo(7);
    }

    @Test
    void aSharedPageIsOpenWhereItWasUsedLastAndOutlivesThatMemory() {
        SharedMemory shared = new SharedMemory(Backing.ZEROS);
        PagedMemory other = new PagedMemory(ByteOrder.BIG_ENDIAN, this);
        memory.map(new Area(page(0), page(1), READ | WRITE, shared, 0, ""));
        memory.map(new Area(page(2), page(3), READ | WRITE, shared, 0, ""));
        other.map(new Area(page(5), page(6), READ | WRITE, shared, 0, ""));

        assertThat(memory.slowPath().prepare(page(0), page(0), 8, true)).isTrue();
        memory.arena().setWord(page(0), true, 1);
        assertThat(memory.slowPath().prepare(page(2), page(2), 8, false)).isFalse();
        assertThat(memory.load(page(2), 8)).isEqualTo(1);

        assertThat(other.slowPath().prepare(page(5), page(5), 8, true)).isTrue();
        assertThat(memory.arena().isOpen(page(0), page(0), 1, false)).isFalse();
        other.arena().setWord(page(5), true, other.arena().word(page(5), true) + 1);
        assertThat(memory.load(page(0), 8)).isEqualTo(2);

        other.retire();
        assertThat(other.arena().isOpen(page(5), page(5), 1, false)).isFalse();
        assertThat(memory.load(page(2), 8)).isEqualTo(2);
    }

    @Test
    void aSnapshotCostsThePagesWrittenAfterIt() {
        memory.map(zeros(page(0), 8 * PAGE_SIZE, READ | WRITE));
        memory.write(page(0), new byte[8 * PAGE_SIZE], 0, 8 * PAGE_SIZE);
        MemorySnapshot snapshot = memory.snapshot();
        long fresh = snapshot.bytesNotIn(null);

        memory.store(page(2), 1, 1);

        assertThat(fresh).isLessThan(PAGE_SIZE);
        assertThat(snapshot.bytesNotIn(null)).isEqualTo(fresh + PAGE_SIZE);
    }

    @Test
    void aWatchIgnoresAStoreThatLeavesItsBytesAlone() {
        memory.map(zeros(page(0), PAGE_SIZE, READ | WRITE));
        memory.watch(Map.of(new Watch(page(0) + 6, 1, false, true, false, false), () -> true));

        assertThat(memory.slowPath().tryStore(page(0), 8, 0xffff_ffff_ffff_00ffL))
                .isTrue();
        assertThat(memory.slowPath().tryStore(page(0), 8, 0x100)).isFalse();
        assertThat(memory.hasHits()).isFalse();

        memory.store(page(0), 8, 0x100);
        assertThat(memory.takeHits()).singleElement().satisfies(hit -> {
            assertThat(hit.address()).isEqualTo(page(0) + 6);
            assertThat(hit.before()).containsExactly(0);
        });
    }
}
