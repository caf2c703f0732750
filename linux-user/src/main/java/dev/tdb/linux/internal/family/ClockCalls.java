package dev.tdb.linux.internal.family;

import dev.tdb.host.internal.Errno;
import dev.tdb.linux.internal.abi.Layout;
import dev.tdb.linux.internal.call.Checks;
import dev.tdb.linux.internal.call.Restart;
import dev.tdb.linux.internal.io.Arguments;
import dev.tdb.linux.internal.kernel.Clocks;
import dev.tdb.linux.internal.kernel.Family;
import dev.tdb.linux.internal.kernel.Kernel;
import dev.tdb.linux.internal.kernel.KernelCall;
import dev.tdb.linux.internal.task.Channel;

/** The calls that read clocks and sleep. */
public final class ClockCalls implements Family {
    static final int TIMER_ABSTIME = 1;
    private static final int ADJ_OFFSET = 1;
    private static final int ADJ_ADJTIME = 0x8000;
    private static final int ADJ_OFFSET_SS_READ = 0xa001;
    private static final int STA_UNSYNC = 0x40;
    private static final int TIME_ERROR = 5;
    /** In microseconds. */
    private static final int UNKNOWN_ERROR = 16_000_000;
    /** 500 parts per million, with 16 bits of fraction. */
    private static final int MAX_FREQUENCY = 500 << 16;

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
            case "clock_settime", "clock_settime64", "settimeofday", "stime" -> refuseToSet(call);
            case "adjtimex" -> adjust(call, Clocks.REALTIME, call.arg(0));
            case "clock_adjtime", "clock_adjtime64" -> adjust(call, call.intArg(0), call.arg(1));
            default -> KernelCall.UNKNOWN;
        };
    }

    /** Bad arguments are named before the lack of privilege. */
    private static long refuseToSet(KernelCall call) {
        if (Checks.apply(call) && call.name().startsWith("clock")) {
            Arguments.require(call.intArg(0) <= Clocks.REALTIME);
            call.readTimespec(call.arg(1));
        } else if (Checks.apply(call) && call.name().equals("settimeofday") && call.arg(0) != 0) {
            call.readTimeval(call.arg(0));
        }
        throw Errno.EPERM.exception();
    }

    /** Tells of a clock that nothing disciplines, and changes nothing. */
    private long adjust(KernelCall call, int clock, long address) {
        Layout layout = call.table().layout(call.name().endsWith("64") ? "timex64" : "timex");
        long modes = layout.read(call.memory(), address).get("modes");
        long now = clocks.read(clock, call.task());
        Checks.require(call, clock == Clocks.REALTIME, Errno.EOPNOTSUPP);
        Arguments.require((modes & ADJ_ADJTIME) == 0 || (modes & ADJ_OFFSET) != 0);
        Checks.require(call, modes == 0 || modes == ADJ_OFFSET_SS_READ, Errno.EPERM);
        layout.create()
                .set("modes", modes)
                .set("maxerror", UNKNOWN_ERROR)
                .set("esterror", UNKNOWN_ERROR)
                .set("status", STA_UNSYNC)
                .set("constant", 2)
                .set("precision", 1)
                .set("tolerance", MAX_FREQUENCY)
                .set("time.tv_sec", now / Clocks.SECOND)
                .set("time.tv_usec", now % Clocks.SECOND / Clocks.MICROSECOND)
                .set("tick", Clocks.SECOND / Clocks.MICROSECOND / call.table().constant("USER_HZ"))
                .write(call.memory(), address);
        return TIME_ERROR;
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
        Checks.require(call, Clocks.hasTimers(clock) && clock != Clocks.THREAD_CPU, Errno.EOPNOTSUPP);
        Checks.require(call, !Clocks.isOwn(clock, call.task()));
        Checks.require(
                call, !Clocks.isAlarm(clock) || call.process().credentials.isRoot(), Errno.EPERM);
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
