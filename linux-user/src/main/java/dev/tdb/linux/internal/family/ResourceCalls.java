package dev.tdb.linux.internal.family;

import dev.tdb.host.internal.Errno;
import dev.tdb.linux.internal.call.Checks;
import dev.tdb.linux.internal.file.ProcessFiles;
import dev.tdb.linux.internal.kernel.Clocks;
import dev.tdb.linux.internal.kernel.Family;
import dev.tdb.linux.internal.kernel.Kernel;
import dev.tdb.linux.internal.kernel.KernelCall;
import dev.tdb.linux.internal.loader.MainStack;
import dev.tdb.linux.internal.quirk.Quirk;
import dev.tdb.linux.internal.task.CpuAccount;
import dev.tdb.linux.internal.task.LinuxProcess;
import dev.tdb.linux.internal.task.ResourceLimits;
import dev.tdb.linux.internal.task.ResourceLimits.Limit;
import dev.tdb.sdt.internal.memory.GuestMemory;

/** Resource limits and use. All processor time counts as user time. */
public final class ResourceCalls implements Family {
    private static final int RUSAGE_SELF = 0;
    private static final int RUSAGE_CHILDREN = -1;
    private static final int RUSAGE_THREAD = 1;
    private static final int RUSAGE_COUNTERS = 14;

    private final Kernel kernel;

    public ResourceCalls(Kernel kernel) {
        this.kernel = kernel;
    }

    static void writeUsage(KernelCall call, long address, long nanos, long peakKibibytes) {
        int times = 2 * call.table().layout("timeval").size();
        call.writeBytes(address, new byte[times + RUSAGE_COUNTERS * call.table().wordSize()]);
        call.writeTimeval(address, nanos);
        call.writeWord(address + times, peakKibibytes);
    }

    @Override
    public long serve(KernelCall call) {
        int word = call.table().wordSize();
        return switch (call.name()) {
            case "prlimit64" ->
                limit(
                        call,
                        Targets.process(kernel, call, call.intArg(0)),
                        call.intArg(1),
                        call.arg(2),
                        call.arg(3),
                        Long.BYTES);
            case "getrlimit" -> limit(call, call.process(), call.intArg(0), 0, call.arg(1), word);
            case "setrlimit" -> limit(call, call.process(), call.intArg(0), call.arg(1), 0, word);
            case "getrusage" -> usage(call);
            case "times" -> times(call);
            default -> KernelCall.UNKNOWN;
        };
    }

    private long limit(KernelCall call, LinuxProcess process, int resource, long address, long oldAddress, int size) {
        String name = call.table().nameOf("rlimit", resource);
        if (name == null) {
            throw Errno.EINVAL.exception();
        }
        GuestMemory memory = call.memory();
        Checks.require(
                call,
                process.pid == call.pid() || call.process().credentials.mayInspect(process.credentials),
                Errno.EPERM);
        long infinity = infinity(call);
        Limit old = process.limits.get(name);
        if (address != 0) {
            change(
                    call,
                    process,
                    name,
                    new Limit(
                            widen(memory.load(address, size), infinity),
                            widen(memory.load(address + size, size), infinity)));
        }
        if (oldAddress != 0) {
            memory.store(oldAddress, size, narrow(old.soft(), infinity));
            memory.store(oldAddress + size, size, narrow(old.hard(), infinity));
        }
        return 0;
    }

    private void change(KernelCall call, LinuxProcess process, String name, Limit limit) {
        if (Long.compareUnsigned(limit.soft(), limit.hard()) > 0) {
            throw Errno.EINVAL.exception();
        }
        if (Long.compareUnsigned(limit.hard(), ceiling(call, process, name)) > 0) {
            throw Errno.EPERM.exception();
        }
        process.limits = process.limits.with(name, limit);
        if (name.equals("RLIMIT_STACK")) {
            MainStack.grow(process.space.machine.memory(), process.space.image, process.limits.soft(name));
        } else if (name.equals("RLIMIT_CPU")) {
            kernel.timers().limitCpu(process);
        }
    }

    private static long ceiling(KernelCall call, LinuxProcess process, String name) {
        if (call.has(Quirk.PLAIN_LIMITS)) {
            return (process.credentials.isRoot() ? ResourceLimits.DEFAULTS : process.limits)
                    .get(name)
                    .hard();
        }
        if (!call.process().credentials.isRoot()) {
            return process.limits.get(name).hard();
        }
        return name.equals("RLIMIT_NOFILE") ? ProcessFiles.MAX_DESCRIPTORS : ResourceLimits.INFINITY;
    }

    /** The least value that means no limit in this call. */
    private static long infinity(KernelCall call) {
        boolean wide = call.name().equals("prlimit64")
                || (call.has(Quirk.PLAIN_LIMITS) && call.table().wordSize() == Long.BYTES);
        return wide
                ? ResourceLimits.INFINITY
                : call.table().group("limit").getOrDefault("RLIM_INFINITY", ResourceLimits.INFINITY);
    }

    private static long widen(long value, long infinity) {
        return Long.compareUnsigned(value, infinity) >= 0 ? ResourceLimits.INFINITY : value;
    }

    private static long narrow(long value, long infinity) {
        return Long.compareUnsigned(value, infinity) > 0 ? infinity : value;
    }

    private long usage(KernelCall call) {
        CpuAccount account = switch (call.intArg(0)) {
            case RUSAGE_SELF -> call.process().cpuTime;
            case RUSAGE_CHILDREN -> call.process().childrenCpuTime;
            case RUSAGE_THREAD -> call.task().cpuTime;
            default -> throw Errno.EINVAL.exception();
        };
        kernel.clocks().settle();
        // A bad address fails before the host is asked.
        writeUsage(call, call.arg(1), account.nanos(), call.process().childrenPeakKibibytes);
        if (call.intArg(0) != RUSAGE_CHILDREN) {
            writeUsage(call, call.arg(1), account.nanos(), kernel.notePeakMemory(call.process()));
        }
        return 0;
    }

    private long times(KernelCall call) {
        long tick = Clocks.SECOND / call.table().constant("USER_HZ");
        int word = call.table().wordSize();
        if (call.arg(0) != 0) {
            kernel.clocks().settle();
            call.writeBytes(call.arg(0), new byte[4 * word]);
            call.writeWord(call.arg(0), call.process().cpuTime.nanos() / tick);
            call.writeWord(
                    call.arg(0) + 2L * word, call.process().childrenCpuTime.nanos() / tick);
        }
        return call.now() / tick;
    }
}
