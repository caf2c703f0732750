package dev.tdb.linux.internal.family;

import dev.tdb.host.internal.Errno;
import dev.tdb.linux.internal.kernel.Clocks;
import dev.tdb.linux.internal.kernel.Family;
import dev.tdb.linux.internal.kernel.Kernel;
import dev.tdb.linux.internal.kernel.KernelCall;
import dev.tdb.linux.internal.loader.MainStack;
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

    static void writeUsage(KernelCall call, long address, long nanos) {
        int times = 2 * call.table().layout("timeval").size();
        call.writeBytes(address, new byte[times + RUSAGE_COUNTERS * call.table().wordSize()]);
        call.writeTimeval(address, nanos);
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
        Limit old = process.limits.get(name);
        if (address != 0) {
            change(
                    process,
                    name,
                    new Limit(widen(memory.load(address, size), size), widen(memory.load(address + size, size), size)));
        }
        if (oldAddress != 0) {
            memory.store(oldAddress, size, narrow(old.soft(), size));
            memory.store(oldAddress + size, size, narrow(old.hard(), size));
        }
        return 0;
    }

    private void change(LinuxProcess process, String name, Limit limit) {
        if (Long.compareUnsigned(limit.soft(), limit.hard()) > 0) {
            throw Errno.EINVAL.exception();
        }
        Limit ceiling = (process.credentials.isRoot() ? ResourceLimits.DEFAULTS : process.limits).get(name);
        if (Long.compareUnsigned(limit.hard(), ceiling.hard()) > 0) {
            throw Errno.EPERM.exception();
        }
        process.limits = process.limits.with(name, limit);
        if (name.equals("RLIMIT_STACK")) {
            MainStack.grow(process.space.machine.memory(), process.space.image, process.limits.soft(name));
        } else if (name.equals("RLIMIT_CPU")) {
            kernel.timers().limitCpu(process);
        }
    }

    private static long widen(long value, int size) {
        return size == Integer.BYTES && value >= Integer.MAX_VALUE ? ResourceLimits.INFINITY : value;
    }

    private static long narrow(long value, int size) {
        return size == Integer.BYTES && Long.compareUnsigned(value, Integer.MAX_VALUE) > 0 ? Integer.MAX_VALUE : value;
    }

    private long usage(KernelCall call) {
        CpuAccount account = switch (call.intArg(0)) {
            case RUSAGE_SELF -> call.process().cpuTime;
            case RUSAGE_CHILDREN -> call.process().childrenCpuTime;
            case RUSAGE_THREAD -> call.task().cpuTime;
            default -> throw Errno.EINVAL.exception();
        };
        kernel.clocks().settle();
        writeUsage(call, call.arg(1), account.nanos());
        if (call.intArg(0) != RUSAGE_CHILDREN) {
            // Which pages are resident depends on checkpoints and on the debugger, so the journal keeps the answer.
            LinuxProcess process = call.process();
            long resident = kernel.outside().observe(call.memory().residentBytes() >> 10);
            process.peakKibibytes = Math.max(process.peakKibibytes, resident);
            call.writeWord(call.arg(1) + 2L * call.table().layout("timeval").size(), process.peakKibibytes);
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
