package dev.tdb.engine.internal.timeline;

import dev.tdb.sdt.internal.cpu.Machine;
import dev.tdb.sdt.internal.decode.Following;
import dev.tdb.sdt.internal.isa.CallStack;
import dev.tdb.sdt.internal.system.GuestSystem;
import dev.tdb.sdt.internal.system.GuestThread;
import dev.tdb.sdt.internal.system.History;
import java.util.Objects;
import java.util.function.Predicate;

/**
 * Learns the frames that a thread made in compiled code, by replaying ever more of its past with all calls followed.
 */
final class Recall {
    private static final long FIRST_REACH = 2048;
    private static final int GROWTH = 4;

    /** Running so many instructions one at a time costs less than compiling the program again. */
    private static final long MAX_STEPWISE = 1 << 22;

    private final GuestSystem system;
    private final Checkpoints checkpoints;
    private final Seeker seeker;
    private final long start;

    /** It goes no further back than {@code start}, which has a checkpoint. */
    Recall(GuestSystem system, Checkpoints checkpoints, Stops stops, long start) {
        this.system = system;
        this.checkpoints = checkpoints;
        this.seeker = new Seeker(system, checkpoints, stops);
        this.start = start;
    }

    /** Replays until the thread's stack is whole or {@code enough}, and comes back. False if it was interrupted. */
    boolean learn(int tid, Predicate<CallStack> enough) {
        Machine machine = thread(tid).process().machine();
        History.Checkpoint present = system.history().checkpoint();
        // A thread that waits has had the same frames since it last ran.
        long end = tid == system.history().turn() ? system.time() : thread(tid).previousStepTime() + 1;
        CallStack best = thread(tid).cpu().copy().calls();
        boolean arrived = true;
        try {
            long from = end;
            for (long reach = FIRST_REACH; arrived && from > start; reach = GROWTH * (end - from)) {
                boolean near = reach <= MAX_STEPWISE;
                from = Math.max(
                        start,
                        near ? end - reach : checkpoints.atOrBefore(end - reach).time());
                machine.setFollowing(near ? Following.IN_COLD_CODE : Following.IN_ALL_CODE);
                arrived = seeker.seek(from, true);
                machine.setFollowing(near ? Following.STEPWISE : Following.IN_ALL_CODE);
                arrived = arrived && seeker.replay(end);
                CallStack learnt = arrived ? thread(tid).cpu().copy().calls() : best;
                best = learnt.isWhole() || learnt.depth() >= best.depth() ? learnt : best;
                if (best.isWhole() || enough.test(best)) {
                    break;
                }
            }
        } finally {
            machine.setFollowing(Following.IN_COLD_CODE);
            system.history().restore(present);
        }
        thread(tid).cpu().calls().copyFrom(best);
        return arrived;
    }

    private GuestThread thread(int tid) {
        return Objects.requireNonNull(system.thread(tid));
    }
}
