package dev.tdb.alpha.internal.linux;

import dev.tdb.alpha.internal.state.Fpcr;
import dev.tdb.alpha.internal.state.Registers;
import dev.tdb.linux.internal.abi.Guest;
import dev.tdb.linux.internal.abi.Signal;
import dev.tdb.linux.internal.abi.SignalFrame;
import dev.tdb.linux.internal.abi.SignalInfo;
import dev.tdb.linux.internal.abi.SystemCall;
import dev.tdb.sdt.internal.isa.CpuState;
import dev.tdb.sdt.internal.isa.Isa;
import dev.tdb.sdt.internal.memory.GuestFault;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * The kernel's two signal frames, which gdb and libgcc unwind by their layout. The plain one is a {@code sigcontext};
 * the other is a {@code siginfo} and a {@code ucontext}. Each ends with the code that returns from it.
 */
final class SignalFrames {
    private static final int SC_ONSTACK = 0;
    private static final int SC_MASK = 8;
    private static final int SC_PC = 16;
    private static final int SC_PS = 24;
    private static final int SC_REGS = 32;
    private static final int SC_FPREGS = 296;
    private static final int SC_FPCR = 552;
    private static final int SC_TRAPARG_A0 = 600;
    private static final int SIGCONTEXT_BYTES = 648;

    private static final int UCONTEXT = 128;
    private static final int UC_OSF_SIGMASK = UCONTEXT + 16;
    private static final int UC_STACK = UCONTEXT + 24;
    private static final int UC_MCONTEXT = UCONTEXT + 48;
    private static final int UC_SIGMASK = UC_MCONTEXT + SIGCONTEXT_BYTES;

    private static final int RETURN_CODE_BYTES = 16;
    private static final int MOV_SP_A0 = 0x47fe_0410;
    private static final int LDA_V0 = 0x201f_0000;
    private static final int CALLSYS = 0x83;
    private static final int SIGRETURN = 103;
    private static final int RT_SIGRETURN = 351;

    private static final int ALIGNMENT = 32;
    private static final long USER_MODE = 8;

    private SignalFrames() {}

    static void enter(Guest guest, SignalFrame signal) {
        CpuState cpu = guest.cpu();
        boolean withInfo = signal.wantsInfo();
        int returnCode = contextEnd(withInfo);
        ByteBuffer frame = ByteBuffer.allocate(returnCode + RETURN_CODE_BYTES).order(ByteOrder.LITTLE_ENDIAN);
        long top = signal.alternateTop() != 0 ? signal.alternateTop() : cpu.get(Registers.SP);
        long address = (top - frame.capacity()) & -ALIGNMENT;

        save(cpu, signal, address, sigcontext(frame, withInfo));
        if (withInfo) {
            frame.put(0, signal.siginfo()).put(UC_STACK, signal.alternateStack());
            frame.putLong(UC_OSF_SIGMASK, signal.savedMask()).putLong(UC_SIGMASK, signal.savedMask());
        }
        frame.position(returnCode).putInt(MOV_SP_A0);
        frame.putInt(LDA_V0 | (withInfo ? RT_SIGRETURN : SIGRETURN)).putInt(CALLSYS);
        guest.memory().write(address, frame.array(), 0, frame.capacity());

        cpu.set(Registers.A0, signal.number());
        cpu.set(Registers.A1, withInfo ? address : 0);
        cpu.set(Registers.A2, withInfo ? address + UCONTEXT : address);
        cpu.set(Registers.RA, signal.restorer() != 0 ? signal.restorer() : address + returnCode);
        cpu.set(Registers.PV, signal.handler());
        cpu.set(Registers.SP, address);
        cpu.jump(signal.handler() & -Isa.INSTRUCTION_SIZE);
    }

    /** {@code sigreturn}, which {@code setcontext} uses too, or {@code rt_sigreturn}. Both are given the frame. */
    static long leave(SystemCall call, boolean withInfo) {
        long address = call.arg(0);
        ByteBuffer frame = ByteBuffer.allocate(contextEnd(withInfo)).order(ByteOrder.LITTLE_ENDIAN);
        try {
            call.memory().read(address, frame.array(), 0, frame.capacity());
        } catch (GuestFault fault) {
            return call.force(SignalInfo.fromKernel(Signal.SIGSEGV));
        }
        restore(call.cpu(), sigcontext(frame, withInfo));
        call.setSignalMask(frame.getLong(withInfo ? UC_SIGMASK : SC_MASK));
        if (withInfo) {
            call.restoreAlternateStack(address + UC_STACK);
        }
        return SystemCall.NO_RESULT;
    }

    private static void save(CpuState cpu, SignalFrame signal, long address, ByteBuffer context) {
        ByteBuffer stack = ByteBuffer.wrap(signal.alternateStack()).order(ByteOrder.LITTLE_ENDIAN);
        boolean onAlternate = Long.compareUnsigned(address - stack.getLong(0), stack.getLong(2 * Long.BYTES)) < 0;
        context.putLong(SC_ONSTACK, onAlternate ? 1 : 0).putLong(SC_MASK, signal.savedMask());
        context.putLong(SC_PC, cpu.pc()).putLong(SC_PS, USER_MODE).putLong(SC_FPCR, cpu.get(Registers.FPCR));
        for (int i = 0; i < Registers.ZERO; i++) {
            context.putLong(SC_REGS + i * Long.BYTES, cpu.get(i));
            context.putLong(SC_FPREGS + i * Long.BYTES, cpu.get(Registers.F0 + i));
        }
        if (signal.info().source() == SignalInfo.Source.FAULT) {
            context.putLong(SC_TRAPARG_A0, signal.info().value());
        }
    }

    private static void restore(CpuState cpu, ByteBuffer context) {
        for (int i = 0; i < Registers.ZERO; i++) {
            cpu.set(i, context.getLong(SC_REGS + i * Long.BYTES));
            cpu.set(Registers.F0 + i, context.getLong(SC_FPREGS + i * Long.BYTES));
        }
        cpu.set(Registers.FPCR, context.getLong(SC_FPCR) & Fpcr.IMPLEMENTED);
        cpu.set(Registers.LOCK, 0);
        cpu.jump(context.getLong(SC_PC) & -Isa.INSTRUCTION_SIZE);
    }

    private static int contextEnd(boolean withInfo) {
        return withInfo ? UC_SIGMASK + Long.BYTES : SIGCONTEXT_BYTES;
    }

    private static ByteBuffer sigcontext(ByteBuffer frame, boolean withInfo) {
        return frame.slice(withInfo ? UC_MCONTEXT : 0, SIGCONTEXT_BYTES).order(ByteOrder.LITTLE_ENDIAN);
    }
}
