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
    private final List<Watch.Hit> hits;
    private final Direction direction;
    private final List<Watch.Hit> untold;
    private List<Watch.Hit> told = List.of();
    private List<Watch.Hit> repeated = List.of();

    /** The thread stands after the access if it was going forwards, and before it otherwise. */
    public WatchHits(List<Watch.Hit> hits, Direction direction) {
        this.hits = hits;
        this.direction = direction;
        untold = new ArrayList<>(hits);
    }

    /** Takes back the last {@link #next}. False if that was itself a repeat. */
    public boolean repeat() {
        if (told.equals(repeated)) {
            return false;
        }
        repeated = told;
        return untold.addAll(0, told);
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
        told = untold.stream()
                .filter(hit -> Watchpoint.of(hit.watch()).contains(innermost.start()))
                .toList();
        untold.removeAll(told);
        return new WatchStop(innermost.kind(), innermost.start());
    }

    /** Changes bytes just read at an address to what the watched ranges held on the other side of the access. */
    public void showOtherSide(long address, byte[] bytes) {
        boolean forwards = direction == Direction.FORWARDS;
        for (int i = 0; i < hits.size(); i++) {
            Watch.Hit hit = hits.get(forwards ? hits.size() - 1 - i : i);
            byte[] other = forwards ? hit.before() : hit.after();
            long from = Math.max(address, hit.address());
            long to = Math.min(address + bytes.length, hit.address() + other.length);
            if (from < to) {
                System.arraycopy(other, (int) (from - hit.address()), bytes, (int) (from - address), (int) (to - from));
            }
        }
    }
}
