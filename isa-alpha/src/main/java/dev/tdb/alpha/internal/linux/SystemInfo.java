package dev.tdb.alpha.internal.linux;

import dev.tdb.alpha.internal.state.Fpcr;
import dev.tdb.alpha.internal.state.IeeeControl;
import dev.tdb.alpha.internal.state.Registers;
import dev.tdb.host.internal.Errno;
import dev.tdb.linux.internal.abi.SystemCall;
import dev.tdb.linux.internal.abi.Unaligned;
import dev.tdb.linux.internal.quirk.Quirk;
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
    private static final int UAC_NOPRINT = 1;
    private static final int UAC_NOFIX = 2;
    private static final int UAC_SIGBUS = 4;

    private static final int PR_GET_UNALIGN = 5;
    private static final int PR_SET_UNALIGN = 6;
    private static final int PR_UNALIGN_SIGBUS = 2;
    private static final int PR_UNALIGN_NOFIX = 4;

    private static final int EV67_CPU = 11;

    private SystemInfo() {}

    static long get(SystemCall call) {
        return switch (call.intArg(0)) {
            case GSI_IEEE_FP_CONTROL -> {
                call.memory().store(call.arg(1), Long.BYTES, IeeeControl.read(call.cpu()));
                yield 0;
            }
            case GSI_UACPROC ->
                giveItem(
                        call,
                        Integer.BYTES,
                        call.has(Quirk.FIXED_ALIGNMENT) ? UAC_NOPRINT : bits(call.unaligned(), UAC_NOFIX, UAC_SIGBUS));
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

    /** {@code prctl}, which on Alpha has the same control of unaligned accesses, with two of the bits swapped. */
    static long control(SystemCall call) {
        int option = call.intArg(0);
        if (call.has(Quirk.FIXED_ALIGNMENT) || (option != PR_GET_UNALIGN && option != PR_SET_UNALIGN)) {
            return call.invoke("prctl", option, call.arg(1), call.arg(2), call.arg(3), call.arg(4));
        }
        if (option == PR_SET_UNALIGN) {
            call.setUnaligned(unaligned(call.arg(1), PR_UNALIGN_NOFIX, PR_UNALIGN_SIGBUS));
        } else {
            call.memory()
                    .store(call.arg(1), Integer.BYTES, bits(call.unaligned(), PR_UNALIGN_NOFIX, PR_UNALIGN_SIGBUS));
        }
        return 0;
    }

    private static Unaligned unaligned(long bits, int skips, int signals) {
        return new Unaligned((bits & UAC_NOPRINT) != 0, (bits & skips) != 0, (bits & signals) != 0);
    }

    private static int bits(Unaligned choice, int skips, int signals) {
        return (choice.silent() ? UAC_NOPRINT : 0) | (choice.skips() ? skips : 0) | (choice.signals() ? signals : 0);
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
            long wanted = pair >>> Integer.SIZE;
            if ((int) pair != SSIN_UACPROC || (wanted > UAC_NOPRINT && call.has(Quirk.FIXED_ALIGNMENT))) {
                throw Errno.EOPNOTSUPP.exception();
            }
            call.setUnaligned(unaligned(wanted, UAC_NOFIX, UAC_SIGBUS));
        }
        return 0;
    }
}
