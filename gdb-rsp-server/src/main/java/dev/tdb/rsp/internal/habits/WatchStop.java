package dev.tdb.rsp.internal.habits;

import dev.tdb.engine.internal.session.Halt;
import dev.tdb.engine.internal.session.RunControl;
import dev.tdb.engine.internal.session.Session;
import dev.tdb.engine.internal.stop.Direction;
import dev.tdb.sdt.internal.system.GuestThread;
import org.jspecify.annotations.Nullable;

/** gdb's stay at one watched access, which may take several stops and resumes that run nothing. */
final class WatchStop {
    private final Session session;
    private final RunControl control;
    private final int tid;
    private final long time;
    private final HitsInTurn hits;
    private final OtherSide otherSide;
    private final UnreadValues unread = new UnreadValues();
    private boolean showsOtherSide;

    WatchStop(Session session, RunControl control, Halt.AtWatchpoint halt, Direction direction) {
        this.session = session;
        this.control = control;
        tid = halt.tid();
        time = session.system().time();
        hits = new HitsInTurn(halt);
        otherSide = new OtherSide(halt.hits(), direction);
    }

    /** The next halt to tell gdb of. There is at least one. */
    Halt next() {
        Halt.AtWatchpoint halt = hits.next();
        unread.told(halt.range());
        return halt;
    }

    /** The halt that the planned resume is owed before anything runs; or null. */
    @Nullable
    Halt owed() {
        if (!isNow() || !control.isResumed(tid)) {
            return null;
        }
        String notice = unread.takeNotice();
        if (notice != null && !control.isStep() && session.hasWatchpoints()) {
            control.say(notice);
            return Halt.trap(tid);
        }
        return hits.hasNext() ? next() : null;
    }

    /** Has the next resume report the last stop again; false if gdb has its own reason to stay here. */
    boolean repeat() {
        GuestThread thread = session.system().thread(tid);
        return thread != null && isNow() && !control.isStep() && !session.hasBreakpointAt(thread) && hits.repeat();
    }

    /** False if it cannot be shown, because the guest has moved on. */
    boolean showOtherSide(boolean on) {
        showsOtherSide = on && isNow();
        return showsOtherSide == on;
    }

    /** Sees, and may change, the first {@code count} bytes that gdb is about to get. */
    void read(long address, byte[] bytes, int count) {
        unread.read(address, count);
        if (showsOtherSide) {
            otherSide.overlay(address, bytes);
        }
    }

    private boolean isNow() {
        return session.system().time() == time;
    }
}
