package dev.tdb.engine.internal.timeline;

import dev.tdb.sdt.internal.system.Event;
import dev.tdb.sdt.internal.system.GuestSystem;
import dev.tdb.sdt.internal.system.History;
import dev.tdb.sdt.internal.system.RunRequest;

/** Brings a system to a time in its history, stopping for nothing on the way. */
final class Seeker {
    /** Replaying this many instructions costs about as much as a checkpoint. */
    static final long NEAR = 512;
    /** Passing this many stops costs about as much as taking them all out of the code. */
    static final int MANY_STOPS = 300;

    /** Each rung of a ladder is this many times closer than the last. */
    private static final int RUNG_RATIO = 8;

    /** A rung costs a copy of all that changes after it. Single steps do not repay much more than this. */
    private static final long STEP_RUNG_BYTES = 4 << 20;

    private final GuestSystem system;
    private final Checkpoints checkpoints;
    private final Stops stops;
    private int passed;

    Seeker(GuestSystem system, Checkpoints checkpoints, Stops stops) {
        this.system = system;
        this.checkpoints = checkpoints;
        this.stops = stops;
    }

    void seek(long target) {
        seek(target, false);
    }

    /** Goes to a time, or if it is {@code interruptible} and interrupted, returns false somewhere before it. */
    boolean seek(long target, boolean interruptible) {
        // The first rung is half way, so that a search which comes back for more always halves what is left.
        return seek(target, interruptible, 2);
    }

    /** Goes to a time from which the next journey will probably be a short one. */
    void step(long target) {
        seek(target, false, Math.max(2, checkpoints.changedAround(target) / STEP_RUNG_BYTES));
    }

    /** Runs on to a time, and leaves no checkpoint. False if it is interrupted. */
    boolean replay(long target) {
        passed = 0;
        try {
            return replayTo(target, true);
        } finally {
            unmute();
        }
    }

    private void unmute() {
        if (passed >= MANY_STOPS) {
            stops.setMuted(false);
        }
    }

    private boolean seek(long target, boolean interruptible, long firstRatio) {
        History.Checkpoint start = checkpoints.atOrBefore(target);
        if (system.time() > target || system.time() < start.time()) {
            system.history().restore(start);
        }
        passed = 0;
        try {
            for (long left = (target - system.time()) / firstRatio; left > NEAR; left /= RUNG_RATIO) {
                if (!replayTo(target - left, interruptible)) {
                    return false;
                }
                checkpoints.take(system.time());
            }
            return replayTo(target, interruptible);
        } finally {
            unmute();
        }
    }

    private boolean replayTo(long target, boolean interruptible) {
        RunRequest request = RunRequest.FREELY.withUntil(target);
        int passing = 0;
        while (true) {
            Event event = system.run(request.withPassing(passing));
            passing = event instanceof Event.Breakpoint ? event.tid() : 0;
            if (event instanceof Event.Finished
                    || event instanceof Event.HistoryEnded
                    || (event instanceof Event.TimeReached && system.time() >= target)) {
                return true;
            } else if (event instanceof Event.Interrupted && interruptible) {
                return false;
            } else if ((event instanceof Event.Breakpoint || event instanceof Event.Watchpoint)
                    && ++passed == MANY_STOPS) {
                stops.setMuted(true);
            }
        }
    }
}
