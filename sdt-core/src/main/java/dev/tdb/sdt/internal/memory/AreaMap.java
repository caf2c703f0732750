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

    /** The same list object until something changes. */
    int size() {
        return byStart.size();
    }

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
        list = areas;
    }

    @Nullable
    Area at(long address) {
        Map.Entry<Long, Area> entry = byStart.floorEntry(address);
        return entry != null && address < entry.getValue().end() ? entry.getValue() : null;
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
        list = null;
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
            list = null;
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

    private static boolean continues(Area first, Area second) {
        return first.rights() == second.rights()
                && first.backing().equals(second.backing())
                && first.tag().equals(second.tag())
                && (first.isZeroFilled() || first.offset() + first.length() == second.offset());
    }
}
