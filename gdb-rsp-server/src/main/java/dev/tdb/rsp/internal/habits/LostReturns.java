package dev.tdb.rsp.internal.habits;

import dev.tdb.engine.internal.session.Halt;
import dev.tdb.engine.internal.session.RunControl;
import dev.tdb.engine.internal.session.Session;
import dev.tdb.engine.internal.stack.Callers;
import dev.tdb.engine.internal.stop.Breakpoints;
import dev.tdb.sdt.internal.decode.CallFollower;
import dev.tdb.sdt.internal.isa.CallStack;
import dev.tdb.sdt.internal.isa.Frame;
import dev.tdb.sdt.internal.system.GuestThread;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * To step over a call or finish one, gdb waits at its return address. It cannot follow an exception without libgcc's
 * symbols, nor sparc32's {@code longjmp}, and would wait for ever. So a thread that leaps past that frame stops where
 * it lands.
 */
final class LostReturns {
    private final Session session;
    private final RunControl control;

    private int tid;
    private Frame.@Nullable Place awaited;
    private @Nullable CallFollower listenedTo;
    private boolean lost;

    LostReturns(Session session, RunControl control) {
        this.session = session;
        this.control = control;
    }

    /** Says that the present command waits for a thread to come back to a place. */
    void await(int thread, Frame.Place place) {
        tid = thread;
        awaited = place;
    }

    /** The command is over. */
    void forget() {
        awaited = null;
        lost = false;
        if (listenedTo != null) {
            listenedTo.onLeap(null);
            listenedTo = null;
        }
    }

    /**
     * Looks at a resume forwards, before the breakpoints are armed for it.
     *
     * @param stepped the thread that has just made one of the command's steps, which may have been into a call
     */
    void resuming(@Nullable GuestThread stepped) {
        List<Long> added = stepped == null ? List.of() : breakpoints(stepped).added();
        if (stepped != null
                && !added.isEmpty()
                && awaited == null
                && !added.contains(stepped.cpu().npc())) {
            Callers callers = new Callers(stepped);
            Frame frame = callers.innermost();
            if (frame != null && added.contains(callers.placeOf(frame).pc())) {
                await(stepped.tid(), callers.placeOf(frame));
            }
        }
        Frame.Place place = awaited;
        GuestThread thread = place == null ? null : session.system().thread(tid);
        if (place == null || thread == null || !breakpoints(thread).isSetAt(place.pc())) {
            forget();
            return;
        }
        Breakpoints breakpoints = breakpoints(thread);
        listenedTo = thread.process().machine().follower();
        if (listenedTo != null) {
            listenedTo.onLeap(landing -> leapt(place, landing, breakpoints));
        }
    }

    /** What gdb is to hear of a halt. */
    Halt review(Halt halt) {
        if (!lost) {
            return halt;
        }
        forget();
        if (!(halt instanceof Halt.Paused)) {
            return halt;
        }
        control.say("the call has not returned: an exception or a long jump has led here");
        return new Halt.Stopped(tid);
    }

    /** A breakpoint at the landing shows that gdb has followed the leap itself. */
    private void leapt(Frame.Place place, Frame.Place landing, Breakpoints breakpoints) {
        if (session.system().history().turn() == tid
                && CallStack.isAtOrAbove(landing.stackPointer(), place.stackPointer())
                && !breakpoints.isSetAt(landing.pc())) {
            lost = true;
            control.pause();
        }
    }

    private Breakpoints breakpoints(GuestThread thread) {
        return session.stopPoints(thread.process()).breakpoints();
    }
}
