package dev.tdb.linux.internal.family;

import dev.tdb.host.internal.ByteStrings;
import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.ErrnoException;
import dev.tdb.host.internal.OpenFlags;
import dev.tdb.linux.internal.call.Checks;
import dev.tdb.linux.internal.file.FileOpener;
import dev.tdb.linux.internal.file.OpenFile;
import dev.tdb.linux.internal.file.PathResolver;
import dev.tdb.linux.internal.kernel.Family;
import dev.tdb.linux.internal.kernel.Kernel;
import dev.tdb.linux.internal.kernel.KernelCall;
import dev.tdb.linux.internal.quirk.Quirk;
import dev.tdb.linux.internal.task.ChildChange;
import dev.tdb.linux.internal.task.LinuxProcess;
import dev.tdb.linux.internal.task.World;

/** The ids of threads, processes, process groups and sessions. */
public final class SessionCalls implements Family {
    /** Where the group lies among the words after the name in {@code /proc/PID/stat}. The session follows. */
    private static final int STAT_GROUP = 3;

    private static final int STAT_BYTES = 256;

    private final Kernel kernel;

    public SessionCalls(Kernel kernel) {
        this.kernel = kernel;
    }

    @Override
    public long serve(KernelCall call) {
        return switch (call.name()) {
            case "getpid" -> call.pid();
            case "gettid" -> call.tid();
            case "getppid" -> call.process().parentPid;
            case "getpgrp" -> call.process().group;
            case "getpgid" -> group(call, call.intArg(0));
            case "getsid" -> session(call, call.intArg(0));
            case "setpgid" -> setGroup(call);
            case "setsid" -> startSession(call.process());
            default -> KernelCall.UNKNOWN;
        };
    }

    private long group(KernelCall call, int pid) {
        if (isOnHost(call, pid)) {
            return askHost(call, pid, STAT_GROUP);
        }
        ChildChange zombie = kernel.world().zombie(pid);
        return zombie == null ? Targets.process(kernel, call, pid).group : zombie.group();
    }

    private long session(KernelCall call, int pid) {
        if (isOnHost(call, pid)) {
            return askHost(call, pid, STAT_GROUP + 1);
        }
        ChildChange zombie = kernel.world().zombie(pid);
        return zombie == null ? Targets.process(kernel, call, pid).session : zombie.session();
    }

    private boolean isOnHost(KernelCall call, int pid) {
        return pid > 0
                && pid < World.FIRST_OWN_ID
                && pid != kernel.world().firstPid
                && !call.has(Quirk.FEWER_PROCESS_CALLS);
    }

    private static long askHost(KernelCall call, int pid, int word) {
        try {
            OpenFile file = new FileOpener(call.files())
                    .open(PathResolver.WORKING_FOLDER, "/proc/" + pid + "/stat", OpenFlags.READ_ONLY, 0)
                    .retain();
            try {
                String line = ByteStrings.of(file.read(call, STAT_BYTES));
                return Integer.parseInt(line.substring(line.lastIndexOf(')')).split(" ", -1)[word]);
            } finally {
                file.release();
            }
        } catch (ErrnoException | IndexOutOfBoundsException | NumberFormatException gone) {
            throw Errno.ESRCH.exception();
        }
    }

    private long setGroup(KernelCall call) {
        Checks.require(call, (call.intArg(1) == 0 ? call.intArg(0) : call.intArg(1)) >= 0);
        LinuxProcess target = Targets.process(kernel, call, call.intArg(0));
        int group = call.intArg(1) == 0 ? target.pid : call.intArg(1);
        if (group < 0) {
            throw Errno.EINVAL.exception();
        }
        if (target.pid != call.pid() && target.parentPid != call.pid()) {
            throw Errno.ESRCH.exception();
        }
        Checks.require(call, call.intArg(0) == 0 || call.intArg(0) == target.pid);
        if (target.pid != call.pid() && target.session == call.process().session) {
            Checks.require(call, !target.hasExecuted, Errno.EACCES);
        }
        boolean joinable = group == target.pid || exists(group, target.session);
        if (!joinable || target.session == target.pid || target.session != call.process().session) {
            throw Errno.EPERM.exception();
        }
        target.group = group;
        return 0;
    }

    /** The first command of a pipeline may well have ended before the next one joins its group. */
    private boolean exists(int group, int session) {
        boolean exists = group == kernel.identity().processGroup();
        for (LinuxProcess member : kernel.world().processes.values()) {
            exists |= member.group == group && member.session == session;
        }
        for (ChildChange member : kernel.world().zombies()) {
            exists |= member.group() == group && member.session() == session;
        }
        return exists;
    }

    private long startSession(LinuxProcess process) {
        for (LinuxProcess other : kernel.world().processes.values()) {
            if (other.group == process.pid) {
                throw Errno.EPERM.exception();
            }
        }
        process.group = process.pid;
        process.session = process.pid;
        return process.pid;
    }
}
