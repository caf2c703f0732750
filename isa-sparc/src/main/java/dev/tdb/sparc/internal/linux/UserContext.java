package dev.tdb.sparc.internal.linux;

import static dev.tdb.sparc.internal.state.Registers.G1;
import static dev.tdb.sparc.internal.state.Registers.G7;
import static dev.tdb.sparc.internal.state.Registers.I7;
import static dev.tdb.sparc.internal.state.Registers.O0;
import static dev.tdb.sparc.internal.state.Registers.O7;

import dev.tdb.linux.internal.abi.Guest;
import dev.tdb.sdt.internal.isa.CpuState;
import dev.tdb.sdt.internal.memory.GuestMemory;
import dev.tdb.sparc.internal.state.Fsr;
import dev.tdb.sparc.internal.state.Model;
import dev.tdb.sparc.internal.state.Registers;
import dev.tdb.sparc.internal.state.StatusWords;
import dev.tdb.sparc.internal.state.Windows;
import java.nio.ByteBuffer;

/** The traps behind getcontext, setcontext, setjmp and longjmp in 64-bit programs. %o0 points at a ucontext. */
final class UserContext {
    private static final int MASK = 16;
    private static final int TSTATE = 32;
    private static final int PC = 40;
    private static final int NPC = 48;
    /** %y stands where %g0 would, and the globals and outs follow. */
    private static final int Y = 56;

    private static final int FP = 184;
    private static final int RETURN_ADDRESS = 192;
    private static final int FLOATS = 208;
    private static final int FSR = 464;
    private static final int FPRS = 472;
    private static final int GSR = 480;
    private static final int FPU_SAVED = 498;
    private static final int SIZE = 512;

    private final Guest guest;
    private final CpuState cpu;
    private final GuestMemory memory;
    private final long address;
    private final Windows windows = new Windows(Model.SPARC64);
    private final ByteBuffer context = ByteBuffer.allocate(SIZE);

    UserContext(Guest guest) {
        this.guest = guest;
        cpu = guest.cpu();
        memory = guest.memory();
        address = Registers.get(cpu, O0);
    }

    /** Returns whether the address was usable. As in a system call, the floating-point registers are not saved. */
    boolean get() {
        if (address % Long.BYTES != 0) {
            return false;
        }
        windows.flushAll(cpu, memory);
        context.putLong(MASK, guest.signalMask())
                .putLong(TSTATE, StatusWords.tstate(cpu))
                .putLong(PC, cpu.npc())
                .putLong(NPC, cpu.npc() + 4)
                .putLong(Y, cpu.get(Registers.Y))
                .putLong(FP, cpu.get(Registers.FP))
                .putLong(RETURN_ADDRESS, Registers.get(cpu, I7));
        for (int number = G1; number <= O7; number++) {
            context.putLong(Y + Long.BYTES * number, Registers.get(cpu, number));
        }
        memory.write(address, context.array(), 0, SIZE);
        cpu.advance();
        return true;
    }

    /** Returns whether the context was usable. It sets the signal mask if %o1 is not zero, and keeps %g7. */
    boolean set() {
        memory.read(address, context.array(), 0, SIZE);
        if (address % Long.BYTES != 0 || (context.getLong(PC) | context.getLong(NPC)) % 4 != 0) {
            return false;
        }
        windows.flushAll(cpu, memory);
        windows.loadFrom(cpu, memory, Model.SPARC64.frameAddress(context.getLong(Y + Long.BYTES * (O7 - 1))));
        if (Registers.get(cpu, O0 + 1) != 0) {
            guest.setSignalMask(context.getLong(MASK));
        }
        cpu.setLocation(context.getLong(PC), context.getLong(NPC));
        StatusWords.setTstate(cpu, context.getLong(TSTATE));
        cpu.set(Registers.Y, context.getLong(Y) & 0xffffffffL);
        for (int number = G1; number <= O7; number++) {
            if (number != G7) {
                Registers.set(cpu, number, context.getLong(Y + Long.BYTES * number));
            }
        }
        cpu.set(Registers.FP, context.getLong(FP));
        Registers.set(cpu, I7, context.getLong(RETURN_ADDRESS));
        if (context.get(FPU_SAVED) != 0) {
            FpuArea.restoreRegisters(cpu, context.position(FLOATS), context.getLong(FPRS));
            Fsr.set(cpu, context.getLong(FSR));
            Fsr.setGsr(cpu, context.getLong(GSR));
        }
        return true;
    }
}
