package dev.tdb.linux.internal.family;

import dev.tdb.host.internal.Errno;
import dev.tdb.linux.internal.call.Checks;
import dev.tdb.linux.internal.io.Arguments;
import dev.tdb.linux.internal.kernel.Family;
import dev.tdb.linux.internal.kernel.Kernel;
import dev.tdb.linux.internal.kernel.KernelCall;
import dev.tdb.linux.internal.task.Capabilities;

/** {@code capget} and {@code capset}. A header is a version and a pid, and each set comes in one or two halves. */
public final class CapabilityCalls implements Family {
    private static final int VERSION_1 = 0x1998_0330;
    private static final int VERSION_2 = 0x2007_1026;
    private static final int VERSION_3 = 0x2008_0522;
    private static final int SETS = 3;

    private final Kernel kernel;

    public CapabilityCalls(Kernel kernel) {
        this.kernel = kernel;
    }

    @Override
    public long serve(KernelCall call) {
        return switch (call.name()) {
            case "capget" -> get(call, halves(call));
            case "capset" -> set(call, halves(call));
            default -> KernelCall.UNKNOWN;
        };
    }

    /** For a version that is not known it is 0, and the header gets the newest. */
    private static int halves(KernelCall call) {
        int version = call.readInt(call.arg(0));
        if (version == VERSION_1 || version == VERSION_2 || version == VERSION_3) {
            return version == VERSION_1 ? 1 : 2;
        }
        call.writeInt(call.arg(0), VERSION_3);
        return 0;
    }

    private long get(KernelCall call, int halves) {
        if (call.arg(1) == 0) {
            return 0;
        }
        int pid = call.readInt(call.arg(0) + Integer.BYTES);
        Arguments.require(halves > 0 && pid >= 0);
        Capabilities held = Targets.process(kernel, call, pid).capabilities();
        long[] sets = {held.effective(), held.permitted(), held.inheritable()};
        for (int i = 0; i < halves * SETS; i++) {
            call.writeInt(call.arg(1) + (long) i * Integer.BYTES, (int) (sets[i % SETS] >>> i / SETS * Integer.SIZE));
        }
        return 0;
    }

    private static long set(KernelCall call, int halves) {
        Arguments.require(halves > 0);
        int pid = call.readInt(call.arg(0) + Integer.BYTES);
        Checks.require(call, pid == 0 || pid == call.tid(), Errno.EPERM);
        long[] sets = new long[SETS];
        for (int i = 0; i < halves * SETS; i++) {
            long half = call.memory().load(call.arg(1) + (long) i * Integer.BYTES, Integer.BYTES);
            sets[i % SETS] |= (half << i / SETS * Integer.SIZE) & Capabilities.ALL;
        }
        Capabilities old = call.process().capabilities();
        Capabilities wanted = new Capabilities(sets[0], sets[1], sets[2]);
        long gained = (wanted.effective() & ~wanted.permitted())
                | (wanted.permitted() & ~old.permitted())
                | (wanted.inheritable() & ~(old.inheritable() | old.permitted()));
        Checks.require(call, gained == 0, Errno.EPERM);
        call.process().capabilities = wanted;
        return 0;
    }
}
