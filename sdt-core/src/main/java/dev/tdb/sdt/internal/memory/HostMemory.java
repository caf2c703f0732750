package dev.tdb.sdt.internal.memory;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The reservations of all arenas. The collector does not see their size, so this asks for collections, and frees those
 * of the arenas that have gone. Like the heap, there is one for the whole JVM.
 */
final class HostMemory {
    static final HostMemory INSTANCE = new HostMemory();

    /** What an arena counts for before it has a page, so that dead ones cannot use up the host's addresses. */
    private static final long OVERHEAD = 1 << 16;

    /**
     * Dead arenas may hold this much before a collection is asked for, or as much as the live ones and the heap do,
     * which is what a collection costs.
     */
    private static final long MIN_GARBAGE = 8L << 20;

    /** While all arenas but one hold less than this, that one is taken to be alive, and no collection can pay. */
    private static final long MIN_OTHERS = 1L << 20;

    /** Each run of open slots takes two of the 65,530 mappings that Linux allows, and the JVM dies without any. */
    private static final int MAX_RUNS = 4096;

    /** A quarter of the addresses that a host has. */
    private static final long MAX_AMPLE = 1L << 45;

    private final List<Reservation> reservations = new ArrayList<>();
    private long collectAbove = MIN_GARBAGE;

    private HostMemory() {}

    /** Null if the host will not give that much, or so many arenas are alive that addresses could run out. */
    synchronized @Nullable Reservation reserve(Arena owner, long size) {
        heldBytes(false);
        long reserved = size;
        for (Reservation other : reservations) {
            reserved += other.size;
        }
        Reservation reservation = size > Arena.MODEST_SIZE && reserved > MAX_AMPLE ? null : Reservation.of(owner, size);
        if (reservation != null) {
            reservations.add(reservation);
        }
        return reservation;
    }

    synchronized boolean affordsRuns() {
        int runs = 0;
        for (Reservation reservation : reservations) {
            runs += reservation.runs;
        }
        return runs < MAX_RUNS;
    }

    synchronized void free(Reservation reservation) {
        reservations.remove(reservation);
        reservation.free();
    }

    /** The bytes in the pages of all live arenas, after a collection if one is due or {@code wanted}. */
    synchronized long heldBytes(boolean wanted) {
        long held = sweep();
        if (wanted || (held > collectAbove && held - largest() > MIN_OTHERS)) {
            System.gc();
            held = sweep();
            Runtime runtime = Runtime.getRuntime();
            collectAbove = held + Math.max(held + runtime.totalMemory() - runtime.freeMemory(), MIN_GARBAGE);
        }
        return held;
    }

    private long largest() {
        long largest = 0;
        for (Reservation reservation : reservations) {
            largest = Math.max(largest, reservation.seated * GuestMemory.PAGE_SIZE);
        }
        return largest;
    }

    private long sweep() {
        long held = 0;
        for (int i = reservations.size() - 1; i >= 0; i--) {
            Reservation reservation = reservations.get(i);
            if (reservation.isOrphaned()) {
                free(reservation);
            } else {
                held += OVERHEAD + reservation.seated * GuestMemory.PAGE_SIZE;
            }
        }
        return held;
    }
}
