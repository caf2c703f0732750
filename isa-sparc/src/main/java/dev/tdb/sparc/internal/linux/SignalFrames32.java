package dev.tdb.sparc.internal.linux;

import static dev.tdb.sparc.internal.state.Registers.G1;
import static dev.tdb.sparc.internal.state.Registers.O7;

import dev.tdb.linux.internal.abi.SignalFrame;
import dev.tdb.sdt.internal.isa.CpuState;
import dev.tdb.sparc.internal.state.Model;
import dev.tdb.sparc.internal.state.Registers;
import dev.tdb.sparc.internal.state.StatusWords;
import java.nio.ByteBuffer;

/** The plain and the real-time frame of 32-bit programs. Each ends with the upper halves of the globals and outs. */
final class SignalFrames32 extends SignalFrames {
    private static final Layout PLAIN = new Layout(96, 96, 180, 268, 0, 272);
    private static final Layout REAL_TIME = new Layout(96, 224, 312, 408, 324, 416);

    // From the start of the context.
    private static final int PSR = 0;
    private static final int PC = 4;
    private static final int NPC = 8;
    private static final int Y = 12;
    private static final int REGISTERS = 16;
    private static final int MASK = 80;

    /** The size of the V8+ part, which is stored before it. The pointer to the stranded windows follows it. */
    private static final int V8_PLUS_SIZE = 68;

    /** Stands where the upper half of %g0 would, to say that the V8+ part is valid. */
    private static final int V8_PLUS_MAGIC = 0x130e269;

    /** The bit of %psr that says that the frame has floating-point state. */
    private static final int FPU_ENABLED = 0x1000;

    private static final int V8_PLUS_ASI = 64;
    private static final int PLAIN_UPPER_MASK = 192;

    private static final int MOV_SIGRETURN = 0x821020d8;
    private static final int MOV_RT_SIGRETURN = 0x82102065;
    private static final int TA_SYSTEM_CALL = 0x91d02010;

    SignalFrames32() {
        super(Model.SPARC32);
    }

    @Override
    boolean isRealTime(SignalFrame signal) {
        return signal.wantsInfo();
    }

    @Override
    Layout layout(boolean realTime) {
        return realTime ? REAL_TIME : PLAIN;
    }

    @Override
    long save(CpuState cpu, SignalFrame signal, ByteBuffer frame, long address) {
        boolean realTime = isRealTime(signal);
        int context = layout(realTime).context();
        int v8plus = layout(realTime).windows() - V8_PLUS_SIZE;
        for (int number = G1; number <= O7; number++) {
            long value = Registers.get(cpu, number);
            frame.putInt(context + REGISTERS + 4 * number, (int) value)
                    .putInt(v8plus + 4 * number, (int) (value >>> 32));
        }
        frame.putInt(context + PSR, (int) StatusWords.psr(cpu) | FPU_ENABLED)
                .putInt(context + PC, (int) cpu.pc())
                .putInt(context + NPC, (int) cpu.npc())
                .putInt(context + Y, (int) cpu.get(Registers.Y))
                .putInt(context + MASK, (int) signal.savedMask())
                .putInt(upperMask(realTime), (int) (signal.savedMask() >>> 32))
                .putInt(v8plus - 4, V8_PLUS_SIZE)
                .putInt(v8plus, V8_PLUS_MAGIC)
                .putInt(v8plus + V8_PLUS_ASI, (int) cpu.get(Registers.ASI));
        if (signal.restorer() != 0) {
            return signal.restorer();
        }
        int code = layout(realTime).fpu() + 4;
        frame.putInt(code, realTime ? MOV_RT_SIGRETURN : MOV_SIGRETURN).putInt(code + 4, TA_SYSTEM_CALL);
        return address + code - 8;
    }

    @Override
    long restore(CpuState cpu, ByteBuffer frame, boolean realTime) {
        int context = layout(realTime).context();
        int v8plus = layout(realTime).windows() - V8_PLUS_SIZE;
        for (int number = G1; number <= O7; number++) {
            long upper = word(frame, v8plus + 4 * number);
            Registers.set(cpu, number, upper << 32 | word(frame, context + REGISTERS + 4 * number));
        }
        StatusWords.setPsr(cpu, word(frame, context + PSR));
        cpu.setLocation(word(frame, context + PC), word(frame, context + NPC));
        cpu.set(Registers.Y, word(frame, context + Y));
        cpu.set(Registers.ASI, word(frame, v8plus + V8_PLUS_ASI) & 0xff);
        return word(frame, upperMask(realTime)) << 32 | word(frame, context + MASK);
    }

    private static int upperMask(boolean realTime) {
        return realTime ? REAL_TIME.context() + MASK + 4 : PLAIN_UPPER_MASK;
    }

    private static long word(ByteBuffer frame, int offset) {
        return Integer.toUnsignedLong(frame.getInt(offset));
    }
}
