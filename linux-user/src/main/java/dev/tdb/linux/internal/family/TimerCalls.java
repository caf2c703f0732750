package dev.tdb.linux.internal.family;

import dev.tdb.host.internal.Errno;
import dev.tdb.linux.internal.abi.Signal;
import dev.tdb.linux.internal.call.Checks;
import dev.tdb.linux.internal.kernel.Clocks;
import dev.tdb.linux.internal.kernel.Family;
import dev.tdb.linux.internal.kernel.Kernel;
import dev.tdb.linux.internal.kernel.KernelCall;
import dev.tdb.linux.internal.kernel.Timers;
import dev.tdb.linux.internal.task.GuestTimer;
import dev.tdb.linux.internal.task.ResourceLimits;
import dev.tdb.linux.internal.task.Task;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Interval timers and POSIX timers. */
public final class TimerCalls implements Family {
    private static final List<Signal> INTERVAL_SIGNALS = List.of(Signal.SIGALRM, Signal.SIGVTALRM, Signal.SIGPROF);

    private final Kernel kernel;
    private final Timers timers;

    public TimerCalls(Kernel kernel) {
        this.kernel = kernel;
        this.timers = kernel.timers();
    }

    @Override
    public long serve(KernelCall call) {
        return switch (call.name()) {
            case "alarm" -> alarm(call);
            case "getitimer" -> writeInterval(call, intervalTimer(call, call.intArg(0)), call.arg(1));
            case "setitimer" -> setInterval(call);
            case "timer_create" -> create(call);
            case "timer_settime", "timer_settime64" -> set(call);
            case "timer_gettime", "timer_gettime64" -> write(call, posixTimer(call), call.arg(1));
            case "timer_getoverrun" -> posixTimer(call).overrun;
            case "timer_delete" -> {
                call.process().timers.remove(posixTimer(call));
                yield 0;
            }
            default -> KernelCall.UNKNOWN;
        };
    }

    private long alarm(KernelCall call) {
        GuestTimer timer = intervalTimer(call, 0);
        long left = timers.remaining(timer, call.task());
        timers.set(timer, call.task(), Integer.toUnsignedLong(call.intArg(0)) * Clocks.SECOND, false, 0);
        return left == 0 ? 0 : Math.max(1, Clocks.after(left, Clocks.SECOND / 2) / Clocks.SECOND);
    }

    private long setInterval(KernelCall call) {
        GuestTimer timer = intervalTimer(call, call.intArg(0));
        long address = call.arg(1);
        long interval = address == 0 ? 0 : call.readTimeval(address);
        long value = address == 0
                ? 0
                : call.readTimeval(address + call.table().layout("timeval").size());
        if (call.arg(2) != 0) {
            writeInterval(call, timer, call.arg(2));
        }
        timers.set(timer, call.task(), value, false, interval);
        return 0;
    }

    private long writeInterval(KernelCall call, GuestTimer timer, long address) {
        long left = timers.remaining(timer, call.task());
        call.writeTimeval(address, timer.interval);
        call.writeTimeval(
                address + call.table().layout("timeval").size(), left == 0 ? 0 : Math.max(left, Clocks.MICROSECOND));
        return 0;
    }

    private long create(KernelCall call) {
        int clock = Clocks.pinned(call.intArg(0), call.task());
        kernel.clocks().read(clock, call.task());
        Checks.require(call, Clocks.hasTimers(clock), Errno.EOPNOTSUPP);
        Checks.require(
                call, !Clocks.isAlarm(clock) || call.process().credentials.isRoot(), Errno.EPERM);
        if (call.process().timers.size()
                >= Math.min(call.limit("RLIMIT_SIGPENDING"), ResourceLimits.MAX_PENDING_SIGNALS)) {
            throw Errno.EAGAIN.exception();
        }
        int id = 0;
        for (GuestTimer other : call.process().timers) {
            id = Math.max(id, other.id + 1);
        }
        SignalEvent event = call.arg(1) == 0
                ? new SignalEvent(Signal.SIGALRM, idAsValue(call, id), 0)
                : SignalEvent.read(call, call.arg(1));
        Task target = event.tid() == 0 ? call.task() : kernel.world().tasks.get(event.tid());
        if (target == null || target.process.pid != call.pid()) {
            throw Errno.EINVAL.exception();
        }
        call.writeInt(call.arg(2), id);
        call.process().timers.add(new GuestTimer(id, clock, event.signal(), event.tid(), event.value()));
        return 0;
    }

    /** The word whose {@code sival_int} is the id. */
    private static long idAsValue(KernelCall call, int id) {
        return call.table().layout("siginfo").create().set("si_int", id).get("si_ptr");
    }

    private long set(KernelCall call) {
        Checks.require(call, call.arg(2) != 0);
        GuestTimer timer = posixTimer(call);
        long interval = call.readTimespec(call.arg(2));
        long value = call.readTimespec(call.arg(2) + call.timespecSize());
        if (call.arg(3) != 0) {
            write(call, timer, call.arg(3));
        }
        timers.set(timer, call.task(), value, (call.intArg(1) & ClockCalls.TIMER_ABSTIME) != 0, interval);
        return 0;
    }

    private long write(KernelCall call, GuestTimer timer, long address) {
        call.writeTimespec(address, timer.interval);
        call.writeTimespec(address + call.timespecSize(), timers.remaining(timer, call.task()));
        return 0;
    }

    private static GuestTimer intervalTimer(KernelCall call, int which) {
        if (which < 0 || which >= INTERVAL_SIGNALS.size()) {
            throw Errno.EINVAL.exception();
        }
        GuestTimer timer = find(call, ~which);
        if (timer == null) {
            int clock = which == 0 ? Clocks.MONOTONIC : Clocks.PROCESS_CPU;
            timer = new GuestTimer(~which, clock, INTERVAL_SIGNALS.get(which), 0, 0);
            call.process().timers.add(timer);
        }
        return timer;
    }

    private static GuestTimer posixTimer(KernelCall call) {
        GuestTimer timer = call.intArg(0) < 0 ? null : find(call, call.intArg(0));
        if (timer == null) {
            throw Errno.EINVAL.exception();
        }
        return timer;
    }

    private static @Nullable GuestTimer find(KernelCall call, int id) {
        for (GuestTimer timer : call.process().timers) {
            if (timer.id == id) {
                return timer;
            }
        }
        return null;
    }
}
