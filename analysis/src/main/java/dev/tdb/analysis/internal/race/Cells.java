package dev.tdb.analysis.internal.race;

import dev.tdb.analysis.internal.check.Subject;
import dev.tdb.sdt.api.Instrumentation;
import dev.tdb.sdt.api.PrivateMemory;
import dev.tdb.sdt.api.Register;

/**
 * The stamps of an address space. Besides its two, a cell shares with its neighbour one for an earlier read that is not
 * ordered before the last, whose bits stand for the two cells. Further stamps go to a list, which only Java reads. So
 * that lists cannot slow a program much, each use is paid from an allowance; without any, such stamps are dropped.
 */
final class Cells {
    static final int SIZE = 4;
    static final int PAIR = 2 * SIZE;

    private static final int MAX_ALLOWANCE = 1 << 14;
    private static final int ALLOWANCE_PER_TURN = 4;

    /** A list is the address of its cell and seven stamps. Cells that share a place take it from each other. */
    private static final int LIST_BYTES = 64;

    private static final int LISTS_BITS = 20;

    /** These two have a stamp at twice the address of each cell. */
    final PrivateMemory writes;

    final PrivateMemory reads;

    /** A stamp at the address of each pair of cells. */
    final PrivateMemory earlier;

    final Register allowance;

    private final Instrumentation instrumentation;
    private final Sites sites;
    private final PrivateMemory lists;

    Cells(Subject subject, Sites sites) {
        this.sites = sites;
        instrumentation = subject.instrumentation();
        writes = subject.shadow("writes", 1);
        reads = subject.shadow("reads", 1);
        earlier = subject.shadow("earlier reads", 0);
        lists = instrumentation.privateMemory("displaced stamps", LISTS_BITS);
        allowance = instrumentation.privateRegister();
        instrumentation.write(allowance, MAX_ALLOWANCE);
    }

    void nextTurn() {
        instrumentation.write(allowance, Math.min(instrumentation.read(allowance) + ALLOWANCE_PER_TURN, MAX_ALLOWANCE));
    }

    long lastWrite(long cell) {
        return writes.load(2 * cell, Long.BYTES);
    }

    long lastRead(long cell) {
        return reads.load(2 * cell, Long.BYTES);
    }

    long earlierRead(long cell) {
        return earlier.load(cell & -PAIR, Long.BYTES);
    }

    /** Puts a mark, or 0, in place of a cell's stamps. */
    void mark(long cell, long mark) {
        writes.store(2 * cell, Long.BYTES, mark);
        setRead(cell, 0);
        if (earlierRead(cell) == Stamps.LISTED) {
            dropList(cell);
        }
    }

    void setRead(long cell, long stamp) {
        reads.store(2 * cell, Long.BYTES, stamp);
    }

    /** Forgets the pairs of cells that begin in a range. Those beyond the shadow's size share others', and are left. */
    void clear(long start, long length) {
        if (Long.compareUnsigned(start, earlier.size()) < 0) {
            long from = (start + PAIR - 1) & -PAIR;
            long bytes = ((start + length + PAIR - 1) & -PAIR) - from;
            writes.fill(2 * from, 2 * bytes, 0);
            reads.fill(2 * from, 2 * bytes, 0);
            earlier.fill(from, bytes, 0);
        }
    }

    /** A stamp with which an access of the running thread to some bytes of a cell races; or 0. */
    long rival(long cell, int bytes, boolean write) {
        long other = earlierRead(cell);
        if (races(lastWrite(cell), bytes)) {
            return lastWrite(cell);
        } else if (write && races(lastRead(cell), bytes)) {
            return lastRead(cell);
        } else if (other != Stamps.LISTED) {
            return write && races(partOf(other, cell), bytes) ? partOf(other, cell) : 0;
        }
        long list = listOf(cell);
        for (int at = Long.BYTES; at < LIST_BYTES && hasList(cell); at += Long.BYTES) {
            long stamp = lists.load(list + at, Long.BYTES);
            if (races(stamp, bytes) && (write || sites.writes(Stamps.site(stamp)))) {
                return stamp;
            }
        }
        return 0;
    }

    void record(long cell, long stamp, boolean write) {
        PrivateMemory plane = write ? writes : reads;
        long old = plane.load(2 * cell, Long.BYTES);
        plane.store(2 * cell, Long.BYTES, stamp);
        if (earlierRead(cell) == Stamps.LISTED) {
            tidyList(cell, Stamps.bytes(stamp), write);
        }
        long left = remainderOf(old, Stamps.bytes(stamp), write);
        if (left != 0) {
            displace(cell, left, write);
        }
    }

    /** Ops ask about a stamp's order whatever its bytes, so it is looked up first. */
    private boolean races(long stamp, int bytes) {
        return !sites.isOrdered(stamp) && (Stamps.bytes(stamp) & bytes) != 0;
    }

    /** What a new access to some bytes does not stand for of an older one; or 0. */
    private long remainderOf(long old, int bytes, boolean write) {
        int left = write || sites.isOrdered(old) ? Stamps.bytes(old) & ~bytes : Stamps.bytes(old);
        return left == 0 ? 0 : Stamps.withBytes(old, left);
    }

    private void displace(long cell, long stamp, boolean write) {
        long other = earlierRead(cell);
        boolean fits = !write && Stamps.bytes(stamp) == Stamps.ALL_BYTES && other != Stamps.LISTED;
        boolean same = (other & Stamps.BODY) == (stamp & Stamps.BODY);
        if (!(fits && (same || other == 0)) && pay()) {
            if (other != Stamps.LISTED) {
                beginLists(cell & -PAIR, other);
            }
            append(cell, stamp);
        } else if (fits) {
            setEarlier(cell, Stamps.withBytes(stamp, bitOf(cell) | (same ? Stamps.bytes(other) : 0)));
        }
    }

    private void beginLists(long pair, long other) {
        setEarlier(pair, Stamps.LISTED);
        for (long cell = pair; cell < pair + PAIR; cell += SIZE) {
            dropList(cell);
            if (partOf(other, cell) != 0) {
                append(cell, partOf(other, cell));
            }
        }
    }

    /** A full list loses its last stamp. */
    private void append(long cell, long stamp) {
        long list = listOf(cell);
        if (!hasList(cell)) {
            lists.fill(list, LIST_BYTES, 0);
            lists.store(list, Long.BYTES, cell);
        }
        int at = Long.BYTES;
        while (at < LIST_BYTES - Long.BYTES && lists.load(list + at, Long.BYTES) != 0) {
            at += Long.BYTES;
        }
        lists.store(list + at, Long.BYTES, stamp);
    }

    /** Takes from a list what a new access stands for, and gives the pair back to ops once it has none. */
    private void tidyList(long cell, int bytes, boolean write) {
        long list = listOf(cell);
        long any = 0;
        for (int at = Long.BYTES; at < LIST_BYTES && hasList(cell); at += Long.BYTES) {
            long stamp = lists.load(list + at, Long.BYTES);
            if (write || !sites.writes(Stamps.site(stamp))) {
                stamp = remainderOf(stamp, bytes, write);
                lists.store(list + at, Long.BYTES, stamp);
            }
            any |= stamp;
        }
        if (any == 0) {
            dropList(cell);
        }
        if ((any == 0 && !hasList(cell ^ SIZE)) || !pay()) {
            setEarlier(cell, 0);
        }
    }

    private boolean pay() {
        long left = instrumentation.read(allowance);
        instrumentation.write(allowance, Math.max(left - 1, 0));
        return left > 0;
    }

    private void setEarlier(long cell, long stamp) {
        earlier.store(cell & -PAIR, Long.BYTES, stamp);
    }

    private boolean hasList(long cell) {
        return lists.load(listOf(cell), Long.BYTES) == cell;
    }

    private void dropList(long cell) {
        if (hasList(cell)) {
            lists.store(listOf(cell), Long.BYTES, -1);
        }
    }

    private static long listOf(long cell) {
        return (cell / SIZE + (cell >>> Short.SIZE) * 0x9e37) * LIST_BYTES;
    }

    /** An earlier read as a stamp of one cell of its pair; or 0. */
    private static long partOf(long other, long cell) {
        return (Stamps.bytes(other) & bitOf(cell)) == 0 ? 0 : Stamps.withBytes(other, Stamps.ALL_BYTES);
    }

    private static int bitOf(long cell) {
        return (cell & SIZE) == 0 ? 1 : 2;
    }
}
