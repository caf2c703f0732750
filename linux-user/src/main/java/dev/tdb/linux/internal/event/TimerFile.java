package dev.tdb.linux.internal.event;

import dev.tdb.host.internal.Outside;
import dev.tdb.host.internal.Readiness;
import dev.tdb.linux.internal.call.Call;
import dev.tdb.linux.internal.file.Caller;
import dev.tdb.linux.internal.file.SharedFiles;

/** A {@code timerfd}. It does nothing by itself: whoever looks at it works out how often it has expired. */
final class TimerFile extends EventFile {
    private final boolean realTime;
    private long deadline = Call.FOREVER;
    private long interval;
    private long changes;

    TimerFile(SharedFiles shared, int flags, boolean realTime) {
        super(shared, flags, "timerfd");
        this.realTime = realTime;
    }

    void set(Caller call, long value, long newInterval, boolean absolute) {
        long now = call.now();
        long delay = !absolute ? value : value - (realTime ? outside().clock(Outside.Clock.REALTIME) : now);
        deadline = value == 0 ? Call.FOREVER : after(now, delay);
        interval = newInterval;
        changes++;
        call.wakeIo();
    }

    long interval() {
        return interval;
    }

    /** The time to the next expiry, or 0 if there is none. */
    long left(Caller call) {
        long late = call.now() - deadline;
        return deadline == Call.FOREVER ? 0 : late < 0 ? -late : interval == 0 ? 0 : interval - late % interval;
    }

    @Override
    public byte[] read(Caller call, int length) {
        long now = call.now();
        long expiries = now < deadline ? 0 : interval == 0 ? 1 : 1 + (now - deadline) / interval;
        byte[] data = count(call, length, expiries);
        deadline = interval == 0 ? Call.FOREVER : after(deadline + (expiries - 1) * interval, interval);
        changes++;
        return data;
    }

    @Override
    public int ready(Caller call, int wanted) {
        return deadline != Call.FOREVER && call.now() >= deadline ? Readiness.IN : 0;
    }

    @Override
    public long edges() {
        return changes;
    }

    @Override
    public long readyAt(Caller call) {
        return deadline;
    }

    @Override
    public String details() {
        return "clockid: " + (realTime ? 0 : 1) + "\nit_interval: (" + interval / Waits.NANOS + ", "
                + interval % Waits.NANOS + ")\n";
    }

    private static long after(long time, long delay) {
        return delay >= Call.FOREVER - time ? Call.FOREVER - 1 : time + delay;
    }
}
