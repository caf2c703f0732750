package dev.tdb.rsp.internal.habits;

import dev.tdb.engine.internal.session.Halt;
import dev.tdb.engine.internal.stop.Watchpoint;
import dev.tdb.sdt.internal.memory.Watch;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * The hits of one instruction or system call. A stop reply names one address, and gdb checks each of its watchpoints
 * that holds it; so hits in ranges apart from each other are reported in turn, with no execution in between.
 */
final class HitsInTurn {
    private final int tid;
    private final List<Watch.Hit> untold;
    private List<Watch.Hit> told = List.of();
    private List<Watch.Hit> repeated = List.of();

    HitsInTurn(Halt.AtWatchpoint halt) {
        tid = halt.tid();
        untold = new ArrayList<>(halt.hits());
    }

    boolean hasNext() {
        return !untold.isEmpty();
    }

    /** Picks the innermost of the ranges around the first hit, so that gdb checks all of them at one stop. */
    Halt.AtWatchpoint next() {
        long touched = untold.get(0).address();
        Watch.Hit innermost = untold.stream()
                .filter(hit -> Watchpoint.of(hit.watch()).contains(touched))
                .max(Comparator.comparingLong(hit -> hit.watch().start()))
                .orElseThrow();
        told = untold.stream()
                .filter(hit ->
                        Watchpoint.of(hit.watch()).contains(innermost.watch().start()))
                .toList();
        untold.removeAll(told);
        return new Halt.AtWatchpoint(tid, List.of(innermost));
    }

    /** Takes back the last {@link #next}. False if that was itself a repeat. */
    boolean repeat() {
        if (told.equals(repeated)) {
            return false;
        }
        repeated = told;
        return untold.addAll(0, told);
    }
}
