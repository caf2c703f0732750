package dev.tdb.linux.internal.family;

import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.OpenFlags;
import dev.tdb.linux.internal.abi.Signal;
import dev.tdb.linux.internal.call.Call;
import dev.tdb.linux.internal.call.Checks;
import dev.tdb.linux.internal.call.Restart;
import dev.tdb.linux.internal.event.PidFile;
import dev.tdb.linux.internal.kernel.Family;
import dev.tdb.linux.internal.kernel.Kernel;
import dev.tdb.linux.internal.kernel.KernelCall;
import dev.tdb.linux.internal.kernel.Siginfo;
import dev.tdb.linux.internal.quirk.Quirk;
import dev.tdb.linux.internal.task.Channel;
import dev.tdb.linux.internal.task.ChildChange;
import dev.tdb.linux.internal.task.LinuxProcess;
import org.jspecify.annotations.Nullable;

/** The calls that wait for a child to change. */
public final class WaitCalls implements Family {
    private static final int WNOHANG = 1;
    private static final int WSTOPPED = 2;
    private static final int WEXITED = 4;
    private static final int WCONTINUED = 8;
    private static final int WNOWAIT = 0x0100_0000;
    private static final int WALL = 0x4000_0000;
    private static final int WCLONE = 0x8000_0000;
    private static final int WHICH_THREADS = 0xe000_0000;
    private static final int P_ALL = 0;
    private static final int P_PID = 1;
    private static final int P_PGID = 2;
    private static final int P_PIDFD = 3;

    private final Kernel kernel;

    public WaitCalls(Kernel kernel) {
        this.kernel = kernel;
    }

    @Override
    public long serve(KernelCall call) {
        return switch (call.name()) {
            case "wait4" -> wait4(call, call.arg(3));
            case "waitpid" -> wait4(call, 0);
            case "waitid" -> waitid(call);
            default -> KernelCall.UNKNOWN;
        };
    }

    private long wait4(KernelCall call, long usage) {
        int options = call.intArg(2);
        if ((options & ~(WNOHANG | WSTOPPED | WCONTINUED | WHICH_THREADS)) != 0) {
            throw Errno.EINVAL.exception();
        }
        int pid = call.intArg(0);
        Checks.require(call, pid != Integer.MIN_VALUE, Errno.ESRCH);
        int type = pid > 0 ? P_PID : pid == -1 ? P_ALL : P_PGID;
        ChildChange change = take(call, type, pid > 0 ? pid : -pid, options | WEXITED, usage);
        if (change == null) {
            return nothingYet(call, options);
        }
        if (call.arg(1) != 0) {
            call.writeInt(call.arg(1), change.waitStatus());
        }
        return change.pid();
    }

    private long waitid(KernelCall call) {
        int type = call.intArg(0);
        int options = call.intArg(3);
        int wanted = WSTOPPED | WEXITED | WCONTINUED;
        if (type < P_ALL
                || type > (call.has(Quirk.FEWER_PROCESS_CALLS) ? P_PGID : P_PIDFD)
                || (type != P_ALL && call.intArg(1) < (type == P_PID ? 1 : 0))
                || (options & wanted) == 0
                || (options & ~(wanted | WNOHANG | WNOWAIT | WHICH_THREADS)) != 0) {
            throw Errno.EINVAL.exception();
        }
        PidFile pidfd = type == P_PIDFD ? PidFile.of(call, 1) : null;
        ChildChange change = pidfd == null
                ? take(call, type, call.intArg(1), options, call.arg(4))
                : take(call, P_PID, pidfd.pid(), options, call.arg(4));
        if (change == null && (options & WNOHANG) == 0) {
            if (pidfd != null && pidfd.has(OpenFlags.NON_BLOCKING)) {
                throw Errno.EAGAIN.exception();
            }
            return nothingYet(call, options);
        }
        if (call.arg(2) != 0) {
            call.writeBytes(
                    call.arg(2),
                    change == null
                            ? call.table().layout("siginfo").create().bytes()
                            : Siginfo.encode(change.asSignal(Signal.SIGCHLD).withDetails(0, 0), call.table()));
        }
        return 0;
    }

    private static long nothingYet(KernelCall call, int options) {
        return (options & WNOHANG) != 0 ? 0 : call.await(Channel.Of.CHILD, Call.FOREVER, Restart.IF_ASKED);
    }

    /** The oldest wanted change, or null if one may yet come; otherwise ECHILD. */
    private @Nullable ChildChange take(KernelCall call, int type, int given, int options, long usage) {
        LinuxProcess parent = call.process();
        int id = type == P_PGID && given == 0 ? parent.group : given;
        for (int i = 0; i < parent.childChanges.size(); i++) {
            ChildChange change = parent.childChanges.get(i);
            if (matches(type, id, change.pid(), change.group())
                    && (options & option(change)) != 0
                    && sees(call, options, change.isClone())) {
                if (usage != 0) {
                    kernel.clocks().settle();
                    ResourceCalls.writeUsage(call, usage, change.cpuTime().nanos(), change.peakKibibytes());
                }
                if ((options & WNOWAIT) == 0) {
                    parent.childChanges.remove(i);
                    parent.childrenCpuTime.add(change.cpuTime());
                    parent.childrenPeakKibibytes = Math.max(parent.childrenPeakKibibytes, change.peakKibibytes());
                }
                return change;
            }
        }
        for (LinuxProcess child : kernel.world().processes.values()) {
            if (child.parentPid == parent.pid
                    && matches(type, id, child.pid, child.group)
                    && sees(call, options, child.exitSignal != Signal.SIGCHLD)) {
                return null;
            }
        }
        throw Errno.ECHILD.exception();
    }

    private static boolean sees(KernelCall call, int options, boolean isClone) {
        return (options & WALL) != 0 || isClone == ((options & WCLONE) != 0) || call.has(Quirk.PLAIN_CHILDREN);
    }

    private static boolean matches(int type, int id, int pid, int group) {
        return type == P_ALL || id == (type == P_PID ? pid : group);
    }

    private static int option(ChildChange change) {
        return switch (change.kind()) {
            case EXITED, KILLED -> WEXITED;
            case STOPPED -> WSTOPPED;
            case CONTINUED -> WCONTINUED;
        };
    }
}
