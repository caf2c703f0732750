package dev.tdb.linux.internal.family;

import dev.tdb.host.internal.Errno;
import dev.tdb.linux.internal.abi.LinuxAbi;
import dev.tdb.linux.internal.abi.Signal;
import dev.tdb.linux.internal.abi.SignalInfo;
import dev.tdb.linux.internal.call.Call;
import dev.tdb.linux.internal.call.Checks;
import dev.tdb.linux.internal.event.PidFile;
import dev.tdb.linux.internal.kernel.Family;
import dev.tdb.linux.internal.kernel.Kernel;
import dev.tdb.linux.internal.kernel.KernelCall;
import dev.tdb.linux.internal.quirk.Quirk;
import dev.tdb.linux.internal.task.AddressSpace;
import dev.tdb.linux.internal.task.Channel;
import dev.tdb.linux.internal.task.LinuxProcess;
import dev.tdb.linux.internal.task.ResourceLimits;
import dev.tdb.linux.internal.task.Task;
import dev.tdb.linux.internal.task.World;
import dev.tdb.sdt.internal.memory.GuestFault;
import dev.tdb.sdt.internal.memory.GuestMemory;

/** The calls that make and end threads and processes. */
public final class CloneCalls implements Family {
    private static final int EXIT_SIGNAL = 0xff;
    private static final int NEW_TIME = 0x80;
    private static final int VM = 0x100;
    private static final int FS = 0x200;
    private static final int FILES = 0x400;
    private static final int SIGHAND = 0x800;
    private static final int PIDFD = 0x1000;
    private static final int VFORK = 0x4000;
    private static final int PARENT = 0x8000;
    private static final int THREAD = 0x1_0000;
    private static final int NEW_MOUNTS = 0x2_0000;
    private static final int SYSVSEM = 0x4_0000;
    private static final int SETTLS = 0x8_0000;
    private static final int PARENT_SETTID = 0x10_0000;
    private static final int CHILD_CLEARTID = 0x20_0000;
    private static final int DETACHED = 0x40_0000;
    private static final int CHILD_SETTID = 0x100_0000;
    private static final int NEW_USERS = 0x1000_0000;
    private static final int NEW_PIDS = 0x2000_0000;
    private static final int NAMESPACES = 0x7e02_0000;

    private final Kernel kernel;

    public CloneCalls(Kernel kernel) {
        this.kernel = kernel;
    }

    @Override
    public long serve(KernelCall call) {
        return switch (call.name()) {
            case "clone" -> spawn(call, call.intArg(0), call.arg(1));
            case "fork" -> spawn(call, call.table().number(Signal.SIGCHLD), 0);
            case "vfork" -> spawn(call, VM | VFORK | call.table().number(Signal.SIGCHLD), 0);
            case "exit" -> {
                kernel.exits().exitTask(call.task(), call.intArg(0));
                yield KernelCall.NO_RESULT;
            }
            case "exit_group" -> {
                kernel.exits().exit(call.task(), call.intArg(0));
                yield KernelCall.NO_RESULT;
            }
            case "unshare" -> unshare(call, call.arg(0));
            case "set_tid_address" -> {
                call.task().clearTid = call.arg(0);
                yield call.tid();
            }
            default -> KernelCall.UNKNOWN;
        };
    }

    private long spawn(KernelCall call, int flags, long stack) {
        World world = kernel.world();
        Task parent = call.task();
        LinuxAbi abi = parent.process.abi();
        boolean thread = has(flags, THREAD);
        check(call, flags);

        int tid = world.nextId();
        if (has(flags, PIDFD)) {
            call.files().free(call, 0);
            call.writeInt(call.arg(2), -1);
        }
        if (has(flags, PARENT_SETTID)) {
            storeId(parent.memory(), call.arg(2), tid);
        }
        LinuxProcess process = thread ? parent.process : fork(parent.process, tid, flags);
        if (has(flags, PIDFD)) {
            call.writeInt(call.arg(2), PidFile.open(call, tid, 0));
        }
        call.returnEarly(tid);
        Task child = new Task(tid, process, parent.cpu.copy(), parent.name);
        if (stack != 0) {
            child.cpu.calls().clear();
        }
        child.mask = parent.mask;
        child.timerSlack = parent.timerSlack;
        child.schedule = parent.schedule.forChild();
        child.unaligned = parent.unaligned;
        child.born = kernel.clocks().birth();
        if (!has(flags, VM) || has(flags, VFORK)) {
            child.alternateStack = parent.alternateStack;
        }
        abi.setCallResult(child.cpu, 0, false);
        if (has(flags, SETTLS)) {
            abi.setThreadPointer(child.cpu, call.arg(3));
        }
        if (has(flags, CHILD_SETTID)) {
            storeId(child.memory(), call.arg(4), tid);
        }
        if (has(flags, CHILD_CLEARTID)) {
            child.clearTid = call.arg(4);
        }
        world.add(child);
        if (!thread) {
            world.processes.put(tid, process);
            kernel.timers().limitCpu(process);
            kernel.reporter().forked(parent, tid, has(flags, VFORK));
        }
        if (has(flags, VFORK) && !thread) {
            process.vforkWaiter = parent.tid;
            world.sleep(parent, Channel.Of.VFORK, Call.FOREVER);
        }
        try {
            abi.finishClone(parent.cpu, child.cpu, child.memory(), stack);
        } catch (GuestFault badStack) {
            kernel.signals().force(child, SignalInfo.ofFault(badStack, child.cpu.pc()));
        }
        kernel.observer().spawned(parent, child);
        return tid;
    }

    private void check(KernelCall call, int flags) {
        if ((has(flags, THREAD) && !has(flags, SIGHAND))
                || (has(flags, SIGHAND) && !has(flags, VM))
                || (has(flags, PIDFD)
                        && (has(flags, THREAD | DETACHED | PARENT_SETTID) || call.has(Quirk.FEWER_PROCESS_CALLS)))) {
            throw Errno.EINVAL.exception();
        }
        Checks.require(call, !(has(flags, FS) && has(flags, NEW_MOUNTS | NEW_USERS)));
        Checks.require(call, !(has(flags, THREAD) && has(flags, NEW_USERS | NEW_PIDS)));
        if (has(flags, NAMESPACES)) {
            throw Errno.EPERM.exception();
        }
        World world = kernel.world();
        int processes = world.processes.size() + call.process().childChanges.size();
        if (world.tasks.size() >= Math.min(call.limit("RLIMIT_NPROC"), ResourceLimits.MAX_TASKS)
                || (!has(flags, THREAD) && processes >= ResourceLimits.MAX_PROCESSES)) {
            throw Errno.EAGAIN.exception();
        }
    }

    private LinuxProcess fork(LinuxProcess parent, int pid, int flags) {
        AddressSpace space = parent.space;
        if (!has(flags, VM)) {
            space = new AddressSpace(kernel.machines().fork(space), space.image, space.programBreak);
            MemoryAdvice.forked(space.machine.memory());
        }
        LinuxProcess child = new LinuxProcess(
                pid, space, parent.files.fork(pid, has(flags, FILES), has(flags, FS)), parent.credentials);
        child.inheritFrom(parent);
        if (has(flags, SIGHAND) && !kernel.quirks().has(Quirk.PLAIN_CHILDREN)) {
            child.actions = parent.actions;
        }
        child.parentPid = has(flags, PARENT) ? parent.parentPid : parent.pid;
        child.exitSignal = parent.table().signal(flags & EXIT_SIGNAL);
        child.startTime = kernel.world().time;
        return child;
    }

    /** Threads cannot part with what they share, and there are no namespaces. */
    private static long unshare(KernelCall call, long flags) {
        int own = FS | FILES | SYSVSEM;
        int ofThreads = VM | SIGHAND | THREAD;
        boolean alone = call.process().tasks.size() == 1;
        Checks.require(
                call, (flags & ~(own | ofThreads | NAMESPACES | NEW_TIME)) == 0 && (alone || (flags & ofThreads) == 0));
        if (call.has(Quirk.FEWER_PROCESS_CALLS) || (flags & (NAMESPACES | NEW_TIME)) != 0 || (!alone && flags != 0)) {
            throw Errno.EPERM.exception();
        }
        if ((flags & FILES) != 0) {
            call.files().unshare();
        }
        return 0;
    }

    /** As in Linux, a bad address does not fail the call. */
    private static void storeId(GuestMemory memory, long address, int tid) {
        if (memory.accessible(address, Integer.BYTES, GuestMemory.WRITE) == Integer.BYTES) {
            memory.store(address, Integer.BYTES, tid);
        }
    }

    private static boolean has(int flags, int flag) {
        return (flags & flag) != 0;
    }
}
