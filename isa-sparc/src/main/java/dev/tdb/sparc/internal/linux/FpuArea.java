package dev.tdb.sparc.internal.linux;

import dev.tdb.sdt.internal.isa.CpuState;
import dev.tdb.sdt.internal.memory.GuestMemory;
import dev.tdb.sparc.internal.state.Fsr;
import dev.tdb.sparc.internal.state.Registers;
import java.nio.ByteBuffer;

/** The floating-point state in a signal frame, {@code __siginfo_fpu_t}: the registers, then %fsr, %gsr and %fprs. */
final class FpuArea {
    static final int SIZE = 280;

    private static final int FSR = 256;
    private static final int GSR = 264;
    private static final int FPRS = 272;

    private FpuArea() {}

    static void save(CpuState cpu, GuestMemory memory, long address) {
        ByteBuffer area = ByteBuffer.allocate(SIZE);
        for (int i = 0; i < Registers.DOUBLES; i++) {
            area.putLong(cpu.get(Registers.floating(2 * i)));
        }
        area.putLong(FSR, Fsr.get(cpu)).putLong(GSR, Fsr.getGsr(cpu)).putLong(FPRS, Fsr.FPRS);
        memory.write(address, area.array(), 0, SIZE);
    }

    static void restore(CpuState cpu, GuestMemory memory, long address) {
        ByteBuffer area = ByteBuffer.allocate(SIZE);
        memory.read(address, area.array(), 0, SIZE);
        restoreRegisters(cpu, area, area.getLong(FPRS));
        Fsr.set(cpu, area.getLong(FSR));
        Fsr.setGsr(cpu, area.getLong(GSR));
    }

    /** Reads the halves that {@code fprs} marks as in use, from the buffer's position on. */
    static void restoreRegisters(CpuState cpu, ByteBuffer registers, long fprs) {
        for (int i = 0; i < Registers.DOUBLES; i++) {
            long value = registers.getLong();
            if ((fprs & (i < Registers.DOUBLES / 2 ? 1 : 2)) != 0) {
                cpu.set(Registers.floating(2 * i), value);
            }
        }
    }
}
