package dev.tdb.sdt.internal.compiler;

import dev.tdb.sdt.internal.cache.Entry;
import dev.tdb.sdt.internal.cache.Routine;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A compiled routine, and what is known about its use. */
final class Region {
    final Entry entry;
    final Plan plan;
    /** The addresses of its instructions, sorted. */
    final long[] addresses;
    /** Those that are not of an inlined callee. */
    final long[] owned;
    /** Whether it hands nothing over to other regions. */
    final boolean isWhole;

    /** Departures along edges that it could have had. */
    long misses;

    /** Until its own is written, that of the region which it replaces, or none. */
    private @Nullable Routine routine;

    private final Routine standIn;
    /** How many of its instructions have a trap now. It is set aside, and not compiled again, while any has. */
    private int traps;

    private boolean live = true;

    /** A region that is in use may be given as {@code replaced}, and then serves until this one is written. */
    Region(Territory territory, Plan plan, @Nullable Region replaced, Supervisor supervisor) {
        this.entry = territory.entry;
        this.plan = plan;
        this.addresses = territory.addressesWith(replaced == null ? new long[0] : replaced.addresses);
        this.owned = territory.owned();
        this.isWhole = territory.seams().isEmpty();
        this.routine = replaced == null ? null : replaced.routine;
        this.standIn = new StandIn(entry, supervisor);
        entry.drafted = true;
    }

    void complete(Routine written) {
        routine = written;
        entry.drafted = false;
        countTraps(0);
    }

    boolean contains(long pc) {
        return Arrays.binarySearch(addresses, pc) >= 0;
    }

    boolean isLive() {
        return live;
    }

    /** Counts a change in its traps, and makes its entry lead to it if there are none. */
    void countTraps(int change) {
        traps += change;
        entry.compiled = live && traps == 0 && routine != null;
        entry.code = entry.compiled ? routine : standIn;
        entry.heat = 0;
    }

    void retire() {
        live = false;
        entry.drafted = false;
        countTraps(0);
    }
}
