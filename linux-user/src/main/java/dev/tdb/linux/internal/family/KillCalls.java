package dev.tdb.linux.internal.family;

import dev.tdb.host.internal.Errno;
import dev.tdb.linux.internal.abi.Signal;
import dev.tdb.linux.internal.abi.SignalInfo;
import dev.tdb.linux.internal.abi.Struct;
import dev.tdb.linux.internal.call.Checks;
import dev.tdb.linux.internal.event.PidFile;
import dev.tdb.linux.internal.io.Arguments;
import dev.tdb.linux.internal.kernel.Family;
import dev.tdb.linux.internal.kernel.Kernel;
import dev.tdb.linux.internal.kernel.KernelCall;
import dev.tdb.linux.internal.kernel.Siginfo;
import dev.tdb.linux.internal.quirk.Quirk;
import dev.tdb.linux.internal.task.ChildChange;
import dev.tdb.linux.internal.task.LinuxProcess;
import dev.tdb.linux.internal.task.ResourceLimits;
import dev.tdb.linux.internal.task.SignalQueue;
import dev.tdb.linux.internal.task.Task;
import dev.tdb.linux.internal.task.World;
import org.jspecify.annotations.Nullable;

/** The calls that send signals. One to a group reaches only guest processes; one to a host's pid goes to the host. */
public final class KillCalls implements Family {
    private final Kernel kernel;

    public KillCalls(Kernel kernel) {
        this.kernel = kernel;
    }

    @Override
    public long serve(KernelCall call) {
        return switch (call.name()) {
            case "kill" -> kill(call, call.intArg(0), sent(call, 1, SignalInfo.SI_USER));
            case "tkill" -> toTask(call, 0, call.intArg(0), sent(call, 1, SignalInfo.SI_TKILL));
            case "tgkill" -> toTask(call, positive(call.intArg(0)), call.intArg(1), sent(call, 2, SignalInfo.SI_TKILL));
            case "rt_sigqueueinfo" -> toProcess(call, call.intArg(0), queued(call, call.intArg(0), 1));
            case "rt_tgsigqueueinfo" ->
                toTask(call, positive(call.intArg(0)), call.intArg(1), queued(call, call.intArg(1), 2));
            case "pidfd_send_signal" -> throughDescriptor(call);
            default -> KernelCall.UNKNOWN;
        };
    }

    private long throughDescriptor(KernelCall call) {
        Arguments.require(call.intArg(3) == 0);
        int pid = PidFile.of(call, 0).pid();
        if (call.arg(2) == 0) {
            return toProcess(call, pid, sent(call, 1, SignalInfo.SI_USER));
        }
        Arguments.require(call.readInt(call.arg(2)) == call.intArg(1));
        return toProcess(call, pid, queued(call, pid, 1));
    }

    private long kill(KernelCall call, int pid, @Nullable SignalInfo info) {
        if (pid > 0) {
            return toProcess(call, pid, info);
        }
        int group = pid == 0 ? call.process().group : -pid;
        boolean found = false;
        boolean allowed = pid == -1;
        for (LinuxProcess process : kernel.world().processes.values()) {
            if (pid == -1 ? process.pid != call.pid() : process.group == group) {
                found = true;
                if (maySignal(call, process, info)) {
                    allowed = true;
                    sendAsMember(call, process, info);
                }
            }
        }
        for (ChildChange zombie : kernel.world().zombies()) {
            found |= pid == -1 || zombie.group() == group;
            allowed |= zombie.group() == group;
        }
        if (!found || !allowed) {
            throw (found ? Errno.EPERM : Errno.ESRCH).exception();
        }
        return 0;
    }

    /** A host program's own children are in its group too. */
    private void sendAsMember(KernelCall call, LinuxProcess process, @Nullable SignalInfo info) {
        if (info != null && process.hostProgram != null && !call.has(Quirk.PUMPED_PROGRAMS)) {
            process.hostProgram.signalGroup(info.signal());
        } else {
            send(call, process, info);
        }
    }

    private long toProcess(KernelCall call, int pid, @Nullable SignalInfo info) {
        World world = kernel.world();
        if (world.processes.containsKey(pid) || world.tasks.containsKey(pid)) {
            send(call, Targets.process(kernel, call, pid), info);
        } else if (pid > 0 && pid < World.FIRST_OWN_ID && pid != world.firstPid) {
            kernel.outside().signal(pid, info == null ? 0 : info.signal().hostNumber());
        } else if (world.zombie(pid) == null) {
            throw Errno.ESRCH.exception();
        }
        return 0;
    }

    private void send(KernelCall call, LinuxProcess process, @Nullable SignalInfo info) {
        if (!maySignal(call, process, info)) {
            throw Errno.EPERM.exception();
        }
        if (info != null && hasRoom(call, process.pending, info)) {
            kernel.signals().send(process, info);
        }
    }

    private long toTask(KernelCall call, int pid, int tid, @Nullable SignalInfo info) {
        Task task = Targets.task(kernel, call, positive(tid));
        if (pid != 0 && task.process.pid != pid) {
            throw Errno.ESRCH.exception();
        }
        if (!maySignal(call, task.process, info)) {
            throw Errno.EPERM.exception();
        }
        if (info != null && hasRoom(call, task.pending, info)) {
            kernel.signals().send(task, info);
        }
        return 0;
    }

    private static boolean maySignal(KernelCall call, LinuxProcess target, @Nullable SignalInfo info) {
        LinuxProcess own = call.process();
        return own.equals(target)
                || own.credentials.maySignal(target.credentials)
                || (info != null && info.signal() == Signal.SIGCONT && own.session == target.session)
                || call.has(Quirk.PLAIN_CHILDREN);
    }

    /** A full queue refuses a real-time signal, or drops it if it came from {@code kill}, which cannot fail so. */
    private static boolean hasRoom(KernelCall call, SignalQueue queue, SignalInfo info) {
        boolean full = info.signal().isRealTime()
                && queue.size() >= Math.min(call.limit("RLIMIT_SIGPENDING"), ResourceLimits.MAX_PENDING_SIGNALS);
        if (full && info.code() != SignalInfo.SI_USER) {
            throw Errno.EAGAIN.exception();
        }
        return !full;
    }

    /** Null for signal 0, which only asks whether the target exists. */
    private static @Nullable SignalInfo sent(KernelCall call, int argument, int code) {
        Signal signal = call.table().signal(call.intArg(argument));
        if (signal == null && call.intArg(argument) != 0) {
            throw Errno.EINVAL.exception();
        }
        return signal == null ? null : call.sent(signal, code);
    }

    /** Only to itself may a thread pass a signal off as the kernel's, or as one from {@code kill}. */
    private @Nullable SignalInfo queued(KernelCall call, int target, int argument) {
        SignalInfo plain = sent(call, argument, SignalInfo.SI_QUEUE);
        if (plain == null && !Checks.apply(call)) {
            return null;
        }
        Struct given = call.table().layout("siginfo").read(call.memory(), call.arg(argument + 1));
        long code = given.getSigned("si_code");
        Checks.require(call, target == call.tid() || (code < 0 && code != SignalInfo.SI_TKILL), Errno.EPERM);
        return plain == null ? null : Siginfo.decode(plain.signal(), SignalInfo.Source.SENDER, given, kernel.quirks());
    }

    private static int positive(int id) {
        if (id <= 0) {
            throw Errno.EINVAL.exception();
        }
        return id;
    }
}
