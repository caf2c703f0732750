package dev.tdb.linux.internal.family;

import dev.tdb.host.internal.Errno;
import dev.tdb.linux.internal.io.Arguments;
import dev.tdb.linux.internal.kernel.Family;
import dev.tdb.linux.internal.kernel.Kernel;
import dev.tdb.linux.internal.kernel.KernelCall;
import dev.tdb.linux.internal.task.LinuxProcess;

/** Scheduling, on a machine with one CPU and no real-time policies. Niceness is kept, and changes nothing. */
public final class SchedulingCalls implements Family {
    private static final int SCHED_OTHER = 0;
    private static final int SCHED_FIFO = 1;
    private static final int SCHED_RR = 2;
    private static final int SCHED_BATCH = 3;
    private static final int SCHED_IDLE = 5;
    private static final int SCHED_RESET_ON_FORK = 0x4000_0000;
    private static final int MAX_REAL_TIME_PRIORITY = 99;
    private static final int PRIO_PROCESS = 0;
    private static final int PRIO_USER = 2;
    private static final int NICE_RANGE = 20;
    private static final long SLICE_NANOS = 4_000_000;
    /** Every kind of {@code membarrier} up to the private expedited ones: one CPU needs no barrier. */
    private static final int MEMBARRIER_COMMANDS = 0x7f;

    private final Kernel kernel;

    public SchedulingCalls(Kernel kernel) {
        this.kernel = kernel;
    }

    @Override
    public long serve(KernelCall call) {
        return switch (call.name()) {
            case "sched_yield" -> {
                kernel.scheduler().relinquish();
                yield 0;
            }
            case "sched_getaffinity" -> getAffinity(call);
            case "sched_setaffinity" -> setAffinity(call);
            case "sched_getscheduler" -> scheduled(call).policy;
            case "sched_setscheduler" -> setPolicy(call, call.intArg(1) & ~SCHED_RESET_ON_FORK, call.arg(2));
            case "sched_setparam" -> setPolicy(call, scheduled(call).policy, call.arg(1));
            case "sched_getparam" -> {
                Arguments.require(call.arg(1) != 0);
                scheduled(call);
                call.writeInt(call.arg(1), 0);
                yield 0;
            }
            case "sched_get_priority_max" -> isRealTime(call.intArg(0)) ? MAX_REAL_TIME_PRIORITY : 0;
            case "sched_get_priority_min" -> isRealTime(call.intArg(0)) ? 1 : 0;
            case "sched_rr_get_interval", "sched_rr_get_interval_time64" -> {
                scheduled(call);
                call.writeTimespec(call.arg(1), SLICE_NANOS);
                yield 0;
            }
            case "getcpu" -> getCpu(call);
            case "getpriority" -> NICE_RANGE - prioritized(call).niceness;
            case "setpriority" -> setNiceness(call, prioritized(call), call.intArg(2));
            case "nice" -> setNiceness(call, call.process(), (long) call.process().niceness + call.intArg(0));
            case "membarrier" -> barrier(call.intArg(0), call.intArg(1));
            default -> KernelCall.UNKNOWN;
        };
    }

    private long getAffinity(KernelCall call) {
        int word = call.table().wordSize();
        if (call.arg(1) == 0 || call.arg(1) % word != 0) {
            throw Errno.EINVAL.exception();
        }
        target(call, 0);
        call.writeWord(call.arg(2), 1);
        return word;
    }

    private long setAffinity(KernelCall call) {
        target(call, 0);
        if (call.arg(1) == 0 || (call.readWord(call.arg(2)) & 1) == 0) {
            throw Errno.EINVAL.exception();
        }
        return 0;
    }

    private long setPolicy(KernelCall call, int policy, long parameter) {
        Arguments.require(parameter != 0);
        LinuxProcess process = scheduled(call);
        if (isRealTime(policy) != (call.readInt(parameter) != 0)) {
            throw Errno.EINVAL.exception();
        }
        if (isRealTime(policy)) {
            throw Errno.EPERM.exception();
        }
        process.policy = policy;
        return 0;
    }

    private static boolean isRealTime(int policy) {
        return switch (policy) {
            case SCHED_FIFO, SCHED_RR -> true;
            case SCHED_OTHER, SCHED_BATCH, SCHED_IDLE -> false;
            default -> throw Errno.EINVAL.exception();
        };
    }

    /** Command 0 asks which there are, and each of the others is one bit. */
    private static long barrier(int command, int flags) {
        Arguments.require(flags == 0 && Integer.bitCount(Arguments.only(command, MEMBARRIER_COMMANDS)) <= 1);
        return command == 0 ? MEMBARRIER_COMMANDS : 0;
    }

    private static long getCpu(KernelCall call) {
        for (int i = 0; i < 2; i++) {
            if (call.arg(i) != 0) {
                call.writeInt(call.arg(i), 0);
            }
        }
        return 0;
    }

    private LinuxProcess prioritized(KernelCall call) {
        if (call.intArg(0) < PRIO_PROCESS || call.intArg(0) > PRIO_USER) {
            throw Errno.EINVAL.exception();
        }
        return call.intArg(0) == PRIO_PROCESS ? target(call, 1) : call.process();
    }

    private static long setNiceness(KernelCall call, LinuxProcess process, long wanted) {
        int niceness = (int) Math.max(-NICE_RANGE, Math.min(wanted, NICE_RANGE - 1));
        if (niceness < process.niceness && !call.process().credentials.isRoot()) {
            throw Errno.EACCES.exception();
        }
        process.niceness = niceness;
        return 0;
    }

    /** The process whose policy a call is about. */
    private LinuxProcess scheduled(KernelCall call) {
        Arguments.require(call.intArg(0) >= 0);
        return target(call, 0);
    }

    private LinuxProcess target(KernelCall call, int argument) {
        return Targets.process(kernel, call, call.intArg(argument));
    }
}
