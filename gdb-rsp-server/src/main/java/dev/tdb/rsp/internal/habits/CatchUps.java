package dev.tdb.rsp.internal.habits;

import dev.tdb.engine.internal.session.Halt;
import dev.tdb.engine.internal.session.Resume;
import dev.tdb.engine.internal.session.Session;
import dev.tdb.engine.internal.stop.Breakpoints;
import dev.tdb.sdt.internal.system.GuestThread;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * When gdb returns from another thread's stop to the one that it is stepping, and finds that it has moved, it sets a
 * breakpoint where that thread stands and counts on hearing of it at once. A thread that waits in a system call would
 * not hit it. Another that makes the same call would, and gdb would step it into the wait with all others stopped.
 */
final class CatchUps {
    private final Session session;

    /** The breakpoints that the last resume withdrew from under a thread. Their return is no news. */
    private final Set<Long> withdrawn = new HashSet<>();

    private @Nullable Halt owed;

    CatchUps(Session session) {
        this.session = session;
    }

    /** Looks at a resume before its breakpoints are armed. {@code mayBeOne} if it is gdb's own, and of many threads. */
    void resuming(Resume resume, List<GuestThread> threads, boolean mayBeOne) {
        owed = null;
        for (GuestThread thread : threads) {
            if (mayBeOne && resume.actionFor(thread) != null && isAwaited(thread)) {
                owed = new Halt.AtBreakpoint(thread.tid(), false);
            }
        }
        withdrawn.clear();
        for (GuestThread thread : threads) {
            if (breakpoints(thread).isWithdrawn(thread.cpu().pc())) {
                withdrawn.add(thread.cpu().pc());
            }
        }
    }

    /** Gives, once, the halt that the resume has before anything runs. */
    @Nullable
    Halt take() {
        Halt halt = owed;
        owed = null;
        return halt;
    }

    private boolean isAwaited(GuestThread thread) {
        long pc = thread.cpu().pc();
        return !thread.waitingIn().isEmpty()
                && !withdrawn.contains(pc)
                && breakpoints(thread).added().contains(pc);
    }

    private Breakpoints breakpoints(GuestThread thread) {
        return session.stopPoints(thread.process()).breakpoints();
    }
}
