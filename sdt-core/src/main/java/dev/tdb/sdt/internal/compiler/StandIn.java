package dev.tdb.sdt.internal.compiler;

import dev.tdb.sdt.internal.cache.Entry;
import dev.tdb.sdt.internal.cache.Exit;
import dev.tdb.sdt.internal.cache.Routine;

/** The routine of an entry that has no region: it departs at once. */
final class StandIn extends Routine {
    private final Supervisor supervisor;
    private final Departure departure;

    StandIn(Entry entry, Supervisor supervisor) {
        this.supervisor = supervisor;
        Exit exit = new Exit(entry.location, 0, Exit.Origin.after(entry.pc));
        departure = new Departure(exit, Departure.Reason.EDGE, Departure.Remedy.NONE, null);
    }

    /** Makes an entry ready to be called from compiled code. */
    static Routine routineOf(Entry entry, Supervisor supervisor) {
        entry.seam = true;
        if (entry.code == null) {
            entry.code = new StandIn(entry, supervisor);
        }
        return entry.code;
    }

    @Override
    public long run(long count, long returnSite, int depth) {
        return supervisor.depart(departure, count, returnSite, depth);
    }
}
