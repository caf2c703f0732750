package dev.tdb.sdt.internal.memory;

import static dev.tdb.sdt.internal.memory.Raw.UNSAFE;

import java.lang.ref.WeakReference;
import java.util.BitSet;

/**
 * The host memory of an {@link Arena}: its two tables, a gap, and then its slots. The host commits a part only when it
 * is touched.
 */
final class Reservation {
    /** Keeps even a wrongly guarded access, which reaches less than a page below its masked offset, off the tables. */
    private static final long GAP = GuestMemory.PAGE_SIZE;

    /** The bytes of its slots, a power of two. */
    final long size;
    /** The slots that have ever held a page. */
    final BitSet touched = new BitSet();
    /** How many hold one now. */
    long seated;

    private final WeakReference<Arena> owner;
    private final long lead;
    private long start;

    /** Throws {@link OutOfMemoryError} if the host refuses. */
    Reservation(Arena arena, long size) {
        this.owner = new WeakReference<>(arena);
        this.size = size;
        start = UNSAFE.allocateMemory(size - table(size, false) + 2 * GuestMemory.PAGE_SIZE);
        lead = ((start - table(size, false) + Page.MASK) & ~Page.MASK) - start;
    }

    boolean isOrphaned() {
        return owner.get() == null;
    }

    /** Leaves the tables as a fresh mapping has them, in case the C library hands the same memory out again. */
    void free() {
        for (int slot = touched.nextSetBit(0); slot >= 0; slot = touched.nextSetBit(slot + 1)) {
            UNSAFE.putLong(origin() + table(size, false) + (long) slot * Long.BYTES, 0);
            UNSAFE.putLong(origin() + table(size, true) + (long) slot * Long.BYTES, 0);
        }
        UNSAFE.freeMemory(start);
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
