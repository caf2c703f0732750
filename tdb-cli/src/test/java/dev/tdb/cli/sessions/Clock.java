package dev.tdb.cli.sessions;

import java.util.TreeMap;

/** tdb's time without the functions that gdb has called, and so the same in every run of a program. */
final class Clock {
    /** How long each call took, by the time at which it ended. */
    private final TreeMap<Long, Long> calls = new TreeMap<>();

    void noteCall(long begin, long end) {
        if (end > begin) {
            calls.put(end, end - begin);
        }
    }

    Place read(Place place) {
        long taken = calls.headMap(place.time(), true).values().stream()
                .mapToLong(Long::longValue)
                .sum();
        return place.at(place.time() - taken);
    }
}
