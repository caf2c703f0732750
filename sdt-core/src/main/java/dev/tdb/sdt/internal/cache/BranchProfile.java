package dev.tdb.sdt.internal.cache;

import java.util.HashMap;
import java.util.Map;

/** Where one guest transfer has gone, over all its copies. */
public final class BranchProfile {
    /** Enough for the switch of a large interpreter. */
    private static final int MAX_TARGETS = 1024;

    private final Map<Long, long[]> targets = new HashMap<>();
    private long taken;
    private long notTaken;

    public long count(boolean isTaken) {
        return isTaken ? taken : notTaken;
    }

    /** For an indirect jump, how often each target was seen. */
    public Map<Long, Long> targets() {
        Map<Long, Long> counts = new HashMap<>();
        for (Map.Entry<Long, long[]> target : targets.entrySet()) {
            counts.put(target.getKey(), target.getValue()[0]);
        }
        return counts;
    }

    boolean isIndirect() {
        return !targets.isEmpty();
    }

    void note(boolean isTaken) {
        if (isTaken) {
            taken++;
        } else {
            notTaken++;
        }
    }

    void noteTarget(long target) {
        long[] count = targets.get(target);
        if (count != null) {
            count[0]++;
        } else if (targets.size() < MAX_TARGETS) {
            targets.put(target, new long[] {1});
        }
    }
}
