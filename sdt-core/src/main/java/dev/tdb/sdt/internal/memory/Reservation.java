package dev.tdb.sdt.internal.memory;

import static dev.tdb.sdt.internal.memory.GuestMemory.PAGE_BITS;
import static dev.tdb.sdt.internal.memory.GuestMemory.PAGE_SIZE;

import dev.tdb.sdt.internal.libc.HostPages;
import java.lang.ref.WeakReference;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * The host memory of an {@link Arena}: its two tables, and then its slots between two gaps. The host commits a part
 * only when it is touched.
 */
final class Reservation {
    static final long GAP = 2L * Arena.REACH;

    /** The bytes of its slots, a power of two. */
    final long size;

    /** The slots that may hold more than zeros. */
    final BitSet touched = new BitSet();

    /** How many hold a page now. */
    long seated;

    /** The runs of open slots behind its fence. */
    int runs;

    private final WeakReference<Arena> owner;
    private final long start;

    private Reservation(Arena arena, long size, long start) {
        this.owner = new WeakReference<>(arena);
        this.size = size;
        this.start = start;
    }

    /** Null if the host refuses. */
    static @Nullable Reservation of(Arena arena, long size) {
        long start = HostPages.map(wholeLength(size));
        return start == 0 ? null : new Reservation(arena, size, start);
    }

    /** Where a table begins, from the origin. */
    static long table(long size, boolean write) {
        return -GAP - (write ? 1 : 2) * Math.max(GAP, (size >>> PAGE_BITS) * Long.BYTES);
    }

    boolean isOrphaned() {
        return owner.get() == null;
    }

    void free() {
        HostPages.unmap(start, wholeLength(size));
    }

    /** The address of the first slot. */
    long origin() {
        return start - table(size, false);
    }

    /** Gives back the memory of some slots, as far as they fill the host's pages. */
    void release(int from, int to) {
        int perPage = Math.max(1, Raw.UNSAFE.pageSize() / PAGE_SIZE);
        int first = (from + perPage - 1) & -perPage;
        int end = to & -perPage;
        if (first < end) {
            HostPages.release(origin() + (long) first * PAGE_SIZE, (long) (end - first) * PAGE_SIZE);
            touched.clear(first, end);
        }
    }

    private static long wholeLength(long size) {
        return size + GAP - table(size, false);
    }
}
