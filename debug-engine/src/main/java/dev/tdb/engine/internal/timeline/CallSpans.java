package dev.tdb.engine.internal.timeline;

import java.util.Map;
import java.util.TreeMap;

/**
 * The stretches of history in which a debugger called a function. Their effects stay, but nobody who steps through the
 * program wants to find themselves inside a {@code print}.
 */
final class CallSpans {
    private final TreeMap<Long, Long> ends = new TreeMap<>();

    void add(long start, long end) {
        ends.put(start, end);
    }

    /** The start of the span that a time lies within, or else that time. */
    long startOf(long time) {
        Map.Entry<Long, Long> span = ends.floorEntry(time);
        return span != null && time < span.getValue() ? span.getKey() : time;
    }

    /** The end of the span that starts at a time, or else that time. */
    long endOf(long time) {
        return ends.getOrDefault(time, time);
    }

    long nextStart(long time) {
        Long start = ends.ceilingKey(time);
        return start == null ? Long.MAX_VALUE : start;
    }

    void dropAfter(long time) {
        ends.values().removeIf(end -> end > time);
    }
}
