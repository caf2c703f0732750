package dev.tdb.engine.internal.session;

import dev.tdb.engine.internal.stop.Direction;
import dev.tdb.sdt.internal.system.GuestThread;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How to go on from a halt.
 *
 * @param actions each thread follows the first that names it; a thread that none names is held
 * @param backwards whether to run into the past
 */
public record Resume(List<Action> actions, boolean backwards) {
    /** Lets every thread run. */
    public static final Resume ALL = new Resume(List.of(Action.run(Threads.ALL, 0)), false);

    /**
     * What some threads are to do.
     *
     * @param threads which
     * @param signal the signal that the debugger means them to take first, or 0. Only an edit makes it so
     * @param step whether to halt after one instruction
     * @param rangeStart with {@code rangeEnd}, the addresses in which a step goes on stepping
     * @param rangeEnd the address after them
     */
    public record Action(Threads threads, int signal, boolean step, long rangeStart, long rangeEnd) {
        public static Action run(Threads threads, int signal) {
            return new Action(threads, signal, false, 0, 0);
        }

        boolean keepsSteppingAt(long pc) {
            return Long.compareUnsigned(pc, rangeStart) >= 0 && Long.compareUnsigned(pc, rangeEnd) < 0;
        }
    }

    public Direction direction() {
        return backwards ? Direction.BACKWARDS : Direction.FORWARDS;
    }

    public @Nullable Action actionFor(GuestThread thread) {
        for (Action action : actions) {
            if (action.threads().contains(thread)) {
                return action;
            }
        }
        return null;
    }
}
