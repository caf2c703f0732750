package dev.tdb.rsp.internal.habits;

import dev.tdb.engine.internal.session.Halt;
import dev.tdb.engine.internal.session.Resume;
import dev.tdb.engine.internal.session.RunControl;
import dev.tdb.engine.internal.session.Session;
import dev.tdb.engine.internal.stack.Origins;
import dev.tdb.engine.internal.stop.Breakpoints;
import dev.tdb.sdt.internal.isa.CpuState;
import dev.tdb.sdt.internal.isa.Frame;
import dev.tdb.sdt.internal.system.Event;
import dev.tdb.sdt.internal.system.GuestThread;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * To go back to a call, gdb sets a breakpoint at the start of the callee, runs back to it, and steps back once more.
 * That fails for a function that was entered elsewhere, by a jump, or again by recursion. So such a run goes to where
 * the frame truly began, and gdb is told that it has hit its breakpoint.
 */
final class Rewinds {
    private static final long NOWHERE = -1;

    /** What gdb's breakpoint at {@code address} is meant to find. */
    private static final class Aim {
        private final long address;

        /** Whether it is surely gdb's own. One that a command begins with may be the user's, whose hits all count. */
        private final boolean own;

        private @Nullable Frame frame;
        private boolean reached;

        Aim(long address, boolean own) {
            this.address = address;
            this.own = own;
        }
    }

    private final Session session;
    private final RunControl control;
    private final Origins origins;

    private int tid;
    private boolean stepping;
    private @Nullable Aim aim;

    /** The frame whose call the present step is to go back to, until its first instruction has been reached. */
    private @Nullable Frame leaving;

    /** The thread as it was before its last step back, if nothing has happened since. */
    private @Nullable CpuState undone;

    private long withdrawn = NOWHERE;

    private long shownPc = NOWHERE;

    // What tdb's Python file has said.
    private boolean passesCalls;
    private @Nullable Frame toLeave;
    private final NavigableMap<Long, Long> skipped = new TreeMap<>();

    Rewinds(Session session, RunControl control) {
        this.session = session;
        this.control = control;
        origins = new Origins(session.system(), control::recall);
    }

    /** Has the steps back of the present command pass over signal handlers, and calls that did not simply return. */
    void passCalls() {
        passesCalls = true;
    }

    /** Has the steps back of the present command go on through some more ranges. */
    void skip(NavigableMap<Long, Long> ranges) {
        skipped.putAll(ranges);
    }

    /** Has the next step back go to the call that made a frame. */
    void leave(Frame frame) {
        toLeave = frame;
    }

    /** The user has seen a stop, so the command is over. */
    void commandEnded() {
        passesCalls = false;
        skipped.clear();
        toLeave = null;
        undone = null;
        aim = null;
    }

    /** Forgets the last resume, since the guest has moved in another way. */
    void forget() {
        commandEnded();
        shownPc = NOWHERE;
    }

    /** The pc that gdb is to see. It differs only at the stop that stands for a hit of gdb's breakpoint. */
    long pc(GuestThread thread) {
        return shownPc != NOWHERE && thread.tid() == tid
                ? shownPc
                : thread.cpu().pc();
    }

    /**
     * Looks at a resume backwards, before the breakpoints are armed for it.
     *
     * @param begins whether it is the first of a command
     * @param stepsOver whether gdb says, by passing no signals, that it is stepping off a breakpoint
     */
    void resuming(Resume resume, GuestThread thread, boolean begins, boolean stepsOver) {
        Breakpoints breakpoints = session.stopPoints(thread.process()).breakpoints();
        long pc = pc(thread);
        undone = thread.tid() == tid ? undone : null;
        aim = thread.tid() == tid ? aim : null;
        tid = thread.tid();
        stepping = resume.actions().get(0).step();
        boolean wasShown = shownPc != NOWHERE;
        shownPc = NOWHERE;
        leaving = stepping ? toLeave : null;
        toLeave = null;
        if (aim != null && !breakpoints.isSetAt(aim.address) && !(stepsOver && pc == aim.address)) {
            // gdb has deleted the breakpoint that it has hit, and takes its last step.
            leaving = stepping && pc == aim.address && !wasShown ? aim.frame : leaving;
            aim = null;
        }
        if (aim == null) {
            aim = aimOf(breakpoints.added(), thread, begins);
        }
        if (aim != null && aim.own && !stepping) {
            breakpoints.ignore(aim.address);
        }
        withdrawn = stepping && breakpoints.isWithdrawn(pc) ? pc : NOWHERE;
    }

    /** Carries that resume out. {@code plainly} does just what gdb asked for. It may be called again after a pause. */
    Halt proceed(Supplier<Halt> plainly) {
        if (aim != null && aim.frame == null) {
            Frame returned = undone == null ? null : origins.ofReturn(tid, undone);
            aim.frame = returned != null ? returned : origins.innermost(tid);
            aim = aim.frame == null ? null : aim;
        }
        undone = null;
        if (aim != null && aim.own && aim.reached && !stepping) {
            // gdb has taken the hit for another frame's, and would run to the start of history.
            return Halt.trap(tid);
        }
        Halt halt = stepping ? step(plainly) : aim == null || aim.reached ? plainly.get() : runTo(aim);
        if (aim != null && aim.frame != null && session.system().thread(tid) != null) {
            aim.reached |= origins.place(tid).equals(new Frame.Place(aim.address, aim.frame.stackPointer()));
        }
        return halt;
    }

    private @Nullable Aim aimOf(List<Long> added, GuestThread thread, boolean begins) {
        for (long address : added) {
            if (begins ? isStartOfFunction(address, thread) : undone != null && !stepping && address != withdrawn) {
                return new Aim(address, !begins);
            }
        }
        return null;
    }

    private Halt runTo(Aim target) {
        Halt halt = toEntry(Objects.requireNonNull(target.frame));
        if (!isStepped(halt)) {
            return halt;
        }
        target.reached = true;
        shownPc = target.address;
        return new Halt.AtBreakpoint(tid, false);
    }

    private Halt step(Supplier<Halt> plainly) {
        while (true) {
            Frame left = leaving;
            Halt entry = left == null ? null : toEntry(left);
            if (entry != null && !isStepped(entry)) {
                return entry;
            }
            leaving = null;
            CpuState before = thread().cpu().copy();
            Halt halt = plainly.get();
            if (!isStepped(halt)) {
                return halt;
            }
            // gdb itself knows that it is in a callee after a return, and then minds its own stops on the way.
            leaving = passesCalls ? origins.ofLeap(tid, before) : null;
            // Before a signal came, the thread was where the step began.
            if (leaving == null
                    && !(passesCalls && left != null && left.kind() == Frame.Kind.SIGNAL)
                    && !isSkipped(before)) {
                undone = before;
                return halt;
            }
        }
    }

    /** gdb must see a breakpoint's place,  and that a step has gone into a callee. */
    private boolean isSkipped(CpuState before) {
        GuestThread thread = thread();
        Map.Entry<Long, Long> range = skipped.floorEntry(thread.cpu().pc());
        return range != null
                && thread.cpu().pc() < range.getValue()
                && !session.hasBreakpointAt(thread)
                && thread.cpu().pc() != withdrawn
                && !origins.mayReturn(tid, before);
    }

    /** In a step gdb has breakpoints at the very start of longjmp, and loses its way if it hits one backwards. */
    private Halt toEntry(Frame frame) {
        Halt halt = control.proceedToEntry(tid, frame);
        while (halt instanceof Halt.AtBreakpoint
                && halt.tid() == tid
                && thread().process().symbolAt(thread().cpu().pc()).matches("_*(sig)?longjmp")) {
            halt = control.proceedToEntry(tid, frame);
        }
        return halt;
    }

    private static boolean isStartOfFunction(long address, GuestThread thread) {
        String name = address > thread.cpu().pc() ? "" : thread.process().symbolAt(address);
        return !name.isEmpty()
                && !name.contains("+")
                && thread.process().symbolAt(thread.cpu().pc()).startsWith(name + "+");
    }

    private static boolean isStepped(Halt halt) {
        return halt instanceof Halt.Reported(Event.Stepped _);
    }

    private GuestThread thread() {
        return Objects.requireNonNull(session.system().thread(tid));
    }
}
