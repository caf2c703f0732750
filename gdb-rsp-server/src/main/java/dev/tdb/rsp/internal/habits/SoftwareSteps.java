package dev.tdb.rsp.internal.habits;

import dev.tdb.engine.internal.session.Halt;
import dev.tdb.engine.internal.session.Resume;
import dev.tdb.engine.internal.session.Session;
import dev.tdb.engine.internal.stop.Breakpoints;
import dev.tdb.sdt.internal.system.Event;
import dev.tdb.sdt.internal.system.GuestThread;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A step in software looks like any other resume. This tells where one may have ended, and how gdb is to hear so. */
final class SoftwareSteps {
    private final Session session;
    private final Set<Integer> signalled = new HashSet<>();
    private long startTime;

    SoftwareSteps(Session session) {
        this.session = session;
    }

    /** Looks at a resume whose signals have been handed out, and which {@code begins} a command or not. */
    void resuming(Resume resume, List<GuestThread> threads, boolean begins) {
        startTime = session.system().time();
        signalled.clear();
        for (GuestThread thread : threads) {
            Resume.Action action = thread.stopSignal() == 0 ? null : resume.actionFor(thread);
            // A move in time may have ended just before a handler, and then gdb knows of no signal.
            if (action != null && (action.signal() != 0 || begins)) {
                signalled.add(thread.tid());
            }
        }
    }

    boolean hasRunOneInstruction() {
        return session.system().time() == startTime + 1;
    }

    /** At the end of a step a plain trap will do. Told of a breakpoint, gdb would read the code to look for it. */
    Halt atBreakpoint(Halt.AtBreakpoint halt) {
        return !halt.hardware() && hasRunOneInstruction() ? Halt.trap(halt.tid()) : halt;
    }

    /**
     * gdb's breakpoints cannot follow the kernel into a handler or back. Told of a breakpoint that it does not know,
     * gdb ends a step there, and otherwise goes on without a word. Null if no step can end here.
     */
    @Nullable
    Halt diverted(Event.Diverted diversion) {
        GuestThread thread = session.system().thread(diversion.tid());
        if (thread == null || !isFirstMove(diversion, thread)) {
            return null;
        }
        Breakpoints breakpoints = session.stopPoints(thread.process()).breakpoints();
        return new Halt.AtBreakpoint(
                thread.tid(), breakpoints.isHardware(thread.cpu().pc()));
    }

    private boolean isFirstMove(Event.Diverted diversion, GuestThread thread) {
        if (diversion.intoHandler()) {
            return signalled.remove(thread.tid());
        }
        // One transition may have gone to giving the thread its turn.
        return thread.previousStepTime() <= startTime + 1;
    }
}
