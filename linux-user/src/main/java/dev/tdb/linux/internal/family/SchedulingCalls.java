package dev.tdb.linux.internal.family;

import dev.tdb.host.internal.Errno;
import dev.tdb.linux.internal.call.Checks;
import dev.tdb.linux.internal.io.Arguments;
import dev.tdb.linux.internal.kernel.Family;
import dev.tdb.linux.internal.kernel.Kernel;
import dev.tdb.linux.internal.kernel.KernelCall;
import dev.tdb.linux.internal.quirk.Quirk;
import dev.tdb.linux.internal.task.Credentials;
import dev.tdb.linux.internal.task.LinuxProcess;
import dev.tdb.linux.internal.task.Schedule;
import dev.tdb.linux.internal.task.Task;
import dev.tdb.sdt.internal.memory.GuestMemory;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** Scheduling, on a machine with one CPU. Policies and priorities are checked and kept, and change nothing. */
public final class SchedulingCalls implements Family {
    private static final int SCHED_OTHER = 0;
    private static final int SCHED_FIFO = 1;
    private static final int SCHED_RR = 2;
    private static final int SCHED_BATCH = 3;
    private static final int SCHED_IDLE = 5;
    private static final int SCHED_DEADLINE = 6;
    private static final int SCHED_RESET_ON_FORK = 0x4000_0000;
    private static final int MAX_REAL_TIME_PRIORITY = 99;
    private static final int PRIO_PROCESS = 0;
    private static final int PRIO_PGRP = 1;
    private static final int PRIO_USER = 2;
    private static final int NICE_RANGE = 20;
    private static final int IO_CLASS_SHIFT = 13;
    private static final int IO_REAL_TIME = 1;
    private static final int IO_IDLE = 3;
    private static final int IO_LEVELS = 8;
    /** The oldest {@code sched_attr}: its size and the policy, 64 bits of flags, the niceness and the priority. */
    private static final int ATTRIBUTES_SIZE = 48;

    private static final int ATTRIBUTE_POLICY = 4;
    private static final int ATTRIBUTE_FLAGS = 8;
    private static final int ATTRIBUTE_NICENESS = 16;
    private static final int ATTRIBUTE_PRIORITY = 20;
    private static final long SLICE_NANOS = 4_000_000;
    /** Every kind of {@code membarrier} up to the private expedited ones: one CPU needs no barrier. */
    private static final int MEMBARRIER_COMMANDS = 0x7f;
    /** The private kinds, for each of which a process first registers with the next bit. */
    private static final int PRIVATE_BARRIERS = 0x28;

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
            case "sched_getscheduler" -> policyWord(scheduled(call).schedule);
            case "sched_setscheduler" -> setPolicy(call, call.intArg(1), call.arg(2));
            case "sched_setparam" -> setPolicy(call, policyWord(scheduled(call).schedule), call.arg(1));
            case "sched_getattr" -> getAttributes(call, call.arg(1));
            case "sched_setattr" -> setAttributes(call, call.arg(1));
            case "sched_getparam" -> {
                Arguments.require(call.arg(1) != 0);
                call.writeInt(call.arg(1), scheduled(call).schedule.priority());
                yield 0;
            }
            case "sched_get_priority_max" -> hasPriorities(call) ? MAX_REAL_TIME_PRIORITY : 0;
            case "sched_get_priority_min" -> hasPriorities(call) ? 1 : 0;
            case "sched_rr_get_interval", "sched_rr_get_interval_time64" -> {
                scheduled(call);
                call.writeTimespec(call.arg(1), SLICE_NANOS);
                yield 0;
            }
            case "getcpu" -> getCpu(call);
            case "getpriority" -> getNiceness(call);
            case "setpriority" -> {
                for (Task task : prioritized(call, call.intArg(0))) {
                    setNiceness(call, task, call.intArg(2), Errno.EACCES);
                }
                yield 0;
            }
            case "nice" ->
                setNiceness(
                        call,
                        call.task(),
                        (long) call.task().schedule.niceness() + call.intArg(0),
                        Checks.apply(call) ? Errno.EPERM : Errno.EACCES);
            case "ioprio_get" ->
                prioritized(call, call.intArg(0) - 1).getFirst().schedule.ioPriority();
            case "ioprio_set" -> setIoPriority(call, call.intArg(2));
            case "membarrier" -> barrier(call, call.intArg(0), call.intArg(1));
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

    private static int policyWord(Schedule schedule) {
        return schedule.policy() | (schedule.resetsOnFork() ? SCHED_RESET_ON_FORK : 0);
    }

    private long setPolicy(KernelCall call, int word, long parameter) {
        Arguments.require(parameter != 0);
        Task task = scheduled(call);
        int policy = word & ~SCHED_RESET_ON_FORK;
        // A policy that does not exist is EINVAL wherever the parameter lies.
        isRealTime(policy);
        boolean resets = policy != word && !call.has(Quirk.PLAIN_SCHEDULING);
        return assign(call, task, checked(call, task, policy, call.readInt(parameter), resets));
    }

    private static Schedule checked(KernelCall call, Task task, int policy, int priority, boolean resets) {
        Arguments.require(isRealTime(policy) == (priority != 0));
        Checks.require(call, priority >= 0 && priority <= MAX_REAL_TIME_PRIORITY);
        Schedule old = task.schedule;
        boolean privileged = priority > Math.max(old.priority(), task.process.limits.soft("RLIMIT_RTPRIO"))
                || (old.resetsOnFork() && !resets)
                || (old.policy() == SCHED_IDLE && policy != SCHED_IDLE && !mayBeAsNice(task, old.niceness()));
        if (call.has(Quirk.PLAIN_SCHEDULING)
                ? priority != 0
                : privileged && !call.process().credentials.isRoot()) {
            throw Errno.EPERM.exception();
        }
        return old.withPolicy(policy, priority, resets);
    }

    private static long assign(KernelCall call, Task task, Schedule schedule) {
        Credentials own = call.process().credentials;
        Credentials.Ids other = task.process.credentials.user();
        int user = own.user().effective();
        Checks.require(call, own.isRoot() || user == other.real() || user == other.effective(), Errno.EPERM);
        for (Task each : call.has(Quirk.PLAIN_SCHEDULING) ? task.process.tasks : List.of(task)) {
            each.schedule = schedule;
        }
        return 0;
    }

    private long getAttributes(KernelCall call, long address) {
        int size = call.intArg(2);
        Arguments.require(
                address != 0 && size >= ATTRIBUTES_SIZE && size <= GuestMemory.PAGE_SIZE && call.intArg(3) == 0);
        Schedule schedule = scheduled(call).schedule;
        call.writeBytes(
                address,
                ByteBuffer.allocate(ATTRIBUTES_SIZE)
                        .order(call.table().byteOrder())
                        .putInt(0, ATTRIBUTES_SIZE)
                        .putInt(ATTRIBUTE_POLICY, schedule.policy())
                        .putLong(ATTRIBUTE_FLAGS, schedule.resetsOnFork() ? 1 : 0)
                        .putInt(ATTRIBUTE_NICENESS, schedule.priority() == 0 ? schedule.niceness() : 0)
                        .putInt(ATTRIBUTE_PRIORITY, schedule.priority())
                        .array());
        return 0;
    }

    private long setAttributes(KernelCall call, long address) {
        Arguments.require(address != 0 && call.intArg(0) >= 0 && call.intArg(2) == 0);
        int size = call.readInt(address);
        if (size != 0 && (size < ATTRIBUTES_SIZE || size > GuestMemory.PAGE_SIZE)) {
            call.writeInt(address, ATTRIBUTES_SIZE);
            throw Errno.E2BIG.exception();
        }
        long flags = call.memory().load(address + ATTRIBUTE_FLAGS, Long.BYTES);
        Arguments.require(flags == 0 || flags == 1);
        Task task = scheduled(call);
        Schedule schedule = checked(
                call,
                task,
                call.readInt(address + ATTRIBUTE_POLICY),
                call.readInt(address + ATTRIBUTE_PRIORITY),
                flags == 1);
        return assign(
                call,
                task,
                schedule.priority() != 0
                        ? schedule
                        : schedule.withNiceness(
                                niceness(call, task, call.readInt(address + ATTRIBUTE_NICENESS), Errno.EPERM)));
    }

    private static boolean hasPriorities(KernelCall call) {
        return !(call.intArg(0) == SCHED_DEADLINE && Checks.apply(call)) && isRealTime(call.intArg(0));
    }

    private static boolean isRealTime(int policy) {
        return switch (policy) {
            case SCHED_FIFO, SCHED_RR -> true;
            case SCHED_OTHER, SCHED_BATCH, SCHED_IDLE -> false;
            default -> throw Errno.EINVAL.exception();
        };
    }

    /** Command 0 asks which there are, and each of the others is one bit. */
    private static long barrier(KernelCall call, int command, int flags) {
        Arguments.require(flags == 0 && Integer.bitCount(Arguments.only(command, MEMBARRIER_COMMANDS)) <= 1);
        Checks.require(
                call, (command & PRIVATE_BARRIERS) == 0 || (call.process().barriers & command << 1) != 0, Errno.EPERM);
        call.process().barriers |= command;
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

    /** The threads that the second argument names, as a thread, a process group or a user; or ESRCH. */
    private List<Task> prioritized(KernelCall call, int kind) {
        Arguments.require(kind >= PRIO_PROCESS && kind <= PRIO_USER);
        if (kind == PRIO_PROCESS || call.has(Quirk.PLAIN_SCHEDULING)) {
            return List.of(kind == PRIO_PROCESS ? target(call, 1) : call.task());
        }
        int id = call.intArg(1) != 0 ? call.intArg(1) : idOf(call.process(), kind);
        List<Task> tasks = new ArrayList<>();
        for (Task task : kernel.world().tasks.values()) {
            if (idOf(task.process, kind) == id) {
                tasks.add(task);
            }
        }
        if (tasks.isEmpty()) {
            throw Errno.ESRCH.exception();
        }
        return tasks;
    }

    private static int idOf(LinuxProcess process, int kind) {
        return kind == PRIO_PGRP ? process.group : process.credentials.user().real();
    }

    private long getNiceness(KernelCall call) {
        int least = NICE_RANGE;
        for (Task task : prioritized(call, call.intArg(0))) {
            least = Math.min(least, task.schedule.niceness());
        }
        return (long) NICE_RANGE - least;
    }

    private static long setNiceness(KernelCall call, Task task, long wanted, Errno refusal) {
        return assign(call, task, task.schedule.withNiceness(niceness(call, task, wanted, refusal)));
    }

    private static int niceness(KernelCall call, Task task, long wanted, Errno refusal) {
        int niceness = Math.clamp(wanted, -NICE_RANGE, NICE_RANGE - 1);
        boolean allowed = call.process().credentials.isRoot()
                || (mayBeAsNice(task, niceness) && !call.has(Quirk.PLAIN_SCHEDULING));
        if (niceness < task.schedule.niceness() && !allowed) {
            throw refusal.exception();
        }
        return niceness;
    }

    private static boolean mayBeAsNice(Task task, int niceness) {
        return NICE_RANGE - niceness <= task.process.limits.soft("RLIMIT_NICE");
    }

    private long setIoPriority(KernelCall call, int priority) {
        int kind = priority >> IO_CLASS_SHIFT;
        int level = priority & ((1 << IO_CLASS_SHIFT) - 1);
        Arguments.require(kind == IO_IDLE || (kind >= 0 && kind < IO_IDLE && level < (kind == 0 ? 1 : IO_LEVELS)));
        Checks.require(call, kind != IO_REAL_TIME || call.process().credentials.isRoot(), Errno.EPERM);
        for (Task task : prioritized(call, call.intArg(0) - 1)) {
            assign(call, task, task.schedule.withIoPriority(priority));
        }
        return 0;
    }

    /** The thread whose policy a call is about. */
    private Task scheduled(KernelCall call) {
        Arguments.require(call.intArg(0) >= 0);
        return target(call, 0);
    }

    /** A process whose first thread has ended still answers to its id. */
    private Task target(KernelCall call, int argument) {
        int id = call.intArg(argument);
        Task task = id == 0 ? call.task() : kernel.world().tasks.get(id);
        return task != null ? task : Targets.process(kernel, call, id).tasks.getFirst();
    }
}
