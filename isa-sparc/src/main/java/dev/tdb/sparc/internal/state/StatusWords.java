package dev.tdb.sparc.internal.state;

import dev.tdb.sdt.internal.isa.CpuState;

/** V9's %tstate and V8's %psr, as the kernel shows them to signal handlers and debuggers. */
public final class StatusWords {
    private static final int CCR_SHIFT = 32;
    private static final int ASI_SHIFT = 24;
    /** Interrupts and floating point are enabled. */
    private static final long USER_PSTATE = 0x1200;

    /** The version that says "%xcc is present", and the supervisor bit. */
    private static final long V8_PLUS = 0xff000080L;

    private static final int ICC_SHIFT = 20;
    private static final int XCC_SHIFT = 16;

    private StatusWords() {}

    public static long tstate(CpuState state) {
        return (long) Ccr.get(state) << CCR_SHIFT | state.get(Registers.ASI) << ASI_SHIFT | USER_PSTATE;
    }

    public static void setTstate(CpuState state, long value) {
        Ccr.set(state, value >>> CCR_SHIFT);
        state.set(Registers.ASI, (value >>> ASI_SHIFT) & 0xff);
    }

    public static long psr(CpuState state) {
        long ccr = Ccr.get(state);
        return V8_PLUS | (ccr & 15) << ICC_SHIFT | (ccr >> Ccr.XCC_SHIFT) << XCC_SHIFT;
    }

    public static void setPsr(CpuState state, long value) {
        Ccr.set(state, ((value >>> ICC_SHIFT) & 15) | ((value >>> XCC_SHIFT) & 15) << Ccr.XCC_SHIFT);
    }
}
