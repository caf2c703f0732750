package dev.tdb.engine.internal.session;

import dev.tdb.engine.internal.stop.WatchStop;
import dev.tdb.sdt.internal.system.Event;

/** Why a resume ended. */
public sealed interface Halt {
    /** The thread concerned, or 0. */
    int tid();

    /** A thread stands at a breakpoint whose condition holds. */
    record AtBreakpoint(int tid, boolean hardware) implements Halt {}

    /** A thread has made an access that a watchpoint stops for. */
    record AtWatchpoint(int tid, WatchStop stop) implements Halt {}

    /** An event that the debugger hears of as it is. */
    record Reported(Event event) implements Halt {
        @Override
        public int tid() {
            return event.tid();
        }
    }

    /** {@link Session#pause} was called. Nothing has happened, and {@link Session#proceed} goes on as planned. */
    record Paused() implements Halt {
        @Override
        public int tid() {
            return 0;
        }
    }

    /** The halt of a thread that was stopped by no doing of its own, as when a debugger attaches. */
    static Halt trap(int tid) {
        return new Reported(new Event.Stepped(tid));
    }
}
