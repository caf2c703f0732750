package dev.tdb.linux.internal.family;

import dev.tdb.host.internal.ByteStrings;
import dev.tdb.host.internal.Errno;
import dev.tdb.linux.internal.call.Checks;
import dev.tdb.linux.internal.kernel.Clocks;
import dev.tdb.linux.internal.kernel.Family;
import dev.tdb.linux.internal.kernel.Kernel;
import dev.tdb.linux.internal.kernel.KernelCall;
import dev.tdb.sdt.internal.memory.GuestMemory;
import java.util.Arrays;
import java.util.List;

/** What a process asks about the machine. */
public final class MachineCalls implements Family {
    /** The Linux whose headers the tables come from. */
    private static final String RELEASE = "6.1.0";

    private static final String DOMAIN = "(none)";
    private static final int UTS_FIELD = 65;
    private static final int GRND_FLAGS = 7;
    /** {@code GRND_RANDOM} and {@code GRND_INSECURE}, which exclude each other. */
    private static final int GRND_SOURCES = 6;

    private static final int MAX_RANDOM = 1 << 20;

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

            case "sethostname",
                    "setdomainname",
                    "reboot",
                    "ptrace",
                    "mount",
                    "umount2",
                    "chroot",
                    "setns",
                    "acct",
                    "swapon",
                    "swapoff",
                    "umount",
                    "oldumount",
                    "pivot_root",
                    "init_module",
                    "finit_module",
                    "delete_module",
                    "syslog",
                    "vhangup" -> throw Errno.EPERM.exception();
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
        Checks.require(call, (call.intArg(2) & GRND_SOURCES) != GRND_SOURCES);
        int length = Long.compareUnsigned(call.arg(1), MAX_RANDOM) < 0 ? call.intArg(1) : MAX_RANDOM;
        int room = (int) call.memory().accessible(call.arg(0), length, GuestMemory.WRITE);
        byte[] bytes = new byte[room > 0 && Checks.apply(call) ? room : length];
        kernel.outside().random(bytes);
        call.writeBytes(call.arg(0), bytes);
        return bytes.length;
    }
}
