package dev.tdb.engine.internal.stop;

import dev.tdb.sdt.internal.memory.Watch;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The hits of one instruction or system call. A stop reply names one address, so hits in ranges apart from each other
 * are reported in turn, with no execution in between.
 */
public final class WatchHits {
    /** gdb's usual {@code max-value-size}. */
    private static final int SURELY_READ_BYTES = 64 << 10;

    private final List<Watch.Hit> hits;
    private final Direction direction;
    private final List<Watch.Hit> untold;
    private List<Watch.Hit> told = List.of();
    private List<Watch.Hit> repeated = List.of();
    private @Nullable Watchpoint unread;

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
        unread = innermost.kind() == WatchKind.WRITE && innermost.length() > SURELY_READ_BYTES ? innermost : null;
        return new WatchStop(innermost.kind(), innermost.start());
    }

    /** Notes that gdb has read some memory. */
    public void noteRead(long address, int length) {
        if (unread != null && Long.compareUnsigned(unread.start() - address, length) < 0) {
            unread = null;
        }
    }

    /** Gives, once, the large range of the last {@link #next} if gdb has not looked at what was written there. */
    public @Nullable Watchpoint takeUnread() {
        Watchpoint range = unread;
        unread = null;
        return range;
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
