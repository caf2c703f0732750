package dev.tdb.sdt.internal.memory;

import static dev.tdb.sdt.internal.memory.Raw.UNSAFE;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The host memory of an {@link Arena}: its two tables, a gap, and then its slots. The host commits a part only when it
 * is touched. It is freed once the arena has been collected.
 */
final class Reservation {
    /** Keeps even a wrongly guarded access, which reaches less than a page below its masked offset, off the tables. */
    private static final long GAP = GuestMemory.PAGE_SIZE;

    /** What an arena counts for before it has a page, so that dead ones cannot use up the host's addresses. */
    private static final long OVERHEAD = 1 << 16;

    /** Dead arenas may hold this much, or as much as live ones do, before a collection is asked for. */
    private static final long MIN_GARBAGE = 64L << 20;

    private static final List<Reservation> ALL = new ArrayList<>();
    private static long collectAbove = MIN_GARBAGE;

    /** The bytes of its slots, a power of two. */
    final long size;
    /** The slots that have ever held a page. */
    final BitSet touched = new BitSet();
    /** How many hold one now. */
    long seated;

    private final WeakReference<Arena> owner;
    private final long lead;
    private long start;

    private Reservation(Arena arena, long size, long start) {
        this.owner = new WeakReference<>(arena);
        this.size = size;
        this.start = start;
        lead = ((start - table(size, false) + Page.MASK) & ~Page.MASK) - start;
    }

    /** Null if the host will not give that much. */
    static synchronized @Nullable Reservation make(Arena arena, long size) {
        heldBytes(false);
        try {
            long start = UNSAFE.allocateMemory(size - table(size, false) + 2 * GuestMemory.PAGE_SIZE);
            ALL.add(new Reservation(arena, size, start));
            return ALL.get(ALL.size() - 1);
        } catch (OutOfMemoryError refused) {
            return null;
        }
    }

    /** The bytes in the pages of all arenas. It frees dead ones, after a collection if one is due or {@code wanted}. */
    static synchronized long heldBytes(boolean wanted) {
        long held = sweep();
        if (wanted || (held > collectAbove && ALL.size() > 1)) {
            System.gc();
            held = sweep();
            collectAbove = held + Math.max(held, MIN_GARBAGE);
        }
        return held;
    }

    private static long sweep() {
        long held = 0;
        for (int i = ALL.size() - 1; i >= 0; i--) {
            Reservation reservation = ALL.get(i);
            if (reservation.owner.get() == null) {
                free(reservation);
            } else {
                held += OVERHEAD + reservation.seated * GuestMemory.PAGE_SIZE;
            }
        }
        return held;
    }

    /** Leaves the tables as a fresh mapping has them, in case the C library hands the same memory out again. */
    static synchronized void free(Reservation reservation) {
        BitSet slots = reservation.touched;
        for (int slot = slots.nextSetBit(0); slot >= 0; slot = slots.nextSetBit(slot + 1)) {
            long entry = reservation.origin() + (long) slot * Long.BYTES;
            UNSAFE.putLong(entry + table(reservation.size, false), 0);
            UNSAFE.putLong(entry + table(reservation.size, true), 0);
        }
        ALL.remove(reservation);
        UNSAFE.freeMemory(reservation.start);
    }

    /** Where a table begins, from the origin. */
    static long table(long size, boolean write) {
        return -GAP - (write ? 1 : 2) * (size >>> GuestMemory.PAGE_BITS) * Long.BYTES;
    }

    /** The address of the first slot. */
    long origin() {
        return start + lead;
    }

    /** Gives back the slots from an offset on, which may move the others. */
    void truncate(long offset) {
        start = UNSAFE.reallocateMemory(start, lead + offset);
    }
}
