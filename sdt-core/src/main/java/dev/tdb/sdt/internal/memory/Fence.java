package dev.tdb.sdt.internal.memory;

import static dev.tdb.sdt.internal.memory.GuestMemory.PAGE_BITS;
import static dev.tdb.sdt.internal.memory.GuestMemory.PAGE_SIZE;

import dev.tdb.sdt.internal.libc.HostPages;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * Has the host's MMU close all of an arena but the slots whose pages are open for reading, so that compiled code can
 * load without asking a table. Slots open at once, since Java is about to use them, and close only when code is about
 * to run. A page that is closed by then loses its slot, so Java never meets the fence.
 */
final class Fence {
    /** A fence that comes to so many more runs of open slots asks whether the host can afford them. */
    private static final int RUNS_PER_CHECK = 32;

    /** About what a fault or a change of protection takes. */
    private static final long NANOS_PER_TOLL = 5_000;

    private static final long FREE_NANOS = 10_000_000;

    /** Beyond those, the tolls may take one part in so many of the time. */
    private static final int PARTS = 10;

    private final Reservation reservation;
    private final long origin;
    private final long size;
    private final BitSet taken;

    /** The slots that have no page, and are still open. */
    private final BitSet vacant = new BitSet();

    private final List<Page> closed = new ArrayList<>();
    private final long raisedAt = System.nanoTime();
    private int firstVacant = Integer.MAX_VALUE;
    private int checkedRuns;
    private long tolls;
    private boolean failing;

    /** Raises it around the slots that are {@code taken}, a set that the arena goes on changing. */
    Fence(Reservation reservation, BitSet taken) {
        this.reservation = reservation;
        this.origin = reservation.origin();
        this.size = reservation.size;
        this.taken = taken;
        failing = !HostMemory.INSTANCE.affordsRuns() || !protectAll(HostPages.CLOSED);
        for (int from = taken.nextSetBit(0); from >= 0 && !failing; from = taken.nextSetBit(taken.nextClearBit(from))) {
            failing = !protect(from, taken.nextClearBit(from), HostPages.READ_WRITE);
            countRuns(1);
        }
    }

    /** Whether it costs more than it saves, or cannot be kept true. It still holds until it is lifted. */
    boolean isFailing() {
        return failing;
    }

    void lift() {
        require(protectAll(HostPages.READ_WRITE));
        reservation.runs = 0;
    }

    /** Opens at one stroke the slots of some addresses that are about to be taken. */
    void expect(long start, long end) {
        int from = (int) (start >>> PAGE_BITS);
        int to = (int) (end >>> PAGE_BITS);
        if (Long.compareUnsigned(end, size) <= 0 && !failing && protect(from, to, HostPages.READ_WRITE)) {
            for (int slot = from; slot < to; slot++) {
                vacant.set(slot, !taken.get(slot));
            }
            firstVacant = Math.min(firstVacant, from);
        }
    }

    /** Opens the free slot of an address for a page. False if it cannot, as for an address above the arena. */
    boolean admit(long address) {
        int slot = (int) (address >>> PAGE_BITS);
        failing |= Long.compareUnsigned(address, size) >= 0
                || !(vacant.get(slot) || protect(slot, slot + 1, HostPages.READ_WRITE));
        if (failing) {
            return false;
        }
        vacant.clear(slot);
        countRuns(1 - neighbours(slot));
        return true;
    }

    void vacate(int slot) {
        vacant.set(slot);
        firstVacant = Math.min(firstVacant, slot);
        countRuns(neighbours(slot) - 1);
    }

    /** Notes a seated page that cannot be read without a check. */
    void close(Page page) {
        closed.add(page);
    }

    boolean isSettled() {
        return firstVacant == Integer.MAX_VALUE && closed.isEmpty();
    }

    /** Closes all that code must not read. A fence that is failing gives up, unless it must go on {@code anyway}. */
    void settle(Arena arena, boolean anyway) {
        for (Page page : closed.toArray(new Page[0])) {
            if (page.isSeated() && !arena.isOpen(page.address, page.address, 1, false)) {
                arena.unseat(page, page.place.copyOf(0, PAGE_SIZE));
                payToll();
            }
        }
        closed.clear();
        for (int from = vacant.nextSetBit(firstVacant); from >= 0; from = vacant.nextSetBit(from)) {
            if (failing && !anyway) {
                return;
            }
            int to = vacant.nextClearBit(from);
            require(protect(from, to, HostPages.CLOSED));
            vacant.clear(from, to);
            payToll();
        }
        firstVacant = Integer.MAX_VALUE;
    }

    /** Counts a fault, or work that takes as long. */
    void payToll() {
        failing |= ++tolls * NANOS_PER_TOLL > FREE_NANOS + (System.nanoTime() - raisedAt) / PARTS;
    }

    private void countRuns(int change) {
        reservation.runs += change;
        if (reservation.runs > checkedRuns + RUNS_PER_CHECK) {
            checkedRuns = reservation.runs;
            failing |= !HostMemory.INSTANCE.affordsRuns();
        }
    }

    private int neighbours(int slot) {
        return (slot > 0 && taken.get(slot - 1) ? 1 : 0) + (taken.get(slot + 1) ? 1 : 0);
    }

    private boolean protect(int from, int to, int rights) {
        return HostPages.protect(origin + (long) from * PAGE_SIZE, (long) (to - from) * PAGE_SIZE, rights);
    }

    private boolean protectAll(int rights) {
        return HostPages.protect(origin - Reservation.GAP, size + 2 * Reservation.GAP, rights);
    }

    private static void require(boolean done) {
        if (!done) {
            throw new OutOfMemoryError("the host has no mappings left");
        }
    }
}
