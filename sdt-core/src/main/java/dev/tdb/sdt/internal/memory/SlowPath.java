package dev.tdb.sdt.internal.memory;

import org.jspecify.annotations.Nullable;

/**
 * Loads and stores for running ops, when a page is not open. An access that would fault, hit a watchpoint, change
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

    /**
     * Makes an empty stretch, in the slots of {@code file} from {@code slot} on. Given {@code onlyJudge}, it will touch
     * no watch that has another.
     */
    public Stretch newStretch(long[] file, int slot, int size, @Nullable Judge onlyJudge) {
        return new Stretch(store, file, slot, size, bigEndian, onlyJudge);
    }

    /** What judges a store of 8 bytes to a page that has been used lately, if it would touch a watch. */
    public @Nullable Judge judgeAt(long address) {
        Page page = store.recent(address);
        PageWatches watches = page == null ? null : page.watches;
        return watches == null ? null : watches.judgeAt(address);
    }

    /** Whether a watch keeps a page that has been used lately closed. */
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
        loaded = page.place.get(address, size, bigEndian);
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
        page.place.put(address, size, bigEndian, value);
        return true;
    }

    /** Readies a range of up to a page for plain accesses, and tells whether it is open now. */
    public boolean prepare(long first, long last, int alignment, boolean write) {
        Page low = page(first, 1, write ? GuestMemory.WRITE : GuestMemory.READ);
        Page high = page(last, 1, write ? GuestMemory.WRITE : GuestMemory.READ);
        if (write && low != null && high != null) {
            store.makeDirty(low);
            store.makeDirty(high);
        }
        return store.arena.isOpen(first, last, alignment, write);
    }

    /** Reads as a debugger does, and fails only if the memory is not there. */
    public boolean tryPeek(long address, int size) {
        try {
            if (!crossesPage(address, size)) {
                Page page = store.require(address, 0);
                loaded = page.place.get(address, size, bigEndian);
                return true;
            }
            byte[] bytes = new byte[size];
            for (int i = 0; i < size; i++) {
                store.require(address + i, 0).place.read(address + i, bytes, i, 1);
            }
            loaded = Raw.valueOf(bytes, bigEndian);
            return true;
        } catch (GuestFault absent) {
            return false;
        }
    }

    private boolean tryWatchedStore(Page page, PageWatches watches, long address, int size, long value) {
        long before = page.place.get(address, size, false);
        page.place.put(address, size, bigEndian, value);
        if (watches.wouldHit(address, size, true, before ^ page.place.get(address, size, false))) {
            page.place.put(address, size, false, before);
            return false;
        }
        return true;
    }

    private @Nullable Page page(long address, int size, int right) {
        if (crossesPage(address, size)) {
            return null;
        }
        try {
            Page page = store.require(address, right);
            if (!page.isSeated()) {
                store.fetch(page);
            }
            return page;
        } catch (GuestFault fault) {
            return null;
        }
    }

    private static boolean crossesPage(long address, int size) {
        return ((int) address & Page.MASK) + size > GuestMemory.PAGE_SIZE;
    }
}
