package dev.tdb.alpha.internal.linux;

import dev.tdb.alpha.internal.state.Fpcr;
import dev.tdb.alpha.internal.state.IeeeControl;
import dev.tdb.alpha.internal.state.Registers;
import dev.tdb.host.internal.Errno;
import dev.tdb.linux.internal.abi.SystemCall;
import dev.tdb.sdt.internal.isa.CpuState;

/** {@code osf_getsysinfo} and {@code osf_setsysinfo}, whose main use is the IEEE control word. */
final class SystemInfo {
    private static final int GSI_UACPROC = 8;
    private static final int GSI_IEEE_FP_CONTROL = 45;
    private static final int GSI_PROC_TYPE = 60;
    private static final int SSI_NVPAIRS = 1;
    private static final int SSI_LMF = 7;
    private static final int SSI_IEEE_FP_CONTROL = 14;
    private static final int SSI_IEEE_RAISE_EXCEPTION = 1001;
    private static final int SSIN_UACPROC = 6;
    /** The one policy on unaligned accesses: they are fixed up, and nothing is printed. */
    private static final int UAC_NOPRINT = 1;

    private static final int EV67_CPU = 11;

    private SystemInfo() {}

    static long get(SystemCall call) {
        return switch (call.intArg(0)) {
            case GSI_IEEE_FP_CONTROL -> {
                call.memory().store(call.arg(1), Long.BYTES, IeeeControl.read(call.cpu()));
                yield 0;
            }
            case GSI_UACPROC -> giveItem(call, Integer.BYTES, UAC_NOPRINT);
            case GSI_PROC_TYPE -> giveItem(call, Long.BYTES, EV67_CPU);
            default -> throw Errno.EOPNOTSUPP.exception();
        };
    }

    static long set(SystemCall call) {
        return switch (call.intArg(0)) {
            case SSI_IEEE_FP_CONTROL -> {
                IeeeControl.write(call.cpu(), call.memory().load(call.arg(1), Long.BYTES));
                yield 0;
            }
            case SSI_IEEE_RAISE_EXCEPTION ->
                raise(call, IeeeControl.status(call.memory().load(call.arg(1), Long.BYTES)));
            case SSI_NVPAIRS -> setPairs(call);
            case SSI_LMF -> 0;
            default -> throw Errno.EOPNOTSUPP.exception();
        };
    }

    private static long giveItem(SystemCall call, int size, long value) {
        if (Long.compareUnsigned(call.arg(2), size) < 0) {
            throw Errno.EINVAL.exception();
        }
        call.memory().store(call.arg(1), size, value);
        return 1;
    }

    private static long raise(SystemCall call, int exceptions) {
        CpuState cpu = call.cpu();
        cpu.set(Registers.FPCR, cpu.get(Registers.FPCR) | Fpcr.recording(exceptions));
        int signaled = exceptions & IeeeControl.enabled(cpu.get(Registers.IEEE_CONTROL));
        if (signaled != 0) {
            call.send(Traps.floatingPoint(signaled, 0));
        }
        return 0;
    }

    private static long setPairs(SystemCall call) {
        for (int i = 0; i < call.intArg(2); i++) {
            long pair = call.memory().load(call.arg(1) + (long) i * Long.BYTES, Long.BYTES);
            if ((int) pair != SSIN_UACPROC || pair >>> Integer.SIZE > UAC_NOPRINT) {
                throw Errno.EOPNOTSUPP.exception();
            }
        }
        return 0;
    }
}
