package dev.tdb.sdt.internal.memory;

import dev.tdb.sdt.internal.isa.GuestFault;
import org.jspecify.annotations.Nullable;

/**
 * Loads and stores for running ops, when the tables have no entry. An access that would fault, hit a watchpoint, change
 * translated code or cross a page is declined with no effect, and the CPU then runs that instruction alone.
 */
public final class SlowPath {
    private final PageStore store;
    private final boolean bigEndian;
    private long loaded;

    SlowPath(PageStore store, boolean bigEndian) {
        this.store = store;
        this.bigEndian = bigEndian;
    }

    /** Makes the slow path for one store in compiled code. */
    public StoreSite newStoreSite() {
        return new StoreSite(this, store, bigEndian);
    }

    /** Whether a watch keeps the page of an access that has just been made out of the tables. */
    public boolean isWatched(long address, boolean write) {
        Page page = store.recent(address);
        return page != null && (write ? page.watches != null : page.readsWatched());
    }

    /** The result of the last load or peek that was not declined, without sign. */
    public long loaded() {
        return loaded;
    }

    public boolean tryLoad(long address, int size) {
        Page page = page(address, size, GuestMemory.READ);
        if (page == null) {
            return false;
        }
        PageWatches watches = page.watches;
        if (watches != null && watches.isNear(address, size) && watches.wouldHit(address, size, false, 0)) {
            return false;
        }
        loaded = Frames.get(page.frame, page.at(address), size, bigEndian);
        return true;
    }

    public boolean tryStore(long address, int size, long value) {
        Page page = page(address, size, GuestMemory.WRITE);
        if (page == null || page.hasCode(address, size)) {
            return false;
        }
        store.makeDirty(page);
        if (page.shared && !store.takesPlainWrites(page)) {
            return false;
        }
        PageWatches watches = page.watches;
        if (watches != null && watches.isNear(address, size)) {
            return tryWatchedStore(page, watches, address, size, value);
        }
        Frames.put(page.frame, page.at(address), size, bigEndian, value);
        return true;
    }

    /** Readies a range for plain stores, and tells whether one frame of the write table now gives all of it. */
    public boolean prepare(long first, long last) {
        Page low = page(first, 1, GuestMemory.WRITE);
        Page high = page(last, 1, GuestMemory.WRITE);
        if (low == null || high == null || (first ^ last) > Frames.MASK || last >= store.tables.reach()) {
            return false;
        }
        store.makeDirty(low);
        store.makeDirty(high);
        byte[] @Nullable [] table = store.tables.write();
        return table[(int) (first >>> GuestMemory.PAGE_BITS)] == low.frame
                && table[(int) (last >>> GuestMemory.PAGE_BITS)] == low.frame;
    }

    /** Reads as a debugger does, and fails only if the memory is not there. */
    public boolean tryPeek(long address, int size) {
        try {
            if (!crossesPage(address, size)) {
                Page page = store.require(address, 0);
                loaded = Frames.get(page.frame, page.at(address), size, bigEndian);
                return true;
            }
            byte[] bytes = new byte[size];
            for (int i = 0; i < size; i++) {
                Page page = store.require(address + i, 0);
                bytes[i] = page.frame[page.at(address + i)];
            }
            loaded = Frames.get(bytes, 0, size, bigEndian);
            return true;
        } catch (GuestFault absent) {
            return false;
        }
    }

    private boolean tryWatchedStore(Page page, PageWatches watches, long address, int size, long value) {
        int at = page.at(address);
        long before = Frames.get(page.frame, at, size, false);
        Frames.put(page.frame, at, size, bigEndian, value);
        if (watches.wouldHit(address, size, true, before ^ Frames.get(page.frame, at, size, false))) {
            Frames.put(page.frame, at, size, false, before);
            return false;
        }
        return true;
    }

    private @Nullable Page page(long address, int size, int right) {
        if (crossesPage(address, size) || store.tables.canGrowTo(address)) {
            return null;
        }
        try {
            return store.require(address, right);
        } catch (GuestFault fault) {
            return null;
        }
    }

    private static boolean crossesPage(long address, int size) {
        return ((int) address & Page.MASK) + size > GuestMemory.PAGE_SIZE;
    }
}
