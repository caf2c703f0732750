package dev.tdb.linux.internal.family;

import dev.tdb.linux.internal.abi.Errno;
import dev.tdb.linux.internal.kernel.Family;
import dev.tdb.linux.internal.kernel.Kernel;
import dev.tdb.linux.internal.kernel.KernelCall;
import dev.tdb.linux.internal.task.Credentials;
import dev.tdb.linux.internal.task.Credentials.Ids;
import dev.tdb.linux.internal.task.LinuxProcess;
import java.util.ArrayList;
import java.util.List;

/** The ids of processes, groups, sessions and users. */
public final class IdentityCalls implements Family {
    private static final int UNCHANGED = -1;
    private static final int MAX_GROUPS = 65_536;

    private final Kernel kernel;

    public IdentityCalls(Kernel kernel) {
        this.kernel = kernel;
    }

    @Override
    public long serve(KernelCall call) {
        LinuxProcess process = call.process();
        Credentials own = process.credentials;
        return switch (call.name()) {
            case "getpid" -> process.pid;
            case "gettid" -> call.tid();
            case "getppid" -> process.parentPid;
            case "getpgrp" -> process.group;
            case "getpgid" -> Targets.process(kernel, call, call.intArg(0)).group;
            case "getsid" -> Targets.process(kernel, call, call.intArg(0)).session;
            case "setpgid" -> setGroup(call);
            case "setsid" -> startSession(process);
            case "getuid", "getuid32" -> Integer.toUnsignedLong(own.user().real());
            case "geteuid", "geteuid32", "setfsuid", "setfsuid32" ->
                Integer.toUnsignedLong(own.user().effective());
            case "getgid", "getgid32" -> Integer.toUnsignedLong(own.group().real());
            case "getegid", "getegid32", "setfsgid", "setfsgid32" ->
                Integer.toUnsignedLong(own.group().effective());
            case "getresuid", "getresuid32" -> write(call, own.user());
            case "getresgid", "getresgid32" -> write(call, own.group());
            case "setuid", "setuid32" -> set(call, setOne(call, own.user()), own.group());
            case "setgid", "setgid32" -> set(call, own.user(), setOne(call, own.group()));
            case "setreuid", "setreuid32" -> set(call, setTwo(call, own.user()), own.group());
            case "setregid", "setregid32" -> set(call, own.user(), setTwo(call, own.group()));
            case "setresuid", "setresuid32" -> set(call, setThree(call, own.user()), own.group());
            case "setresgid", "setresgid32" -> set(call, own.user(), setThree(call, own.group()));
            case "getgroups", "getgroups32" -> getGroups(call, own.groups());
            case "setgroups", "setgroups32" -> setGroups(call, own);
            default -> KernelCall.UNKNOWN;
        };
    }

    private long setGroup(KernelCall call) {
        LinuxProcess target = Targets.process(kernel, call, call.intArg(0));
        int group = call.intArg(1) == 0 ? target.pid : call.intArg(1);
        if (group < 0) {
            throw Errno.EINVAL.exception();
        }
        if (target.pid != call.pid() && target.parentPid != call.pid()) {
            throw Errno.ESRCH.exception();
        }
        boolean exists = group == target.pid || group == kernel.identity().processGroup();
        for (LinuxProcess other : kernel.world().processes.values()) {
            exists |= other.group == group && other.session == target.session;
        }
        if (!exists || target.session == target.pid || target.session != call.process().session) {
            throw Errno.EPERM.exception();
        }
        target.group = group;
        return 0;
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

    private static long write(KernelCall call, Ids ids) {
        call.writeInt(call.arg(0), ids.real());
        call.writeInt(call.arg(1), ids.effective());
        call.writeInt(call.arg(2), ids.saved());
        return 0;
    }

    private static long set(KernelCall call, Ids user, Ids group) {
        call.process().credentials =
                new Credentials(user, group, call.process().credentials.groups());
        return 0;
    }

    private static Ids setOne(KernelCall call, Ids old) {
        if (call.intArg(0) == UNCHANGED) {
            throw Errno.EINVAL.exception();
        }
        int id = pick(call, 0, old, old.effective());
        return call.process().credentials.isRoot() ? Ids.of(id) : new Ids(old.real(), id, old.saved());
    }

    private static Ids setTwo(KernelCall call, Ids old) {
        int effective = pick(call, 1, old, old.effective());
        boolean saves = call.intArg(0) != UNCHANGED || (call.intArg(1) != UNCHANGED && effective != old.real());
        return new Ids(pick(call, 0, old, old.real()), effective, saves ? effective : old.saved());
    }

    private static Ids setThree(KernelCall call, Ids old) {
        return new Ids(
                pick(call, 0, old, old.real()), pick(call, 1, old, old.effective()), pick(call, 2, old, old.saved()));
    }

    /** The id that an argument asks for. Only root may take one that it does not have already. */
    private static int pick(KernelCall call, int argument, Ids old, int present) {
        int id = call.intArg(argument);
        if (id != UNCHANGED && !old.contains(id) && !call.process().credentials.isRoot()) {
            throw Errno.EPERM.exception();
        }
        return id == UNCHANGED ? present : id;
    }

    private static long getGroups(KernelCall call, List<Integer> groups) {
        int room = call.intArg(0);
        if (room != 0 && room < groups.size()) {
            throw Errno.EINVAL.exception();
        }
        for (int i = 0; room != 0 && i < groups.size(); i++) {
            call.writeInt(call.arg(1) + (long) i * Integer.BYTES, groups.get(i));
        }
        return groups.size();
    }

    private static long setGroups(KernelCall call, Credentials own) {
        if (!own.isRoot()) {
            throw Errno.EPERM.exception();
        }
        if (call.intArg(0) < 0 || call.intArg(0) > MAX_GROUPS) {
            throw Errno.EINVAL.exception();
        }
        List<Integer> groups = new ArrayList<>();
        for (int i = 0; i < call.intArg(0); i++) {
            groups.add(call.readInt(call.arg(1) + (long) i * Integer.BYTES));
        }
        call.process().credentials = new Credentials(own.user(), own.group(), List.copyOf(groups));
        return 0;
    }
}
