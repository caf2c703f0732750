package dev.tdb.sdt.internal.memory;

import dev.tdb.sdt.internal.memory.PageWatches.Armed;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The slow path of one store in compiled code. On a watched page it remembers the <em>stretch</em> around its last
 * address in which every store touches the same watch, or none, so that the next one costs a few instructions.
 */
public final class StoreSite {
    private final SlowPath slowPath;
    private final PageStore store;
    private final boolean bigEndian;

    /** The stretch is good while the pages have this version. */
    private long version = -1;

    private long start;
    private long end;

    /** That of the watch which the stretch touches, if there is one. */
    private @Nullable BooleanSupplier condition;

    /** The bits of a store that lie in that watch, least significant byte first. */
    private long watchedBits;

    private boolean judgeBefore;

    StoreSite(SlowPath slowPath, PageStore store, boolean bigEndian) {
        this.slowPath = slowPath;
        this.store = store;
        this.bigEndian = bigEndian;
    }

    /** As {@link SlowPath#tryStore}, always with the same size. It changes the aligned word around the address. */
    public boolean tryStore(long address, int size, long value) {
        if (version != store.version || address < start || address >= end || (address & (size - 1)) != 0) {
            return tryElsewhere(address, size, value);
        }
        Arena arena = store.arena;
        int shift = (int) address * Byte.SIZE;
        int unused = -size * Byte.SIZE;
        long before = arena.word(address, false);
        long bytes = bigEndian ? Long.reverseBytes(value << unused) : value;
        long changes = (before >>> shift ^ bytes) & -1L >>> unused;
        long after = before ^ changes << shift;
        BooleanSupplier test = (changes & watchedBits) == 0 ? null : condition;
        if (test != null && judgeBefore && test.getAsBoolean()) {
            return false;
        }
        arena.setWord(address, false, after);
        if (test != null && !judgeBefore && test.getAsBoolean()) {
            arena.setWord(address, false, before);
            return false;
        }
        return true;
    }

    private boolean tryElsewhere(long address, int size, long value) {
        if (!slowPath.tryStore(address, size, value)) {
            return false;
        }
        Page page = store.recent(address);
        PageWatches watches = page == null ? null : page.watches;
        if (page != null && watches != null && page.code == null && page.isSeated() && address % size == 0) {
            version = findStretch(page, watches, address, size) ? store.version : -1;
        }
        return true;
    }

    /** False if a store here touches more than one watch, or one that counts silent stores. */
    private boolean findStretch(Page page, PageWatches watches, long address, int size) {
        long low = page.address;
        long high = low + GuestMemory.PAGE_SIZE;
        Armed touched = null;
        for (Armed armed : watches.all) {
            Watch watch = armed.watch();
            if (!watch.writes()) {
                continue;
            }
            if (watch.end() <= address) {
                low = Math.max(low, watch.end());
            } else if (watch.start() >= address + size) {
                high = Math.min(high, watch.start());
            } else if (touched != null || watch.silentWrites()) {
                return false;
            } else {
                touched = armed;
                boolean inside = watch.start() <= address && address + size <= watch.end();
                low = Math.max(low, inside ? watch.start() : address);
                high = Math.min(high, inside ? watch.end() : address + size);
            }
        }
        start = low;
        end = high - size + 1;
        condition = touched == null ? null : touched.condition();
        watchedBits = touched == null ? 0 : touched.watch().bitsWithin(address, size);
        judgeBefore = touched != null && touched.watch().judgeBefore();
        return true;
    }
}
