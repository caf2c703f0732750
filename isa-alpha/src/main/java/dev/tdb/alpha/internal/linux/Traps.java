package dev.tdb.alpha.internal.linux;

import static dev.tdb.linux.internal.abi.SignalInfo.FPE_FLTDIV;
import static dev.tdb.linux.internal.abi.SignalInfo.FPE_FLTINV;
import static dev.tdb.linux.internal.abi.SignalInfo.FPE_FLTOVF;
import static dev.tdb.linux.internal.abi.SignalInfo.FPE_FLTRES;
import static dev.tdb.linux.internal.abi.SignalInfo.FPE_FLTUND;
import static dev.tdb.linux.internal.abi.SignalInfo.FPE_INTDIV;
import static dev.tdb.linux.internal.abi.SignalInfo.FPE_INTOVF;

import dev.tdb.alpha.internal.isa.Opcode;
import dev.tdb.alpha.internal.state.ArithmeticTrap;
import dev.tdb.alpha.internal.state.Registers;
import dev.tdb.linux.internal.abi.Guest;
import dev.tdb.linux.internal.abi.Signal;
import dev.tdb.linux.internal.abi.SignalInfo;
import dev.tdb.sdt.internal.isa.CpuState;
import dev.tdb.sdt.internal.memory.GuestFault;
import org.jspecify.annotations.Nullable;

/** Turns faults into signals. A memory fault leaves the pc at its instruction, and any other at the next. */
final class Traps {
    private static final int TRAP_UNKNOWN = 5;
    private static final int FPE_FLTUNK = 14;
    private static final int GEN_ROPRAND = -11;
    /** For each of the {@code Exceptions}; the first one raised names the signal. */
    private static final int[] EXCEPTION_CODES = {FPE_FLTINV, FPE_FLTDIV, FPE_FLTOVF, FPE_FLTUND, FPE_FLTRES, FPE_FLTUND
    };
    /** For the arguments -1, -2 and so on of {@code gentrap}. */
    private static final int[] GENERATED_CODES = {
        FPE_INTOVF, FPE_INTDIV, FPE_FLTOVF, FPE_FLTDIV, FPE_FLTUND, FPE_FLTINV, FPE_FLTRES
    };

    private Traps() {}

    static @Nullable SignalInfo handle(Guest guest, GuestFault fault) {
        CpuState cpu = guest.cpu();
        switch (fault.kind()) {
            case SOFTWARE_TRAP -> {
                cpu.advance();
                return software(guest, fault.code());
            }
            case ARITHMETIC -> {
                ArithmeticTrap trap = ArithmeticTrap.of(fault);
                trap.complete(cpu, fault.address());
                cpu.advance();
                return floatingPoint(trap.signaled(), cpu.pc());
            }
            case MISALIGNED -> {
                if (guest.unaligned().skips() && !guest.unaligned().signals()) {
                    cpu.advance();
                    return null;
                }
            }
            case ILLEGAL_INSTRUCTION -> cpu.advance();
            default -> {}
        }
        return SignalInfo.ofFault(fault, cpu.pc());
    }

    /** Without software completion nothing is named, and Linux calls every trap an invalid operation. */
    static SignalInfo floatingPoint(int exceptions, long address) {
        int code = exceptions == 0 ? FPE_FLTINV : EXCEPTION_CODES[Integer.numberOfTrailingZeros(exceptions)];
        return SignalInfo.fault(Signal.SIGFPE, code, address);
    }

    private static @Nullable SignalInfo software(Guest guest, int word) {
        CpuState cpu = guest.cpu();
        if (Opcode.RPCC.pattern().matches(word)) {
            // The low half counts cycles, one for each instruction here. The high half is an offset of 0.
            int target = word >>> 21 & 31;
            if (target != Registers.ZERO) {
                cpu.set(target, guest.instructions() & 0xffff_ffffL);
            }
            return null;
        }
        if (Opcode.GENTRAP.pattern().matches(word)) {
            return generated(cpu.get(Registers.A0), cpu.pc());
        }
        int code = Opcode.BPT.pattern().matches(word) ? SignalInfo.TRAP_BRKPT : TRAP_UNKNOWN;
        return SignalInfo.fault(Signal.SIGTRAP, code, cpu.pc());
    }

    private static SignalInfo generated(long cause, long pc) {
        if (cause < 0 && cause >= -GENERATED_CODES.length) {
            return SignalInfo.fault(Signal.SIGFPE, GENERATED_CODES[(int) ~cause], pc, (int) cause);
        }
        return cause == GEN_ROPRAND
                ? SignalInfo.fault(Signal.SIGFPE, FPE_FLTUNK, pc, (int) cause)
                : SignalInfo.fault(Signal.SIGTRAP, TRAP_UNKNOWN, pc, (int) cause);
    }
}
