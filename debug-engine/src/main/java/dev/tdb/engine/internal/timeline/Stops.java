package dev.tdb.engine.internal.timeline;

import dev.tdb.sdt.internal.system.GuestThread;

/** A debugger's breakpoints and watchpoints, as a journey through history needs them. */
public interface Stops {
    /** Whether a thread that has trapped would be reported. Asking has no effect. */
    boolean wouldStop(GuestThread thread);

    boolean hasWatchpoints();

    /** Takes them all out of the running code, or puts them back. Either may cost a recompilation. */
    void setMuted(boolean muted);
}
