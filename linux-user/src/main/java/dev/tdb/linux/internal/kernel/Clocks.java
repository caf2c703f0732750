package dev.tdb.linux.internal.kernel;

import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.Outside;
import dev.tdb.linux.internal.task.CpuAccount;
import dev.tdb.linux.internal.task.LinuxProcess;
import dev.tdb.linux.internal.task.Task;
import dev.tdb.linux.internal.task.World;

/** The guest's clocks, by Linux's ids, in nanoseconds. */
public final class Clocks {
    public static final long MICROSECOND = 1000;
    public static final long SECOND = 1_000_000_000;
    public static final int REALTIME = 0;
    public static final int MONOTONIC = 1;
    public static final int PROCESS_CPU = 2;

    private static final int THREAD_CPU = 3;
    private static final int MONOTONIC_RAW = 4;
    private static final int REALTIME_COARSE = 5;
    private static final int MONOTONIC_COARSE = 6;
    private static final int BOOTTIME = 7;
    private static final int REALTIME_ALARM = 8;
    private static final int BOOTTIME_ALARM = 9;
    private static final int TAI = 11;
    /** A negative id is the complement of a pid or tid, above three bits of which this one says "thread". */
    private static final int PER_THREAD = 4;

    private static final int ID_SHIFT = 3;

    private final Kernel kernel;

    Clocks(Kernel kernel) {
        this.kernel = kernel;
    }

    public static boolean isCpu(int clock) {
        return clock < 0 || clock == PROCESS_CPU || clock == THREAD_CPU;
    }

    /** Adds a length of time, stopping at the largest value. */
    public static long after(long time, long nanos) {
        return nanos > Long.MAX_VALUE - Math.max(time, 0) ? Long.MAX_VALUE : time + nanos;
    }

    /** An id for the same clock that does not depend on which of a process's tasks reads it. */
    public static int pinned(int clock, Task task) {
        boolean own = clock == THREAD_CPU || (clock < 0 && (clock & PER_THREAD) != 0 && ~(clock >> ID_SHIFT) == 0);
        return own ? ~task.tid << ID_SHIFT | PER_THREAD : clock;
    }

    public long monotonic() {
        return kernel.outside().clock(Outside.Clock.MONOTONIC);
    }

    public long read(int clock, Task task) {
        return switch (clock) {
            case REALTIME, REALTIME_COARSE, REALTIME_ALARM, TAI ->
                kernel.outside().clock(Outside.Clock.REALTIME);
            case MONOTONIC, MONOTONIC_RAW, MONOTONIC_COARSE, BOOTTIME, BOOTTIME_ALARM -> monotonic();
            default -> {
                CpuAccount account = account(pinned(clock, task), task.process);
                settle();
                yield account.nanos();
            }
        };
    }

    /** The monotonic time at which a clock that keeps running will show the given time. */
    public long deadline(int clock, Task task, long time) {
        if (clock == MONOTONIC) {
            return time;
        }
        long left = Math.max(time - read(clock, task), 0);
        return after(monotonic(), left);
    }

    /** Shares out the processor time that the host has spent since the last call, by instructions run. */
    public void settle() {
        World world = kernel.world();
        long now = kernel.outside().clock(Outside.Clock.CPU);
        double price = Math.max(now - world.hostCpuNanos, 0) / (double) Math.max(world.unsettledInstructions, 1);
        world.hostCpuNanos = now;
        world.unsettledInstructions = 0;
        for (LinuxProcess process : world.processes.values()) {
            process.cpuTime.settle(price);
            process.childrenCpuTime.settle(price);
            process.childChanges.forEach(change -> change.cpuTime().settle(price));
            process.tasks.forEach(task -> task.cpuTime.settle(price));
        }
    }

    private CpuAccount account(int clock, LinuxProcess own) {
        int id = ~(clock >> ID_SHIFT);
        if (clock == PROCESS_CPU || (clock < 0 && id == 0)) {
            return own.cpuTime;
        }
        Task task = clock < 0 ? kernel.world().tasks.get(id) : null;
        if (task == null) {
            throw Errno.EINVAL.exception();
        }
        return (clock & PER_THREAD) != 0 ? task.cpuTime : task.process.cpuTime;
    }
}
