package dev.tdb.sdt.internal.cache;

import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;

/** Where one guest transfer has gone, over all its copies. */
public final class BranchProfile {
    /** Enough for the switch of a large interpreter. */
    private static final int MAX_TARGETS = 1024;

    private static final long[] NONE = {};

    /** Sorted. */
    private long[] targets = NONE;

    private long[] counts = NONE;
    private long taken;
    private long notTaken;

    public long count(boolean isTaken) {
        return isTaken ? taken : notTaken;
    }

    /** For an indirect transfer, how often each target was seen. */
    public Map<Long, Long> targets() {
        Map<Long, Long> seen = new TreeMap<>();
        for (int i = 0; i < targets.length; i++) {
            seen.put(targets[i], counts[i]);
        }
        return seen;
    }

    boolean isIndirect() {
        return targets.length > 0;
    }

    void note(boolean isTaken, int times) {
        if (isTaken) {
            taken += times;
        } else {
            notTaken += times;
        }
    }

    void noteTarget(long target, int times) {
        int position = Arrays.binarySearch(targets, target);
        if (position >= 0) {
            counts[position] += times;
        } else if (targets.length < MAX_TARGETS) {
            targets = insert(targets, ~position, target);
            counts = insert(counts, ~position, times);
        }
    }

    private static long[] insert(long[] values, int position, long value) {
        long[] longer = Arrays.copyOf(values, values.length + 1);
        System.arraycopy(values, position, longer, position + 1, values.length - position);
        longer[position] = value;
        return longer;
    }
}
