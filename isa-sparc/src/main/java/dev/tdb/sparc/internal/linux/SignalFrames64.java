package dev.tdb.sparc.internal.linux;

import static dev.tdb.sparc.internal.state.Registers.G1;
import static dev.tdb.sparc.internal.state.Registers.O7;

import dev.tdb.linux.internal.abi.SignalFrame;
import dev.tdb.sdt.internal.isa.CpuState;
import dev.tdb.sparc.internal.state.Model;
import dev.tdb.sparc.internal.state.Registers;
import dev.tdb.sparc.internal.state.StatusWords;
import java.nio.ByteBuffer;

/** The one frame of 64-bit programs. A {@code sigcontext} begins with the {@code siginfo_t}. */
final class SignalFrames64 extends SignalFrames {
    private static final Layout LAYOUT = new Layout(192, 192, 480, 520, 488, 528);
    private static final int REGISTERS = 320;
    private static final int TSTATE = 448;
    private static final int PC = 456;
    private static final int NPC = 464;
    private static final int Y = 472;
    private static final int MASK = 512;

    SignalFrames64() {
        super(Model.SPARC64);
    }

    @Override
    boolean isRealTime(SignalFrame signal) {
        return true;
    }

    @Override
    Layout layout(boolean realTime) {
        return LAYOUT;
    }

    @Override
    long save(CpuState cpu, SignalFrame signal, ByteBuffer frame, long address) {
        for (int number = G1; number <= O7; number++) {
            frame.putLong(REGISTERS + Long.BYTES * number, Registers.get(cpu, number));
        }
        frame.putLong(TSTATE, StatusWords.tstate(cpu))
                .putLong(PC, cpu.pc())
                .putLong(NPC, cpu.npc())
                .putInt(Y, (int) cpu.get(Registers.Y))
                .putLong(MASK, signal.savedMask());
        return signal.restorer();
    }

    @Override
    long restore(CpuState cpu, ByteBuffer frame, boolean realTime) {
        for (int number = G1; number <= O7; number++) {
            Registers.set(cpu, number, frame.getLong(REGISTERS + Long.BYTES * number));
        }
        StatusWords.setTstate(cpu, frame.getLong(TSTATE));
        cpu.setLocation(frame.getLong(PC), frame.getLong(NPC));
        cpu.set(Registers.Y, Integer.toUnsignedLong(frame.getInt(Y)));
        return frame.getLong(MASK);
    }
}
