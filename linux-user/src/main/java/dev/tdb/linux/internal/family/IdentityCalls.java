package dev.tdb.linux.internal.family;

import dev.tdb.host.internal.Errno;
import dev.tdb.linux.internal.call.Checks;
import dev.tdb.linux.internal.kernel.Family;
import dev.tdb.linux.internal.kernel.KernelCall;
import dev.tdb.linux.internal.quirk.Quirk;
import dev.tdb.linux.internal.task.Capabilities;
import dev.tdb.linux.internal.task.Credentials;
import dev.tdb.linux.internal.task.Credentials.Ids;
import dev.tdb.linux.internal.task.LinuxProcess;
import java.util.ArrayList;
import java.util.List;

/** The ids of users and their groups. */
public final class IdentityCalls implements Family {
    private static final int UNCHANGED = -1;
    private static final int NARROW_UNCHANGED = 0xffff;
    private static final int MAX_GROUPS = 65_536;

    @Override
    public long serve(KernelCall call) {
        Credentials own = call.process().credentials;
        return switch (call.name()) {
            case "getuid", "getuid32" -> Integer.toUnsignedLong(own.user().real());
            case "geteuid", "geteuid32" -> Integer.toUnsignedLong(own.user().effective());
            case "getgid", "getgid32" -> Integer.toUnsignedLong(own.group().real());
            case "getegid", "getegid32" -> Integer.toUnsignedLong(own.group().effective());
            case "setfsuid", "setfsuid32" -> {
                set(call, setForFiles(call, own.user()), own.group());
                yield Integer.toUnsignedLong(own.user().files());
            }
            case "setfsgid", "setfsgid32" -> {
                set(call, own.user(), setForFiles(call, own.group()));
                yield Integer.toUnsignedLong(own.group().files());
            }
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

    private static long write(KernelCall call, Ids ids) {
        int size = Checks.apply(call) ? idSize(call) : Integer.BYTES;
        call.memory().store(call.arg(0), size, ids.real());
        call.memory().store(call.arg(1), size, ids.effective());
        call.memory().store(call.arg(2), size, ids.saved());
        return 0;
    }

    private static long set(KernelCall call, Ids user, Ids group) {
        LinuxProcess process = call.process();
        Ids old = process.credentials.user();
        if (user.effective() != old.effective() || user.contains(0) != old.contains(0)) {
            Capabilities held = process.capabilities();
            boolean keeps = process.keepsCapabilities && user.effective() != 0;
            process.capabilities = keeps ? new Capabilities(0, held.permitted(), held.inheritable()) : null;
        }
        process.credentials = new Credentials(user, group, process.credentials.groups());
        return 0;
    }

    /** An id that may not be taken is ignored. */
    private static Ids setForFiles(KernelCall call, Ids old) {
        int id = id(call, 0);
        boolean allowed = id != UNCHANGED
                && (old.contains(id) || call.process().credentials.isRoot());
        return allowed && !call.has(Quirk.FEWER_PROCESS_CALLS)
                ? new Ids(old.real(), old.effective(), old.saved(), id)
                : old;
    }

    private static Ids setOne(KernelCall call, Ids old) {
        int id = id(call, 0);
        if (id == UNCHANGED) {
            throw Errno.EINVAL.exception();
        }
        requireRootUnless(call, id == old.real() || id == old.saved());
        return call.process().credentials.isRoot() ? Ids.of(id) : new Ids(old.real(), id, old.saved());
    }

    private static Ids setTwo(KernelCall call, Ids old) {
        int real = pick(call, 0, old, old.real());
        requireRootUnless(call, real == old.real() || real == old.effective());
        int effective = pick(call, 1, old, old.effective());
        boolean saves = id(call, 0) != UNCHANGED || (id(call, 1) != UNCHANGED && effective != old.real());
        return new Ids(real, effective, saves ? effective : old.saved());
    }

    private static Ids setThree(KernelCall call, Ids old) {
        return new Ids(
                pick(call, 0, old, old.real()), pick(call, 1, old, old.effective()), pick(call, 2, old, old.saved()));
    }

    /** The id that an argument asks for. Only root may take one that it does not have already. */
    private static int pick(KernelCall call, int argument, Ids old, int present) {
        int id = id(call, argument);
        requireRootUnless(call, id == UNCHANGED || old.contains(id));
        return id == UNCHANGED ? present : id;
    }

    private static void requireRootUnless(KernelCall call, boolean allowed) {
        if (!allowed && !call.process().credentials.isRoot()) {
            throw Errno.EPERM.exception();
        }
    }

    private static int id(KernelCall call, int argument) {
        if (idSize(call) == Integer.BYTES) {
            return call.intArg(argument);
        }
        int id = call.intArg(argument) & NARROW_UNCHANGED;
        return id == NARROW_UNCHANGED ? UNCHANGED : id;
    }

    /** Where a call has a twin whose name ends in 32, its own ids have 16 bits. */
    private static int idSize(KernelCall call) {
        return call.table().group("calls").containsKey(call.name().concat("32")) ? Short.BYTES : Integer.BYTES;
    }

    private static long getGroups(KernelCall call, List<Integer> groups) {
        int room = call.intArg(0);
        if (room != 0 && room < groups.size()) {
            throw Errno.EINVAL.exception();
        }
        int size = idSize(call);
        for (int i = 0; room != 0 && i < groups.size(); i++) {
            call.memory().store(call.arg(1) + (long) i * size, size, groups.get(i));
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
        int size = idSize(call);
        for (int i = 0; i < call.intArg(0); i++) {
            groups.add((int) call.memory().load(call.arg(1) + (long) i * size, size));
        }
        groups.sort(Integer::compareUnsigned);
        call.process().credentials = new Credentials(own.user(), own.group(), List.copyOf(groups));
        return 0;
    }
}
