package dev.tdb.linux.internal.family;

import dev.tdb.host.internal.Errno;
import dev.tdb.linux.internal.call.Restart;
import dev.tdb.linux.internal.kernel.Clocks;
import dev.tdb.linux.internal.kernel.Family;
import dev.tdb.linux.internal.kernel.Kernel;
import dev.tdb.linux.internal.kernel.KernelCall;
import dev.tdb.linux.internal.task.Channel;

/** The calls that read clocks and sleep. */
public final class ClockCalls implements Family {
    static final int TIMER_ABSTIME = 1;

    private final Clocks clocks;

    public ClockCalls(Kernel kernel) {
        this.clocks = kernel.clocks();
    }

    @Override
    public long serve(KernelCall call) {
        return switch (call.name()) {
            case "clock_gettime", "clock_gettime64" -> {
                call.writeTimespec(call.arg(1), clocks.read(call.intArg(0), call.task()));
                yield 0;
            }
            case "clock_getres", "clock_getres_time64" -> resolution(call);
            case "gettimeofday" -> timeOfDay(call);
            case "time" -> time(call);
            case "nanosleep" -> sleep(call, Clocks.MONOTONIC, false, call.arg(0), call.arg(1));
            case "clock_nanosleep", "clock_nanosleep_time64" ->
                sleep(call, call.intArg(0), (call.intArg(1) & TIMER_ABSTIME) != 0, call.arg(2), call.arg(3));
            case "clock_settime", "clock_settime64", "settimeofday", "stime" -> throw Errno.EPERM.exception();
            default -> KernelCall.UNKNOWN;
        };
    }

    private long resolution(KernelCall call) {
        clocks.read(call.intArg(0), call.task());
        if (call.arg(1) != 0) {
            call.writeTimespec(call.arg(1), 1);
        }
        return 0;
    }

    private long timeOfDay(KernelCall call) {
        if (call.arg(0) != 0) {
            call.writeTimeval(call.arg(0), clocks.read(Clocks.REALTIME, call.task()));
        }
        if (call.arg(1) != 0) {
            call.writeBytes(call.arg(1), new byte[2 * Integer.BYTES]);
        }
        return 0;
    }

    private long time(KernelCall call) {
        long seconds = clocks.read(Clocks.REALTIME, call.task()) / Clocks.SECOND;
        if (call.arg(0) != 0) {
            call.writeWord(call.arg(0), seconds);
        }
        return seconds;
    }

    /** Sleeps until a time on the given clock, which the call keeps as its progress. */
    private long sleep(KernelCall call, int clock, boolean absolute, long request, long remainder) {
        // A length of real time is not affected by a change of the date.
        int measured = absolute || clock != Clocks.REALTIME ? clock : Clocks.MONOTONIC;
        long now = clocks.read(measured, call.task());
        if (!call.isRetry()) {
            long nanos = call.readTimespec(request);
            call.setProgress(absolute ? nanos : Clocks.after(now, nanos));
        }
        long left = call.progress() - now;
        if (left <= 0 || (call.timedOut() && !Clocks.isCpu(clock) && !absolute)) {
            return 0;
        }
        if (call.interrupted() && !absolute && remainder != 0) {
            call.writeTimespec(remainder, left);
        }
        long deadline = measured == Clocks.MONOTONIC ? call.progress() : Clocks.after(call.now(), left);
        return call.await(Channel.Of.TIME, deadline, Restart.NEVER);
    }
}
