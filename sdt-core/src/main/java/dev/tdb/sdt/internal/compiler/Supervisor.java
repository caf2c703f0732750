package dev.tdb.sdt.internal.compiler;

import dev.tdb.sdt.internal.cache.FragmentCache;
import dev.tdb.sdt.internal.cache.Routine;
import org.jspecify.annotations.Nullable;

/** What compiled code needs of the dispatcher. */
public abstract class Supervisor {
    /** More instructions than compiled code can run between two looks at the deadline. */
    protected static final int POLL_INTERVAL = 2 * Territory.MAX_INSTRUCTIONS;

    /** How deep JVM calls go before they all return and the guest carries on from the outermost loop. */
    protected static final int MAX_DEPTH = 2000;

    protected final FragmentCache cache;

    /** Compiled code departs at its next entry, loop head or return once the count passes this. */
    protected volatile long deadline;

    /** Why a routine returned a negative result; null if the run has halted. */
    protected @Nullable Departure departure;

    protected Supervisor(FragmentCache cache) {
        this.cache = cache;
    }

    /** Ends a routine whose guest code goes on at the address in the target register, not at its return site. */
    final long handOver(long count, long returnSite, int depth) {
        return returnSite == Routine.NO_CALLER ? count : finish(null, count, returnSite, depth);
    }

    /** Ends a routine at a departure. */
    final long depart(Departure from, long count, long returnSite, int depth) {
        if (returnSite != Routine.NO_CALLER) {
            return finish(from, count, returnSite, depth);
        }
        departure = from;
        return ~count;
    }

    /**
     * Runs the rest of a call, from a departure or else from the address in the target register.
     *
     * @return the count once the guest is at {@code returnSite}, or a negative number at a halt
     */
    protected abstract long finish(@Nullable Departure from, long count, long returnSite, int depth);

    /** What to call for a computed target. */
    protected abstract Routine routineAt(long pc);
}
