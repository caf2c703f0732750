package dev.tdb.engine.internal.timeline;

import dev.tdb.sdt.internal.system.History;
import dev.tdb.sdt.internal.system.History.Checkpoint;
import java.util.ArrayList;
import java.util.List;

/**
 * The checkpoints of one history, kept dense near the present and within a budget. Only {@link #advance} and a new
 * budget make history shorter, so a journey never loses the ground that it is on.
 */
final class Checkpoints {
    /** Under a tight budget the latest stretch may take this part of the budget, so that a few of them fit. */
    static final int STRETCH_PART = 4;

    /**
     * A gap this small for its distance from the frontier is not worth a checkpoint. A day's run then needs under 100.
     */
    private static final double SLIGHT_LOSS = 0.25;
    /** Ladders left in the past are thinned only beyond this. */
    private static final int MAX_COUNT = 200;
    /** Thinning leaves the start of history and the two latest. After that, history gets shorter. */
    private static final int MIN_COUNT = 3;

    /** A checkpoint, and what it holds beyond the next one. */
    private static final class Kept {
        private final Checkpoint checkpoint;
        private long bytes;

        Kept(Checkpoint checkpoint) {
            this.checkpoint = checkpoint;
        }
    }

    private final History history;
    private final List<Kept> kept = new ArrayList<>();
    private final Budget budget;
    /** The size of the record at the last checkpoint. */
    private long recordBytes;

    private long pinned = -1;
    private boolean shortened;

    Checkpoints(History history, Budget budget) {
        this.budget = budget;
        this.history = history;
    }

    int count() {
        return kept.size();
    }

    Budget budget() {
        return budget;
    }

    /** The smallest budget that keeps the latest stretch; or in the past, all of history. */
    long need(long now) {
        if (kept.isEmpty()) {
            return 0;
        }
        if (now >= history.frontier()) {
            return atOrBefore(now - 1).bytesNotIn(null);
        }
        Checkpoint last = kept.getLast().checkpoint;
        return history.recordBytes() + kept.getFirst().checkpoint.bytesNotIn(last) + last.bytesNotIn(null);
    }

    /** Makes room, as a new budget needs. */
    void fit(long now) {
        if (!kept.isEmpty()) {
            trim(now, 0, now >= history.frontier());
        }
    }

    /** Whether so much has changed since the latest checkpoint that the next should not wait. */
    boolean isOverdue() {
        measure(kept.size() - 1);
        return kept.getLast().bytes + history.recordBytes() - recordBytes
                > budget.bytes() / (budget.isTight() ? STRETCH_PART : 2);
    }

    /** Whether the oldest history has gone for lack of room. */
    boolean isShortened() {
        return shortened;
    }

    /** The memory that history takes. */
    long bytes() {
        measure(kept.size() - 1);
        long bytes = history.recordBytes();
        for (Kept each : kept) {
            bytes += each.bytes;
        }
        return bytes;
    }

    /** The latest checkpoint at or before a time, or else the oldest. */
    Checkpoint atOrBefore(long time) {
        return kept.get(Math.max(indexAtOrBefore(time), 0)).checkpoint;
    }

    /** How much memory changed in the stretch that holds a time. */
    long changedAround(long time) {
        return kept.get(Math.max(indexAtOrBefore(time), 0)).bytes;
    }

    /** The time of the oldest checkpoint from a time on. */
    long firstFrom(long time) {
        return timeAt(Math.min(indexAtOrBefore(time - 1) + 1, kept.size() - 1));
    }

    /** Takes a checkpoint unless there is one. */
    void take(long now) {
        add(now, false);
    }

    /** The same for a run forwards, for which old history may have to go. Returns the bytes that have changed. */
    long advance(long now) {
        return add(now, now >= history.frontier());
    }

    private long add(long now, boolean mayShorten) {
        int before = indexAtOrBefore(now);
        if (before >= 0 && timeAt(before) == now) {
            return 0;
        }
        kept.add(before + 1, new Kept(history.checkpoint()));
        measure(before);
        measure(before + 1);
        long changed = before < 0 ? 0 : kept.get(before).bytes;
        long logged = Math.max(history.recordBytes() - recordBytes, 0);
        trim(now, mayShorten ? Math.min(changed + logged, budget.bytes() / 2) : 0, mayShorten);
        recordBytes = history.recordBytes();
        return changed;
    }

    /** Makes the present a checkpoint that thinning spares, and the last one. */
    void pin(long now) {
        dropAfter(now - 1);
        pinned = now;
        take(now);
    }

    void dropAfter(long time) {
        kept.subList(indexAtOrBefore(time) + 1, kept.size()).clear();
    }

    void clear() {
        kept.clear();
        shortened = false;
        budget.forgetPeak();
    }

    /** Makes room. {@code growth} is what the latest checkpoint will probably come to hold before the next is taken. */
    private void trim(long now, long growth, boolean mayShorten) {
        boolean atFrontier = now >= history.frontier();
        boolean dropped = true;
        while (dropped) {
            // A mere forecast must not cost the latest stretch, which is the one that a step back goes into.
            if (bytes() + (kept.size() > 2 ? growth : 0) > budget.bytes()) {
                dropped = freeMemory(now, mayShorten);
            } else if (kept.size() > MAX_COUNT) {
                dropped = thin(now, Double.MAX_VALUE);
            } else {
                dropped = atFrontier && thin(now, SLIGHT_LOSS);
            }
        }
        budget.collectGarbage();
    }

    private boolean freeMemory(long now, boolean mayShorten) {
        if (!history.isChangeable() && history.recordBytes() <= budget.most()) {
            // From its start all of a recording can be replayed again, so the latest stretch is the lesser loss.
            boolean needed = kept.size() > MIN_COUNT || bytes() - history.recordBytes() > budget.bytes();
            return needed && thin(now, Double.MAX_VALUE);
        }
        boolean thinningHelps = kept.size() > MIN_COUNT && history.recordBytes() <= budget.bytes() / 2;
        if (thinningHelps || !mayShorten || kept.size() == 1) {
            return thin(now, Double.MAX_VALUE);
        }
        kept.remove(0);
        history.forgetBefore(kept.get(0).checkpoint);
        shortened = true;
        return true;
    }

    /**
     * Drops the checkpoint that leaves the smallest gap for its distance from the present, if that is below a limit.
     */
    private boolean thin(long now, double limit) {
        int victim = -1;
        double least = limit;
        // A step back starts from this one, so it is the last to go.
        int behind = indexAtOrBefore(now - 1);
        for (int i = 1; i < kept.size() - 1; i++) {
            long time = timeAt(i);
            double loss =
                    i == behind ? Float.MAX_VALUE : (timeAt(i + 1) - timeAt(i - 1)) / (double) Math.abs(now - time);
            if (loss < least && time != pinned) {
                least = loss;
                victim = i;
            }
        }
        if (victim > 0) {
            kept.remove(victim);
            measure(victim - 1);
        }
        return victim > 0;
    }

    private void measure(int index) {
        if (index >= 0) {
            Kept each = kept.get(index);
            each.bytes = each.checkpoint.bytesNotIn(index + 1 < kept.size() ? kept.get(index + 1).checkpoint : null);
        }
    }

    private long timeAt(int index) {
        return kept.get(index).checkpoint.time();
    }

    private int indexAtOrBefore(long time) {
        int index = kept.size() - 1;
        while (index >= 0 && timeAt(index) > time) {
            index--;
        }
        return index;
    }
}
