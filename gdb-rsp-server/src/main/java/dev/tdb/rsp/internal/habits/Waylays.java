package dev.tdb.rsp.internal.habits;

import dev.tdb.sdt.internal.isa.Frame;
import org.jspecify.annotations.Nullable;

/**
 * A step back over a whole call may meet a breakpoint at which gdb then finds no reason to stop. gdb takes that for the
 * end of a step by instruction all the same. So the next step goes on to the call, and the steps lost are counted.
 */
final class Waylays {
    private int tid;
    private @Nullable Frame unfinished;
    private boolean endsStep;
    private int lost;

    /** Notes a halt on the way to a frame's call. gdb ends no step at a halt of another thread than its {@code own}. */
    void met(int thread, Frame frame, boolean own) {
        tid = thread;
        unfinished = frame;
        endsStep = own;
    }

    /**
     * The frame whose call a resume is to go on to, if any.
     *
     * @param begins whether it is the first of a command
     * @param step false if gdb only has the thread trap where it stands, having found it moved
     * @param aimed whether gdb has found the call by itself, and has set a breakpoint for it
     */
    @Nullable
    Frame resuming(int thread, boolean begins, boolean step, boolean aimed) {
        if (begins) {
            takeLost();
        }
        Frame frame = unfinished;
        if (frame == null || thread != tid) {
            return null;
        }

        if (aimed) {
            unfinished = null;
            return null;
        }
        if (!step) {
            endsStep = true;
            return null;
        }
        unfinished = null;
        lost += endsStep ? 1 : 0;
        return frame;
    }

    @Nullable
    Frame unfinished() {
        return unfinished;
    }

    /** The steps lost, with one for a call that has yet to be reached. It forgets them. */
    int takeLost() {
        int steps = lost + (unfinished == null ? 0 : 1);
        lost = 0;
        unfinished = null;
        return steps;
    }
}
