package dev.tdb.alpha.internal.state;

import dev.tdb.sdt.internal.isa.CpuState;

/** The word through which a program tells the kernel how to complete floating-point traps; {@code fenv.h} uses it. */
public final class IeeeControl {
    private static final int ENABLE_SHIFT = 1;
    private static final int STATUS_SHIFT = 17;
    private static final long DENORMALS_TO_ZERO = 1L << 12;
    private static final long UNDERFLOW_TO_ZERO = 1L << 13;
    private static final long SETTINGS = Exceptions.ALL << ENABLE_SHIFT | DENORMALS_TO_ZERO | UNDERFLOW_TO_ZERO;

    private IeeeControl() {}

    /** The {@link Exceptions} that are to raise a signal. */
    public static int enabled(long word) {
        return (int) (word >>> ENABLE_SHIFT) & Exceptions.ALL;
    }

    public static int status(long word) {
        return (int) (word >>> STATUS_SHIFT) & Exceptions.ALL;
    }

    public static long read(CpuState state) {
        return state.get(Registers.IEEE_CONTROL) | (long) Fpcr.status(state.get(Registers.FPCR)) << STATUS_SHIFT;
    }

    /** Sets the word, and makes all of the FPCR but its rounding mode agree. */
    public static void write(CpuState state, long word) {
        long fpcr = (state.get(Registers.FPCR) & Fpcr.ROUNDING)
                | Fpcr.recording(status(word))
                | Fpcr.disabling(~enabled(word));
        if ((word & DENORMALS_TO_ZERO) != 0) {
            fpcr |= Fpcr.DENORMALS_TO_ZERO;
        }
        if ((word & UNDERFLOW_TO_ZERO) != 0) {
            fpcr |= Fpcr.UNDERFLOW_TO_ZERO | Fpcr.UNDERFLOW_DISABLE;
        }
        state.set(Registers.IEEE_CONTROL, word & SETTINGS);
        state.set(Registers.FPCR, fpcr);
    }
}
