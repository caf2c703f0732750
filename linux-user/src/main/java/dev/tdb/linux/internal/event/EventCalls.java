package dev.tdb.linux.internal.event;

import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.OpenFlags;
import dev.tdb.linux.internal.call.Call;
import dev.tdb.linux.internal.call.Checks;
import dev.tdb.linux.internal.io.Arguments;

/** The calls that make and set event files. */
public final class EventCalls {
    private static final int EFD_SEMAPHORE = 1;
    private static final int TFD_TIMER_ABSTIME = 1;
    private static final int TFD_TIMER_CANCEL_ON_SET = 2;
    private static final int CLOCK_REALTIME = 0;
    private static final int CLOCK_MONOTONIC = 1;
    private static final int CLOCK_BOOTTIME = 7;
    private static final int CLOCK_REALTIME_ALARM = 8;
    private static final int CLOCK_BOOTTIME_ALARM = 9;

    private EventCalls() {}

    public static long serve(Call call) {
        return switch (call.name()) {
            case "poll", "ppoll", "ppoll_time64" -> PollCalls.poll(call);
            case "select", "_newselect", "pselect6", "pselect6_time64" -> PollCalls.select(call);
            case "epoll_create" -> {
                Arguments.require(call.intArg(0) > 0);
                yield createEpoll(call, 0);
            }
            case "epoll_create1" ->
                createEpoll(call, Arguments.only(call.intArg(0), call.table().constant("O_CLOEXEC")));
            case "epoll_ctl" -> EpollCalls.control(call);
            case "epoll_wait", "epoll_pwait", "epoll_pwait2" -> EpollCalls.await(call);
            case "eventfd" -> createCounter(call, 0);
            case "eventfd2" -> createCounter(call, call.intArg(1));
            case "signalfd" -> watchSignals(call, 0);
            case "signalfd4" -> watchSignals(call, call.intArg(3));
            case "timerfd_create" -> createTimer(call);
            case "timerfd_settime", "timerfd_settime64" -> setTimer(call);
            case "timerfd_gettime", "timerfd_gettime64" -> tellTimer(call, call.arg(1));
            default -> Call.UNKNOWN;
        };
    }

    private static int flags(Call call, int guestFlags) {
        return Arguments.creationFlags(call, guestFlags) | OpenFlags.READ_WRITE;
    }

    private static long createEpoll(Call call, int guestFlags) {
        return Arguments.install(call, new EpollFile(call.files().shared(), flags(call, guestFlags)));
    }

    private static long createCounter(Call call, int guestFlags) {
        int flags = flags(call, guestFlags & ~EFD_SEMAPHORE);
        long count = Integer.toUnsignedLong(call.intArg(0));
        return Arguments.install(
                call, new CounterFile(call.files().shared(), flags, count, (guestFlags & EFD_SEMAPHORE) != 0));
    }

    private static long watchSignals(Call call, int guestFlags) {
        Arguments.require(call.arg(2) == Long.BYTES);
        long mask = call.readSignalSet(call.arg(1));
        int flags = flags(call, guestFlags);
        if (call.intArg(0) == -1) {
            return Arguments.install(call, new SignalFile(call.files().shared(), flags, mask));
        }
        if (!(Arguments.file(call, 0) instanceof SignalFile file)) {
            throw Errno.EINVAL.exception();
        }
        file.setMask(mask);
        call.wakeIo();
        return call.intArg(0);
    }

    private static long createTimer(Call call) {
        int clock = call.intArg(0);
        Checks.require(call, clock != CLOCK_REALTIME_ALARM && clock != CLOCK_BOOTTIME_ALARM, Errno.EPERM);
        Arguments.require(clock == CLOCK_REALTIME || clock == CLOCK_MONOTONIC || clock == CLOCK_BOOTTIME);
        return Arguments.install(
                call, new TimerFile(call.files().shared(), flags(call, call.intArg(1)), clock == CLOCK_REALTIME));
    }

    private static long setTimer(Call call) {
        int flags = Arguments.only(call.intArg(1), TFD_TIMER_ABSTIME | TFD_TIMER_CANCEL_ON_SET);
        TimerFile timer = timer(call);
        long interval = Waits.readTime(call, call.arg(2), timeSize(call));
        long value = Waits.readTime(call, call.arg(2) + 2L * timeSize(call), timeSize(call));
        if (call.arg(3) != 0) {
            tellTimer(call, call.arg(3));
        }
        timer.set(call, value, interval, (flags & TFD_TIMER_ABSTIME) != 0);
        return 0;
    }

    private static long tellTimer(Call call, long address) {
        TimerFile timer = timer(call);
        Waits.writeTime(call, address, timeSize(call), timer.interval());
        Waits.writeTime(call, address + 2L * timeSize(call), timeSize(call), timer.left(call));
        return 0;
    }

    private static int timeSize(Call call) {
        return call.name().endsWith("64") ? Long.BYTES : call.table().wordSize();
    }

    private static TimerFile timer(Call call) {
        if (Arguments.file(call, 0) instanceof TimerFile timer) {
            return timer;
        }
        throw Errno.EINVAL.exception();
    }
}
