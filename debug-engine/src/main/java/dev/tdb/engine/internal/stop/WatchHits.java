package dev.tdb.engine.internal.stop;

import dev.tdb.sdt.internal.memory.Watch;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * The hits of one instruction or system call. A stop reply names one address, so hits in ranges apart from each other
 * are reported in turn, with no execution in between.
 */
public final class WatchHits {
    private final List<Watch.Hit> untold;

    public WatchHits(List<Watch.Hit> hits) {
        untold = new ArrayList<>(hits);
    }

    public boolean hasNext() {
        return !untold.isEmpty();
    }

    /** Picks the innermost of the ranges around the first hit, so that gdb checks all of them at one stop. */
    public WatchStop next() {
        long touched = untold.get(0).address();
        Watchpoint innermost = untold.stream()
                .map(hit -> Watchpoint.of(hit.watch()))
                .filter(range -> range.contains(touched))
                .max(Comparator.comparingLong(Watchpoint::start))
                .orElseThrow();
        untold.removeIf(hit -> Watchpoint.of(hit.watch()).contains(innermost.start()));
        return new WatchStop(innermost.kind(), innermost.start());
    }
}
