package dev.tdb.linux.internal.kernel;

import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.Outside;
import dev.tdb.linux.internal.abi.AbiTable;
import dev.tdb.linux.internal.quirk.Quirk;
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

    public static final int THREAD_CPU = 3;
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
    /** The other two bits say what is measured. With both set, the id names a descriptor. */
    private static final int KIND = 3;

    private final Kernel kernel;

    Clocks(Kernel kernel) {
        this.kernel = kernel;
    }

    public static boolean isCpu(int clock) {
        return clock < 0 || clock == PROCESS_CPU || clock == THREAD_CPU;
    }

    /** Whether Linux can sleep and arm timers on a clock. */
    public static boolean hasTimers(int clock) {
        return clock < MONOTONIC_RAW || clock > MONOTONIC_COARSE;
    }

    /** Whether a clock's timers wake a machine that is suspended, which takes privilege. */
    public static boolean isAlarm(int clock) {
        return clock == REALTIME_ALARM || clock == BOOTTIME_ALARM;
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

    /** Whether a clock is that of the task's own processor time, which stands still while it sleeps. */
    public static boolean isOwn(int clock, Task task) {
        return (pinned(clock, task) & ~KIND) == pinned(THREAD_CPU, task);
    }

    public long monotonic() {
        return kernel.outside().clock(Outside.Clock.MONOTONIC);
    }

    public long read(int clock, Task task) {
        if (clock < 0 && (clock & KIND) == KIND && !kernel.quirks().has(Quirk.LAX_PROCESS_ARGUMENTS)) {
            throw Errno.EINVAL.exception();
        }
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
        double price = priceAt(now);
        world.hostCpuNanos = now;
        world.unsettledInstructions = 0;
        for (LinuxProcess process : world.processes.values()) {
            process.cpuTime.settle(price);
            process.childrenCpuTime.settle(price);
            process.childChanges.forEach(change -> change.cpuTime().settle(price));
            process.tasks.forEach(task -> task.cpuTime.settle(price));
        }
    }

    /** What {@link #settle} would charge for an instruction. It changes nothing, so a debugger may ask. */
    public double price() {
        return priceAt(kernel.outside().clock(Outside.Clock.CPU));
    }

    private double priceAt(long hostCpuNanos) {
        World world = kernel.world();
        return Math.max(hostCpuNanos - world.hostCpuNanos, 0) / (double) Math.max(world.unsettledInstructions, 1);
    }

    /** The moment to note as a task's birth. */
    public long birth() {
        return kernel.quirks().has(Quirk.SPARSE_PROC) ? 0 : monotonic();
    }

    public static long ticks(long nanos, AbiTable table) {
        return nanos / (SECOND / table.constant("USER_HZ"));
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
