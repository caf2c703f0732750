package dev.tdb.sdt.internal.compiler;

import dev.tdb.sdt.internal.cache.Entry;
import dev.tdb.sdt.internal.cache.Routine;
import java.util.Arrays;

/** A compiled routine, and what is known about its use. */
final class Region {
    final Entry entry;
    final Routine routine;
    /** The addresses of its instructions, sorted. */
    final long[] addresses;
    /** Those that are not of an inlined callee. */
    final long[] owned;

    /** How many of its instructions have a trap now. It is set aside, and not compiled again, while any has. */
    int traps;
    /** Departures along edges that it could have had. */
    long misses;

    boolean live = true;

    Region(Entry entry, Routine routine, long[] addresses, long[] owned) {
        this.owned = owned;
        this.entry = entry;
        this.routine = routine;
        this.addresses = addresses;
    }

    boolean contains(long pc) {
        return Arrays.binarySearch(addresses, pc) >= 0;
    }
}
