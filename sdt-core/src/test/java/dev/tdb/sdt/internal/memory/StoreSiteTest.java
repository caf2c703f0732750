package dev.tdb.sdt.internal.memory;

import static dev.tdb.sdt.internal.memory.GuestMemory.PAGE_SIZE;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteOrder;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Random;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A site declines just the stores that are hits when the instruction runs alone, and makes the others. */
class StoreSiteTest implements MemoryListener {
    /** The bytes in play lie across two pages. */
    private static final long BASE = 9L * PAGE_SIZE - 32;

    private static final int BYTES = 64;

    @Override
    public void codeChanged(long start, long end) {}

    @Override
    public void wantsTidying() {}

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void agreesWithStoresMadeAlone(boolean bigEndian) {
        ByteOrder order = bigEndian ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
        PagedMemory reference = memory(order);
        PagedMemory subject = memory(order);
        StoreSite[] sites = IntStream.range(0, 4)
                .mapToObj(log -> subject.slowPath().newStoreSite(1 << log))
                .toArray(StoreSite[]::new);
        Random random = new Random(1);
        int hits = 0;
        for (int step = 0; step < 40_000; step++) {
            if (step % 200 == 0) {
                reference.watch(watches(reference, new Random(step * 7919L)));
                subject.watch(watches(subject, new Random(step * 7919L)));
            }
            int log = random.nextInt(sites.length);
            int size = 1 << log;
            long address = BASE + (random.nextInt(BYTES) & -size);
            long value = random.nextLong() & random.nextLong() & 0x0101_0101_0101_0101L;
            byte[] before = bytes(reference);
            reference.store(address, size, value);
            boolean hit = !reference.takeHits().isEmpty();

            assertThat(sites[log].tryStore(address, value)).as("step " + step).isEqualTo(!hit);
            assertThat(bytes(subject)).as("step " + step).isEqualTo(hit ? before : bytes(reference));
            if (hit) {
                subject.poke(BASE, bytes(reference), 0, BYTES);
                hits++;
            }
        }
        assertThat(hits).isBetween(1000, 30_000);
    }

    private PagedMemory memory(ByteOrder order) {
        PagedMemory memory = new PagedMemory(order, this);
        int rights = GuestMemory.READ | GuestMemory.WRITE;
        memory.map(new Area(8L * PAGE_SIZE, 10L * PAGE_SIZE, rights, Backing.ZEROS, 0, ""));
        return memory;
    }

    /** Each condition looks at the first watched byte, and so depends on which side of the store it sees. */
    private static Map<Watch, BooleanSupplier> watches(PagedMemory memory, Random random) {
        Map<Watch, BooleanSupplier> watches = new LinkedHashMap<>();
        for (int count = 1 + random.nextInt(4); count > 0; count--) {
            int offset = random.nextInt(BYTES);
            boolean access = random.nextInt(8) == 0;
            Watch watch = new Watch(BASE + offset, 1 + random.nextInt(24), access, true, access, random.nextBoolean());
            watches.put(watch, () -> bytes(memory)[offset] != 0);
        }
        return watches;
    }

    private static byte[] bytes(PagedMemory memory) {
        byte[] bytes = new byte[BYTES];
        memory.peek(BASE, bytes, 0, BYTES);
        return bytes;
    }
}
