package dev.tdb.sparc.internal.state;

import dev.tdb.sdt.internal.fp.Flags;
import dev.tdb.sdt.internal.fp.Rounding;
import dev.tdb.sdt.internal.isa.CpuState;
import dev.tdb.sdt.internal.isa.Helper;
import java.util.List;

/**
 * The floating-point status. The fields that change often (cexc and the four fcc) have registers of their own, so that
 * writing one reads nothing. The rounding override of %gsr is kept with the rest, 32 bits above its own place, so that
 * one test tells whether an operation may take its shortcut.
 */
public final class Fsr {
    public static final int GSR = 13;
    public static final int CONTROL = 14;
    public static final int CURRENT = 15;
    static final int FCC = 16;

    /** %fprs always says "enabled, both halves dirty": programs that save only what is dirty then save all. */
    public static final int FPRS = 7;
    /** The fields rd, tem, ns and aexc. */
    public static final long CONTROL_FIELDS = 0xcfc003e0L;
    /** The fields im and irnd of %gsr. */
    public static final long GSR_ROUNDING = 0x0e000000L;

    public static final int GSR_ROUNDING_SHIFT = 25;
    /** The fields mask, scale and align of %gsr. */
    public static final long GSR_FIELDS = 0xffffffff000000ffL;
    /** Where fcc0 to fcc3 lie in %fsr. */
    public static final List<Integer> FCC_SHIFTS = List.of(10, 32, 34, 36);

    public static final int ACCRUED_SHIFT = 5;
    /** The roundings, by their number in the fields rd and irnd. */
    public static final List<Rounding> ROUNDINGS =
            List.of(Rounding.NEAREST_EVEN, Rounding.TOWARD_ZERO, Rounding.UP, Rounding.DOWN);

    public static final int ROUNDING_SHIFT = 30;
    /** The field im of %gsr. */
    public static final long OVERRIDE = 1L << 59;

    private static final int TRAP_SHIFT = 23;

    /** The bits of {@link #CONTROL} that are all clear while results round to nearest. */
    public static final long DIRECTED = 3L << ROUNDING_SHIFT | OVERRIDE;

    public static final long INEXACT_ACCRUED = Flags.INEXACT << ACCRUED_SHIFT;
    public static final long INEXACT_TRAP = Flags.INEXACT << TRAP_SHIFT;
    public static final long UNDERFLOW_TRAP = Flags.UNDERFLOW << TRAP_SHIFT;

    private Fsr() {}

    public static long get(CpuState state) {
        long value = (state.get(CONTROL) & CONTROL_FIELDS) | state.get(CURRENT);
        for (int i = 0; i < FCC_SHIFTS.size(); i++) {
            value |= state.get(FCC + i) << FCC_SHIFTS.get(i);
        }
        return value;
    }

    public static void set(CpuState state, long value) {
        state.set(CONTROL, (state.get(CONTROL) & ~CONTROL_FIELDS) | (value & CONTROL_FIELDS));
        state.set(CURRENT, value & Flags.IEEE);
        for (int i = 0; i < FCC_SHIFTS.size(); i++) {
            state.set(FCC + i, (value >>> FCC_SHIFTS.get(i)) & 3);
        }
    }

    public static long getGsr(CpuState state) {
        return state.get(GSR) | state.get(CONTROL) >>> 32;
    }

    public static void setGsr(CpuState state, long value) {
        state.set(GSR, value & GSR_FIELDS);
        state.set(CONTROL, (state.get(CONTROL) & CONTROL_FIELDS) | (value & GSR_ROUNDING) << 32);
    }

    public static boolean roundsToNearest(Helper.Context context) {
        return (context.get(CONTROL) & DIRECTED) == 0;
    }

    public static Rounding rounding(Helper.Context context) {
        long control = context.get(CONTROL);
        int shift = (control & OVERRIDE) == 0 ? ROUNDING_SHIFT : GSR_ROUNDING_SHIFT + 32;
        return ROUNDINGS.get((int) (control >>> shift) & 3);
    }

    /** Ends an operation that raised the given {@link Flags}: records them, or traps on the gravest enabled one. */
    public static void record(Helper.Context context, int flags) {
        long control = context.get(CONTROL);
        int tiny = (flags & Flags.TINY) == 0 ? 0 : Flags.UNDERFLOW;
        int trapped = (flags | tiny) & (int) (control >>> TRAP_SHIFT) & Flags.IEEE;
        if (trapped != 0) {
            throw Trap.IEEE_EXCEPTION.fault(Integer.highestOneBit(trapped));
        }
        context.set(CURRENT, flags & Flags.IEEE);
        context.set(CONTROL, control | (long) (flags & Flags.IEEE) << ACCRUED_SHIFT);
    }
}
