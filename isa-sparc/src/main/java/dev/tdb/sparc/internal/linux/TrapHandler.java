package dev.tdb.sparc.internal.linux;

import static dev.tdb.linux.internal.abi.SignalInfo.fault;

import dev.tdb.linux.internal.abi.Guest;
import dev.tdb.linux.internal.abi.Signal;
import dev.tdb.linux.internal.abi.SignalInfo;
import dev.tdb.sdt.internal.fp.Flags;
import dev.tdb.sdt.internal.isa.CpuState;
import dev.tdb.sdt.internal.memory.GuestFault;
import dev.tdb.sparc.internal.asi.NoFaultLoads;
import dev.tdb.sparc.internal.state.Ccr;
import dev.tdb.sparc.internal.state.Model;
import dev.tdb.sparc.internal.state.Registers;
import dev.tdb.sparc.internal.state.StatusWords;
import dev.tdb.sparc.internal.state.Trap;
import dev.tdb.sparc.internal.state.Windows;
import org.jspecify.annotations.Nullable;

/** Serves a trap as the kernel does, or names the signal for it. */
final class TrapHandler {
    private static final int BREAKPOINT = 0x01;
    private static final int DIVISION_BY_ZERO = 0x02;
    private static final int FLUSH_WINDOWS = 0x03;
    private static final int GET_CONDITION_CODES = 0x20;
    private static final int SET_CONDITION_CODES = 0x21;
    private static final int GET_PSR = 0x22;
    private static final int GET_CONTEXT = 0x6e;
    private static final int SET_CONTEXT = 0x6f;
    private static final int EMT_TAGOVF = 1;
    private static final int ICC = 0x0f;

    private final Model model;
    private final Guest guest;
    private final CpuState cpu;

    TrapHandler(Model model, Guest guest) {
        this.model = model;
        this.guest = guest;
        this.cpu = guest.cpu();
    }

    @Nullable
    SignalInfo handle(GuestFault fault) {
        return switch (fault.kind()) {
            case SOFTWARE_TRAP, ILLEGAL_INSTRUCTION, ARITHMETIC -> handle(Trap.of(fault), (int) fault.address());
            case UNMAPPED, PROTECTED, NO_BACKING, MISALIGNED ->
                NoFaultLoads.complete(cpu, guest.memory()) ? null : SignalInfo.ofFault(fault, cpu.pc());
            default -> SignalInfo.ofFault(fault, cpu.pc());
        };
    }

    private @Nullable SignalInfo handle(Trap trap, int detail) {
        return switch (trap) {
            case ILLEGAL_INSTRUCTION -> fault(Signal.SIGILL, SignalInfo.ILL_ILLOPC, cpu.pc());
            case PRIVILEGED -> fault(Signal.SIGILL, SignalInfo.ILL_PRVOPC, cpu.pc());
            case DIVISION_BY_ZERO -> fault(Signal.SIGFPE, SignalInfo.FPE_INTDIV, cpu.pc());
            case TAG_OVERFLOW -> fault(Signal.SIGEMT, EMT_TAGOVF, cpu.pc());
            case IEEE_EXCEPTION -> {
                cpu.set(Registers.CEXC, detail);
                yield fault(Signal.SIGFPE, floatingPointCode(detail), cpu.pc());
            }
            case READ_TICK -> {
                Registers.set(cpu, detail, guest.instructions());
                cpu.advance();
                yield null;
            }
            case SOFTWARE -> softwareTrap(detail);
        };
    }

    private @Nullable SignalInfo softwareTrap(int number) {
        if (model == Model.SPARC64 && (number == GET_CONTEXT || number == SET_CONTEXT)) {
            UserContext context = new UserContext(guest);
            boolean served = number == GET_CONTEXT ? context.get() : context.set();
            return served ? null : SignalInfo.fromKernel(Signal.SIGSEGV);
        }
        switch (number) {
            case FLUSH_WINDOWS -> new Windows(model).flushAll(cpu, guest.memory());
            case GET_CONDITION_CODES -> Registers.set(cpu, Registers.G1, Ccr.get(cpu) & ICC);
            case SET_CONDITION_CODES -> Ccr.set(cpu, (Ccr.get(cpu) & ~ICC) | (Registers.get(cpu, Registers.G1) & ICC));
            case GET_PSR -> Registers.set(cpu, Registers.O0, StatusWords.psr(cpu));
            default -> {
                return unserved(number);
            }
        }
        cpu.advance();
        return null;
    }

    private SignalInfo unserved(int number) {
        return switch (number) {
            case BREAKPOINT -> fault(Signal.SIGTRAP, SignalInfo.TRAP_BRKPT, cpu.pc());
            case DIVISION_BY_ZERO -> fault(Signal.SIGFPE, SignalInfo.FPE_INTDIV, cpu.pc());
            default -> fault(Signal.SIGILL, SignalInfo.ILL_ILLTRP, cpu.pc(), number);
        };
    }

    private static int floatingPointCode(int exception) {
        return switch (exception) {
            case Flags.INVALID -> SignalInfo.FPE_FLTINV;
            case Flags.OVERFLOW -> SignalInfo.FPE_FLTOVF;
            case Flags.UNDERFLOW -> SignalInfo.FPE_FLTUND;
            case Flags.DIVIDE_BY_ZERO -> SignalInfo.FPE_FLTDIV;
            default -> SignalInfo.FPE_FLTRES;
        };
    }
}
