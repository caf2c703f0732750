package dev.tdb.linux.internal.task;

import dev.tdb.linux.internal.abi.Signal;
import dev.tdb.linux.internal.call.Call;
import org.jspecify.annotations.Nullable;

/** An interval timer or a POSIX timer. */
public final class GuestTimer {
    /** Negative for the timers that survive an exec: the three interval timers, and those of {@code RLIMIT_CPU}. */
    public final int id;

    public final int clock;
    public final @Nullable Signal signal;
    /** The task that gets the signal, or 0 for the process. */
    public final int tid;

    public final long value;

    /** When it expires on its own clock. */
    public long expiry;
    /** The monotonic time at which to look at it again, or {@link Call#FOREVER} if it is not armed. */
    public long due = Call.FOREVER;

    public long interval;
    public int overrun;

    public GuestTimer(int id, int clock, @Nullable Signal signal, int tid, long value) {
        this.id = id;
        this.clock = clock;
        this.signal = signal;
        this.tid = tid;
        this.value = value;
    }

    GuestTimer copy() {
        GuestTimer copy = new GuestTimer(id, clock, signal, tid, value);
        copy.expiry = expiry;
        copy.due = due;
        copy.interval = interval;
        copy.overrun = overrun;
        return copy;
    }
}
