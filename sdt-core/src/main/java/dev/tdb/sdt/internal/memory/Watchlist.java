package dev.tdb.sdt.internal.memory;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The watched ranges. Each page indexes them by 8 bytes, so an access costs the same however many there are. */
final class Watchlist {
    private static final int GRANULE = 8;

    private Watch[] watches = new Watch[0];
    private Watch.Monitor monitor = new StopAlways();
    private final List<Watch.Hit> hits = new ArrayList<>();

    private static final class StopAlways implements Watch.Monitor {
        @Override
        public boolean stops(int index) {
            return true;
        }
    }

    boolean isEmpty() {
        return watches.length == 0;
    }

    List<Watch> all() {
        return List.of(watches);
    }

    void set(List<Watch> newWatches, Watch.Monitor newMonitor) {
        watches = newWatches.toArray(new Watch[0]);
        monitor = newMonitor;
    }

    /** Notes on a page which watches overlap it. */
    void index(Page page) {
        int[] @Nullable [] watchers = null;
        page.readsWatched = false;
        for (int index = 0; index < watches.length; index++) {
            Watch watch = watches[index];
            long from = Math.max(watch.start(), page.address);
            long to = Math.min(watch.start() + watch.length(), page.address + GuestMemory.PAGE_SIZE);
            if (from >= to) {
                continue;
            }
            if (watchers == null) {
                watchers = new int[GuestMemory.PAGE_SIZE / GRANULE][];
            }
            page.readsWatched |= watch.reads();
            int[] alone = {index};
            for (int granule = granuleOf(from); granule <= granuleOf(to - 1); granule++) {
                int[] others = watchers[granule];
                watchers[granule] = others == null ? alone : append(others, index);
            }
        }
        page.watchers = watchers;
    }

    /** Whether an access of at most 8 bytes comes near a watch. */
    static boolean isNear(Page page, long address, int size) {
        int[] @Nullable [] watchers = page.watchers;
        return watchers != null
                && (watchers[granuleOf(address)] != null || watchers[granuleOf(address + size - 1)] != null);
    }

    /**
     * Whether an access within 8 aligned bytes would be a hit.
     *
     * @param changes the bits that a write changed, least significant byte first
     */
    boolean wouldHit(Page page, long address, int size, boolean write, long changes) {
        int[] @Nullable [] watchers = page.watchers;
        int[] near = watchers == null ? null : watchers[granuleOf(address)];
        if (near == null || granuleOf(address) != granuleOf(address + size - 1)) {
            return true;
        }
        for (int index : near) {
            Watch watch = watches[index];
            int from = (int) Math.max(watch.start() - address, 0);
            int to = (int) Math.min(watch.start() + watch.length() - address, size);
            if (from < to) {
                boolean changed = changes >>> (Byte.SIZE * from) << (Long.SIZE - Byte.SIZE * (to - from)) != 0;
                if (counts(watch, write, changed) && judge(index, page, address, size, changes)) {
                    return true;
                }
            }
        }
        return false;
    }

    /** Tells a slot what an aligned store touches, if that is at most one watch, and one for changes only. */
    boolean describe(Page page, long address, int size, WatchedSlot slot) {
        int[] @Nullable [] watchers = page.watchers;
        int[] near = watchers == null ? null : watchers[granuleOf(address)];
        int found = 0;
        long bits = 0;
        for (int i = 0; near != null && i < near.length; i++) {
            Watch watch = watches[near[i]];
            int from = (int) Math.max(watch.start() - address, 0);
            int to = (int) Math.max(Math.min(watch.start() + watch.length() - address, size), 0);
            if (from < to && watch.writes()) {
                if (bits != 0 || watch.silentWrites()) {
                    return false;
                }
                found = near[i];
                bits = -1L >>> (Long.SIZE - Byte.SIZE * (to - from)) << (Byte.SIZE * from);
            }
        }
        slot.watch = found;
        slot.watchedBits = bits;
        slot.judgeBefore = bits != 0 && watches[found].judgeBefore();
        return true;
    }

    boolean stops(int index) {
        return monitor.stops(index);
    }

    private boolean judge(int index, Page page, long address, int size, long changes) {
        if (!watches[index].judgeBefore()) {
            return monitor.stops(index);
        }
        int at = page.at(address);
        long after = Frames.get(page.frame, at, size, false);
        Frames.put(page.frame, at, size, false, after ^ changes);
        boolean stops = monitor.stops(index);
        Frames.put(page.frame, at, size, false, after);
        return stops;
    }

    private boolean judge(int index, Page page, long address, byte @Nullable [] before) {
        if (before == null || !watches[index].judgeBefore()) {
            return monitor.stops(index);
        }
        int at = page.at(address);
        byte[] after = Arrays.copyOfRange(page.frame, at, at + before.length);
        System.arraycopy(before, 0, page.frame, at, before.length);
        boolean stops = monitor.stops(index);
        System.arraycopy(after, 0, page.frame, at, after.length);
        return stops;
    }

    /** Records the hits of an access within one page; {@code before} is what a write replaced, and null for a read. */
    void record(Page page, long address, int length, byte @Nullable [] before) {
        for (int index = 0; index < watches.length; index++) {
            Watch watch = watches[index];
            long from = Math.max(watch.start(), address);
            long to = Math.min(watch.start() + watch.length(), address + length);
            if (from >= to) {
                continue;
            }
            int at = page.at(from);
            int count = (int) (to - from);
            int skipped = (int) (from - address);
            boolean write = before != null;
            boolean changed =
                    before != null && !Arrays.equals(before, skipped, skipped + count, page.frame, at, at + count);
            if (counts(watch, write, changed)
                    && !alreadyHit(watch, from, write)
                    && judge(index, page, address, before)) {
                byte[] replaced = before == null ? new byte[0] : Arrays.copyOfRange(before, skipped, skipped + count);
                byte[] written = Arrays.copyOfRange(page.frame, at, at + replaced.length);
                hits.add(new Watch.Hit(watch, from, write, replaced, written));
            }
        }
    }

    boolean hasHits() {
        return !hits.isEmpty();
    }

    List<Watch.Hit> takeHits() {
        List<Watch.Hit> taken = List.copyOf(hits);
        hits.clear();
        return taken;
    }

    int hitCount() {
        return hits.size();
    }

    void forgetHitsAfter(int count) {
        hits.subList(count, hits.size()).clear();
    }

    private boolean alreadyHit(Watch watch, long address, boolean write) {
        for (Watch.Hit hit : hits) {
            if (hit.write() == write && hit.address() == address && hit.watch().equals(watch)) {
                return true;
            }
        }
        return false;
    }

    private static boolean counts(Watch watch, boolean write, boolean changed) {
        return write ? watch.writes() && (changed || watch.silentWrites()) : watch.reads();
    }

    private static int granuleOf(long address) {
        return ((int) address & Page.MASK) / GRANULE;
    }

    private static int[] append(int[] values, int value) {
        int[] longer = Arrays.copyOf(values, values.length + 1);
        longer[values.length] = value;
        return longer;
    }
}
