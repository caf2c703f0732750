package dev.tdb.rsp.internal.habits;

import dev.tdb.engine.internal.stop.Watchpoint;
import dev.tdb.engine.internal.stop.Watchpoints;
import java.util.HashSet;
import java.util.Set;

/** gdb inserts some ranges only so that tdb's Python file hears of each watchpoint's stop. They are never watched. */
final class Decoys {
    private final Watchpoints watchpoints;
    private final Set<Watchpoint> withheld = new HashSet<>();
    private Set<Watchpoint> decoys = Set.of();

    Decoys(Watchpoints watchpoints) {
        this.watchpoints = watchpoints;
    }

    /** Says which ranges are decoys from now on, be they inserted already or not. */
    void set(Set<Watchpoint> ranges) {
        decoys = ranges;
        withheld.forEach(watchpoints::insert);
        withheld.clear();
        for (Watchpoint range : ranges) {
            if (watchpoints.remove(range)) {
                withheld.add(range);
            }
        }
    }

    boolean insert(Watchpoint range) {
        if (decoys.contains(range)) {
            withheld.add(range);
            return true;
        }
        return watchpoints.insert(range);
    }

    void remove(Watchpoint range) {
        withheld.remove(range);
        watchpoints.remove(range);
    }
}
