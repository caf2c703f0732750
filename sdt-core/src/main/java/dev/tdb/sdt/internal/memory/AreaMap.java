package dev.tdb.sdt.internal.memory;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The mapped ranges of an address space, with like neighbours merged. */
final class AreaMap {
    private final TreeMap<Long, Area> byStart = new TreeMap<>();
    private @Nullable List<Area> list;
    private Object version = new Object();

    /** The last two that were found. A system call mostly uses the same ones as the call before. */
    private @Nullable Area latest;

    private @Nullable Area earlier;

    int size() {
        return byStart.size();
    }

    /** The same list object until something changes. */
    List<Area> list() {
        if (list == null) {
            list = List.copyOf(byStart.values());
        }
        return list;
    }

    void reset(List<Area> areas) {
        byStart.clear();
        for (Area area : areas) {
            byStart.put(area.start(), area);
        }
        changed(0);
        list = areas;
    }

    @Nullable
    Area at(long address) {
        if (holds(latest, address)) {
            return latest;
        }
        Area found = earlier;
        if (!holds(found, address)) {
            Map.Entry<Long, Area> entry = byStart.floorEntry(address);
            if (entry == null || address >= entry.getValue().end()) {
                return null;
            }
            found = entry.getValue();
        }
        earlier = latest;
        latest = found;
        return found;
    }

    boolean isFree(long start, long end) {
        Map.Entry<Long, Area> last = byStart.lowerEntry(end);
        return last == null || last.getValue().end() <= start;
    }

    /** Adds an area where nothing is mapped. */
    void add(Area area) {
        Area merged = area;
        Area before = at(area.start() - 1);
        if (before != null && continues(before, area)) {
            merged = before.slice(before.start(), area.end());
        }
        Area after = at(area.end());
        if (after != null && continues(area, after)) {
            byStart.remove(after.start());
            merged = merged.slice(merged.start(), after.end());
        }
        byStart.put(merged.start(), merged);
        changed(area.rights());
    }

    /** Cuts a range out, and returns the pieces that were in it. */
    List<Area> remove(long start, long end) {
        List<Area> removed = new ArrayList<>();
        while (start < end && !isFree(start, end)) {
            Area area = byStart.lowerEntry(end).getValue();
            byStart.remove(area.start());
            if (area.start() < start) {
                byStart.put(area.start(), area.slice(area.start(), start));
            }
            if (area.end() > end) {
                byStart.put(end, area.slice(end, area.end()));
            }
            removed.add(area.slice(Math.max(start, area.start()), Math.min(end, area.end())));
            changed(area.rights());
        }
        return removed;
    }

    long findFree(long length, long low, long high, long alignment) {
        long top = high;
        for (Area below : byStart.headMap(high, false).descendingMap().values()) {
            long start = (top - length) & -alignment;
            if (start < low || start >= below.end()) {
                break;
            }
            top = below.start();
        }
        long start = (top - length) & -alignment;
        return start >= low ? start : -1;
    }

    Object version() {
        return version;
    }

    private void changed(int rights) {
        version = (rights & GuestMemory.WRITE) == 0 ? new Object() : version;
        list = null;
        latest = null;
        earlier = null;
    }

    private static boolean holds(@Nullable Area area, long address) {
        return area != null && address >= area.start() && address < area.end();
    }

    private static boolean continues(Area first, Area second) {
        return first.rights() == second.rights()
                && first.backing().equals(second.backing())
                && first.tag().equals(second.tag())
                && (first.isZeroFilled() || first.offset() + first.length() == second.offset());
    }
}
