package dev.tdb.linux.internal.family;

import dev.tdb.host.internal.ByteStrings;
import dev.tdb.host.internal.Errno;
import dev.tdb.linux.internal.io.Arguments;
import dev.tdb.linux.internal.kernel.Clocks;
import dev.tdb.linux.internal.kernel.Family;
import dev.tdb.linux.internal.kernel.Kernel;
import dev.tdb.linux.internal.kernel.KernelCall;
import dev.tdb.linux.internal.task.LinuxProcess;
import dev.tdb.linux.internal.task.Task;
import dev.tdb.sdt.internal.memory.GuestMemory;
import java.util.Arrays;
import java.util.List;

/** What a process asks about the machine, and its small settings. */
public final class MachineCalls implements Family {
    /** The Linux whose headers the tables come from. */
    private static final String RELEASE = "6.1.0";

    private static final String DOMAIN = "(none)";
    private static final int UTS_FIELD = 65;
    private static final int GRND_FLAGS = 7;
    private static final int MAX_RANDOM = 1 << 20;
    private static final int NAME_BYTES = 16;
    private static final int PR_SET_PDEATHSIG = 1;
    private static final int PR_GET_PDEATHSIG = 2;
    private static final int PR_GET_DUMPABLE = 3;
    private static final int PR_SET_DUMPABLE = 4;
    private static final int PR_SET_NAME = 15;
    private static final int PR_GET_NAME = 16;
    private static final int PR_SET_TIMERSLACK = 29;
    private static final int PR_GET_TIMERSLACK = 30;
    private static final int PR_SET_CHILD_SUBREAPER = 36;
    private static final int PR_GET_CHILD_SUBREAPER = 37;
    private static final int PR_SET_NO_NEW_PRIVS = 38;
    private static final int PR_GET_NO_NEW_PRIVS = 39;

    private final Kernel kernel;

    public MachineCalls(Kernel kernel) {
        this.kernel = kernel;
    }

    @Override
    public long serve(KernelCall call) {
        return switch (call.name()) {
            case "uname" -> uname(call);
            case "gethostname" -> copyName(call, kernel.identity().hostName());
            case "getdomainname" -> copyName(call, DOMAIN);
            case "sysinfo" -> sysinfo(call);
            case "getrandom" -> random(call);
            case "prctl" -> prctl(call);
            case "personality" -> personality(call.process(), call.intArg(0));
            case "sethostname", "setdomainname", "reboot", "ptrace", "mount", "umount2", "chroot", "unshare", "setns" ->
                throw Errno.EPERM.exception();
            default -> KernelCall.UNKNOWN;
        };
    }

    private long uname(KernelCall call) {
        String machine = call.process().abi().platform().machine();
        List<String> fields = List.of(
                "Linux",
                kernel.identity().hostName(),
                kernel.overrides().release().orElse(RELEASE),
                "#1 tdb",
                machine,
                DOMAIN);
        byte[] bytes = new byte[fields.size() * UTS_FIELD];
        for (int i = 0; i < fields.size(); i++) {
            byte[] field = ByteStrings.bytes(fields.get(i));
            System.arraycopy(field, 0, bytes, i * UTS_FIELD, Math.min(field.length, UTS_FIELD - 1));
        }
        call.writeBytes(call.arg(0), bytes);
        return 0;
    }

    private static long copyName(KernelCall call, String name) {
        if (call.intArg(1) < 0) {
            throw Errno.EINVAL.exception();
        }
        call.writeBytes(
                call.arg(0), Arrays.copyOf(ByteStrings.bytes(name), Math.min(call.intArg(1), name.length() + 1)));
        return 0;
    }

    private long sysinfo(KernelCall call) {
        long pages = Placement.MACHINE_MEMORY / GuestMemory.PAGE_SIZE;
        call.table()
                .layout("sysinfo")
                .create()
                .set("uptime", call.now() / Clocks.SECOND)
                .set("totalram", pages)
                .set("freeram", pages)
                .set("procs", kernel.world().tasks.size())
                .set("mem_unit", GuestMemory.PAGE_SIZE)
                .write(call.memory(), call.arg(0));
        return 0;
    }

    private long random(KernelCall call) {
        if ((call.intArg(2) & ~GRND_FLAGS) != 0) {
            throw Errno.EINVAL.exception();
        }
        byte[] bytes = new byte[Long.compareUnsigned(call.arg(1), MAX_RANDOM) < 0 ? call.intArg(1) : MAX_RANDOM];
        kernel.outside().random(bytes);
        call.writeBytes(call.arg(0), bytes);
        return bytes.length;
    }

    private static long personality(LinuxProcess process, int wanted) {
        int old = process.personality;
        if (wanted != -1) {
            process.personality = wanted;
        }
        return old;
    }

    private static long prctl(KernelCall call) {
        LinuxProcess process = call.process();
        return switch (call.intArg(0)) {
            case PR_GET_DUMPABLE -> process.dumpable ? 1 : 0;
            case PR_GET_NO_NEW_PRIVS -> process.noNewPrivileges ? 1 : 0;
            case PR_GET_TIMERSLACK -> call.task().timerSlack;
            default -> {
                control(call, process, call.arg(1));
                yield 0;
            }
        };
    }

    private static void control(KernelCall call, LinuxProcess process, long value) {
        switch (call.intArg(0)) {
            case PR_SET_NAME -> call.task().name = readName(call, value);
            case PR_GET_NAME -> call.writeBytes(value, Arrays.copyOf(ByteStrings.bytes(call.task().name), NAME_BYTES));
            case PR_SET_PDEATHSIG -> {
                if (value != 0 && call.table().signal((int) value) == null) {
                    throw Errno.EINVAL.exception();
                }
                process.orphanSignal = call.table().signal((int) value);
            }
            case PR_GET_PDEATHSIG ->
                call.writeInt(
                        value, process.orphanSignal == null ? 0 : call.table().number(process.orphanSignal));
            case PR_SET_TIMERSLACK -> call.task().timerSlack = value == 0 ? Task.DEFAULT_TIMER_SLACK : value;
            case PR_SET_DUMPABLE -> {
                Arguments.require(value == 0 || value == 1);
                process.dumpable = value == 1;
            }
            case PR_SET_CHILD_SUBREAPER -> process.subreaper = value != 0;
            case PR_GET_CHILD_SUBREAPER -> call.writeInt(value, process.subreaper ? 1 : 0);
            case PR_SET_NO_NEW_PRIVS -> {
                Arguments.require(value == 1);
                process.noNewPrivileges = true;
            }
            default -> throw Errno.EINVAL.exception();
        }
    }

    private static String readName(KernelCall call, long address) {
        StringBuilder name = new StringBuilder();
        for (int i = 0; i < NAME_BYTES - 1 && call.memory().load(address + i, 1) != 0; i++) {
            name.append((char) call.memory().load(address + i, 1));
        }
        return name.toString();
    }
}
