package dev.tdb.sdt.internal.memory;

import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** An address space whose pages exist once they are touched. */
public final class PagedMemory implements GuestMemory {
    private final ByteOrder byteOrder;
    private final boolean bigEndian;
    private final PageStore store;
    private final Snapshots snapshots;
    private final SlowPath slowPath;
    private final PrivateState privates = new PrivateState();
    private @Nullable MemoryObserver observer;
    private boolean hasHadSnapshot;

    public PagedMemory(ByteOrder byteOrder, MemoryListener listener) {
        this(byteOrder, listener, Arena.FULL_SIZE);
    }

    public PagedMemory(ByteOrder byteOrder, MemoryListener listener, long arenaSize) {
        this.byteOrder = byteOrder;
        bigEndian = byteOrder.equals(ByteOrder.BIG_ENDIAN);
        store = new PageStore(listener, arenaSize);
        snapshots = new Snapshots(store);
        slowPath = new SlowPath(store, bigEndian);
    }

    public Arena arena() {
        return store.arena;
    }

    @Override
    public PrivateState privates() {
        return privates;
    }

    @Override
    public void setObserver(@Nullable MemoryObserver value) {
        observer = value;
    }

    @Override
    public @Nullable MemoryObserver observer() {
        return observer;
    }

    public SlowPath slowPath() {
        return slowPath;
    }

    /** Has the host's MMU guard loads from now on, if it can. Code that was compiled before stays right. */
    public void raiseFence() {
        store.raiseFence();
    }

    /**
     * Grows the arena or lifts its fence, if that is due, and tells whether compiled code is stale. None may be
     * running.
     */
    public boolean tidy() {
        long mask = store.arena.mask();
        while (store.arena.wantsToGrow()) {
            store.growArena();
        }
        return store.arena.liftFailingFence() || mask != store.arena.mask();
    }

    /** Reads an instruction; with {@code translating}, the listener hears when it changes. */
    public int fetch(long address, boolean translating) {
        Page page = store.require(address, EXECUTE);
        if (translating) {
            store.markCode(page, address);
        }
        return (int) page.place.get(address, Integer.BYTES, bigEndian);
    }

    /** Whether history may come back to it. */
    public boolean hasHadSnapshot() {
        return hasHadSnapshot;
    }

    /** Makes this memory, which has had no snapshot, a copy-on-write copy of another. */
    public void copyFrom(PagedMemory parent) {
        snapshots.restore(parent.snapshots.take(false, null));
        privates.copyFrom(parent.privates);
    }

    /** Takes on the translations made from another memory, and has that flush those that differ. False if any did. */
    public boolean adoptCode(PagedMemory other) {
        return CodeMarks.handOver(other.store, store);
    }

    public boolean isWatched() {
        return !store.watches.isEmpty();
    }

    public int hitCount() {
        return store.watches.hitCount();
    }

    /** Forgets the hits of an instruction that did not complete. */
    public void forgetHitsAfter(int count) {
        store.watches.forgetHitsAfter(count);
    }

    @Override
    public ByteOrder byteOrder() {
        return byteOrder;
    }

    @Override
    public void map(Area area) {
        Remapping change = new Remapping(store, area.start(), area.length());
        remove(area.start(), area.length());
        store.areas.add(area);
        change.finish();
    }

    @Override
    public void unmap(long start, long length) {
        Remapping change = new Remapping(store, start, length);
        remove(start, length);
        change.finish();
    }

    private void remove(long start, long length) {
        if (!store.areas.remove(start, start + length).isEmpty()) {
            store.discard(start, start + length);
            tellReplaced(start, length);
        }
    }

    private void tellReplaced(long start, long length) {
        if (observer != null) {
            observer.replaced(start, length);
        }
    }

    @Override
    public void protect(long start, long length, int rights) {
        for (Area old : store.areas.remove(start, start + length)) {
            Area area = old.withRights(rights);
            store.areas.add(area);
            for (Page page : store.residentIn(area.start(), area.end())) {
                store.setRights(page, area.effectiveRights());
            }
        }
    }

    @Override
    public void retag(long start, long length, Object tag) {
        for (Area old : store.areas.remove(start, start + length)) {
            store.areas.add(new Area(old.start(), old.end(), old.rights(), old.backing(), old.offset(), tag));
        }
    }

    @Override
    public void move(long from, long length, long to) {
        Remapping source = new Remapping(store, from, length);
        Remapping target = new Remapping(store, to, length);
        remove(to, length);
        for (Area area : store.areas.remove(from, from + length)) {
            store.areas.add(area.movedBy(to - from));
        }
        store.transfer(from, from + length, to - from);
        source.finish();
        target.finish();
        if (observer != null) {
            observer.remapped(from, length, to);
        }
    }

    @Override
    public void discard(long start, long length) {
        Remapping change = new Remapping(store, start, length);
        store.discard(start, start + length);
        change.finish();
        tellReplaced(start, length);
    }

    @Override
    public void changeBacking(long start, long length, Runnable action) {
        Remapping change = new Remapping(store, start, length);
        action.run();
        change.finish();
    }

    @Override
    public int areaCount() {
        return store.areas.size();
    }

    @Override
    public Object readOnlyVersion() {
        return store.areas.version();
    }

    @Override
    public List<Area> areas() {
        return store.areas.list();
    }

    @Override
    public @Nullable Area areaAt(long address) {
        return store.areas.at(address);
    }

    @Override
    public boolean isFree(long start, long length) {
        return store.areas.isFree(start, start + length);
    }

    @Override
    public long findFree(long length, long low, long high, long alignment) {
        return store.areas.findFree(length, low, high, alignment);
    }

    @Override
    public long residentBytes() {
        return store.residentBytes();
    }

    @Override
    public long residentBytes(long start, long end) {
        return (long) store.residentIn(start, end).size() * PAGE_SIZE;
    }

    @Override
    public long[] touchedPages() {
        long[] pages = new long[PageGroup.PAGES];
        int count = 0;
        for (PageGroup group : store.groups()) {
            pages = count + PageGroup.PAGES > pages.length ? Arrays.copyOf(pages, 2 * pages.length) : pages;
            for (int i = 0; i < PageGroup.PAGES; i++) {
                if (group.pages[i] != null || group.images[i] != null) {
                    pages[count++] = group.addressOf(i);
                }
            }
        }
        return Arrays.copyOf(pages, count);
    }

    @Override
    public void retire() {
        for (Area area : store.areas.list()) {
            if (area.backing() instanceof SharedMemory) {
                store.residentIn(area.start(), area.end()).forEach(store::unseat);
            } else if (area.backing() instanceof FrameView) {
                for (Page page : store.residentIn(area.start(), area.end())) {
                    if (page.lease != null) {
                        store.evict(page);
                    }
                }
            }
        }
    }

    @Override
    public long load(long address, int size) {
        byte[] bytes = new byte[size];
        read(address, bytes, 0, size);
        return Raw.valueOf(bytes, bigEndian);
    }

    @Override
    public void store(long address, int size, long value) {
        // A store across two pages faults before it writes to either.
        store.require(address, WRITE);
        store.require(Math.max(address, (address + size - 1) & ~Page.MASK), WRITE);
        write(address, Raw.bytesOf(value, size, bigEndian), 0, size);
    }

    /** The store of an instruction that runs alone. Productions have seen it, so the observer is not told. */
    public void storeByOp(long address, int size, long value) {
        MemoryObserver told = observer;
        observer = null;
        try {
            store(address, size, value);
        } finally {
            observer = told;
        }
    }

    @Override
    public void read(long address, byte[] into, int offset, int length) {
        for (int done = 0; done < length; ) {
            Page page = store.require(address + done, READ);
            int count = withinPage(address + done, length - done);
            page.place.read(address + done, into, offset + done, count);
            if (page.readsWatched()) {
                store.watches.record(page, address + done, count, null);
            }
            done += count;
        }
    }

    @Override
    public void write(long address, byte[] from, int offset, int length) {
        if (length == 0) {
            return;
        }
        Page page = store.require(address, WRITE);
        if (page.watches == null && withinPage(address, length) == length) {
            copyIn(page, address, from, offset, length);
        } else {
            writeAcrossPages(address, from, offset, length);
        }
    }

    /** Watches are judged last, so that a condition sees the whole write. */
    private void writeAcrossPages(long address, byte[] from, int offset, int length) {
        record Overwritten(Page page, long address, byte[] before) {}
        List<Overwritten> watched = new ArrayList<>();
        try {
            for (int done = 0; done < length; ) {
                Page page = store.require(address + done, WRITE);
                int count = withinPage(address + done, length - done);
                if (page.watches != null) {
                    watched.add(new Overwritten(page, address + done, page.place.copyOf(address + done, count)));
                }
                copyIn(page, address + done, from, offset + done, count);
                done += count;
            }
        } finally {
            for (Overwritten part : watched) {
                store.watches.record(part.page, part.address, part.before.length, part.before);
            }
        }
    }

    @Override
    public long accessible(long address, long length, int rights) {
        long done = 0;
        while (done < length) {
            Area area = store.areas.at(address + done);
            if (area == null || (area.effectiveRights() & rights) != rights) {
                return done;
            }
            done = area.end() - address;
        }
        return length;
    }

    @Override
    public int peek(long address, byte[] into, int offset, int length) {
        return copyAsDebugger(address, into, offset, length, false);
    }

    @Override
    public long peekValue(long address, int size) {
        if (size == Long.BYTES && store.arena.isOpen(address, address, size, false)) {
            return store.arena.word(address, bigEndian);
        }
        return slowPath.tryPeek(address, size) ? slowPath.loaded() : 0;
    }

    @Override
    public int poke(long address, byte[] from, int offset, int length) {
        return copyAsDebugger(address, from, offset, length, true);
    }

    @Override
    public boolean mayPoke(long address, int length) {
        for (int done = 0; done < length; done += withinPage(address + done, length - done)) {
            try {
                store.require(address + done, 0);
            } catch (GuestFault absent) {
                return false;
            }
            if (isFileShared(address + done) && accessible(address + done, 1, WRITE) == 0) {
                return false;
            }
        }
        return true;
    }

    private int copyAsDebugger(long address, byte[] bytes, int offset, int length, boolean write) {
        int done = 0;
        while (done < length) {
            Page page;
            try {
                page = store.admit(
                        store.require(address + done, write && isFileShared(address + done) ? WRITE : 0),
                        address + done,
                        write);
            } catch (GuestFault absent) {
                break;
            }
            int count = withinPage(address + done, length - done);
            if (write) {
                copyIn(page, address + done, bytes, offset + done, count);
            } else {
                page.place.read(address + done, bytes, offset + done, count);
            }
            done += count;
        }
        return done;
    }

    private boolean isFileShared(long address) {
        Area area = store.areas.at(address);
        return area != null && area.backing() instanceof FrameView view && view.isShared();
    }

    @Override
    public void watch(Map<Watch, BooleanSupplier> conditions) {
        for (Watch watch : store.watches.set(conditions)) {
            for (Page page : store.residentIn(watch.start(), watch.end())) {
                store.watches.index(page);
                store.publish(page);
            }
        }
    }

    @Override
    public List<Watch.Hit> takeHits() {
        return store.watches.takeHits();
    }

    @Override
    public boolean hasHits() {
        return store.watches.hasHits();
    }

    @Override
    public MemorySnapshot snapshot() {
        hasHadSnapshot = true;
        return snapshots.take(true, privates.save());
    }

    @Override
    public void restore(MemorySnapshot snapshot) {
        snapshots.restore(snapshot);
        if (snapshot.privates != null) {
            privates.restore(snapshot.privates);
        }
    }

    private void copyIn(Page page, long address, byte[] from, int offset, int length) {
        store.flushAliases(page, address, length);
        store.makeDirty(page);
        page.place.write(address, from, offset, length);
        if (observer != null) {
            observer.written(address, length);
        }
    }

    private static int withinPage(long address, int length) {
        return Math.min(length, PAGE_SIZE - ((int) address & Page.MASK));
    }
}
