package dev.tdb.linux.internal.kernel;

import dev.tdb.host.internal.ErrnoException;
import dev.tdb.linux.internal.abi.Signal;
import dev.tdb.linux.internal.abi.SignalInfo;
import dev.tdb.linux.internal.call.Call;
import dev.tdb.linux.internal.task.GuestTimer;
import dev.tdb.linux.internal.task.LinuxProcess;
import dev.tdb.linux.internal.task.ResourceLimits;
import dev.tdb.linux.internal.task.Task;
import dev.tdb.linux.internal.task.World;
import java.util.List;

/** Arms timers, and ends the waits and timers whose time has come. */
public final class Timers {
    /** A timer that came round faster than its signal is handled would leave the guest no time to run. */
    private static final long SHORTEST_PERIOD = 200_000;

    /** The first id below those of the interval timers. */
    private static final int SOFT_CPU_LIMIT = -4;

    private final Kernel kernel;

    Timers(Kernel kernel) {
        this.kernel = kernel;
    }

    /** Arms a timer for a time on its clock, or one that far ahead. A value of 0 disarms it. */
    public void set(GuestTimer timer, Task task, long value, boolean absolute, long interval) {
        timer.interval = value == 0 ? 0 : interval;
        timer.overrun = 0;
        timer.due = Call.FOREVER;
        if (value != 0) {
            long now = kernel.clocks().read(timer.clock, task);
            timer.expiry = absolute ? value : Clocks.after(now, value);
            long due = Clocks.after(kernel.clocks().monotonic(), Math.max(timer.expiry - now, 0));
            timer.due = Math.min(due, Call.FOREVER - 1);
            kernel.world().wakeBy(timer.due);
        }
    }

    /** Arms the timers that enforce a process's {@code RLIMIT_CPU}: a warning every second, and then the end. */
    public void limitCpu(LinuxProcess process) {
        ResourceLimits.Limit limit = process.limits.get("RLIMIT_CPU");
        limitCpu(process, SOFT_CPU_LIMIT, Signal.SIGXCPU, limit.soft());
        limitCpu(process, SOFT_CPU_LIMIT - 1, Signal.SIGKILL, limit.hard());
    }

    private void limitCpu(LinuxProcess process, int id, Signal signal, long seconds) {
        process.timers.removeIf(timer -> timer.id == id);
        if (seconds >= 0 && seconds <= Integer.MAX_VALUE) {
            GuestTimer timer = new GuestTimer(id, Clocks.PROCESS_CPU, signal, 0, 0);
            process.timers.add(timer);
            set(timer, process.tasks.get(0), Math.max(seconds, 1) * Clocks.SECOND, true, Clocks.SECOND);
        }
    }

    /** The time until a timer expires, or 0 if it is not armed. */
    public long remaining(GuestTimer timer, Task task) {
        return timer.due == Call.FOREVER
                ? 0
                : Math.max(timer.expiry - kernel.clocks().read(timer.clock, task), 1);
    }

    /** Acts on every deadline up to this reading of the monotonic clock. */
    void expire(long now) {
        World world = kernel.world();
        if (now < world.alarm) {
            return;
        }
        world.alarm = Call.FOREVER;
        for (Task task : List.copyOf(world.scheduler.sleepers())) {
            if (task.wakeAt > now) {
                world.wakeBy(task.wakeAt);
            } else if (task.call != null) {
                task.call.timedOut = true;
                world.scheduler.wake(task);
            }
        }
        for (LinuxProcess process : world.processes.values()) {
            for (GuestTimer timer : process.timers) {
                if (timer.due <= now) {
                    check(process, timer, now);
                }
                world.wakeBy(timer.due);
            }
        }
    }

    private void check(LinuxProcess process, GuestTimer timer, long now) {
        long time;
        try {
            time = kernel.clocks().read(timer.clock, process.tasks.get(0));
        } catch (ErrnoException clockHasEnded) {
            timer.due = Call.FOREVER;
            return;
        }
        if (time >= timer.expiry) {
            long missed = timer.interval == 0 ? 0 : (time - timer.expiry) / timer.interval;
            fire(process, timer, (int) Math.min(missed, Integer.MAX_VALUE / 2));
            timer.expiry = Clocks.after(timer.expiry + missed * timer.interval, timer.interval);
        }
        timer.due =
                time >= timer.expiry ? Call.FOREVER : Clocks.after(now, Math.max(timer.expiry - time, SHORTEST_PERIOD));
    }

    private void fire(LinuxProcess process, GuestTimer timer, int missed) {
        Signal signal = timer.signal;
        Task target = kernel.world().tasks.get(timer.tid);
        if (signal == null || (target == null && timer.tid != 0)) {
            return;
        }
        if (timer.id >= 0 && (target == null ? process.pending : target.pending).holdsTimer(timer.id)) {
            timer.overrun = (int) Math.min(timer.overrun + 1L + missed, Integer.MAX_VALUE);
            return;
        }
        timer.overrun = missed;
        SignalInfo info = timer.id < 0
                ? SignalInfo.fromKernel(signal)
                : new SignalInfo(signal, SignalInfo.SI_TIMER, SignalInfo.Source.TIMER, timer.id, missed, timer.value);
        if (target == null) {
            kernel.signals().send(process, info);
        } else {
            kernel.signals().send(target, info);
        }
    }
}
