package dev.tdb.sdt.internal.compiler;

import dev.tdb.sdt.internal.cache.FragmentCache;
import dev.tdb.sdt.internal.cache.Routine;
import org.jspecify.annotations.Nullable;

/** What compiled code needs of the dispatcher. */
public abstract class Supervisor {
    /** More instructions than compiled code can run between two looks at the deadline. */
    protected static final int POLL_INTERVAL = 2 * RegionBuilder.MAX_INSTRUCTIONS;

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

    /**
     * Finishes a call whose routine did not return to {@code returnSite}.
     *
     * @return the count once the guest is there, or a negative number at a halt
     */
    public abstract long settle(long result, int depth, long returnSite);

    public abstract Routine routineAt(long pc);
}
