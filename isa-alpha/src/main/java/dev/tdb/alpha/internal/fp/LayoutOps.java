package dev.tdb.alpha.internal.fp;

import dev.tdb.sdt.api.Comparison;
import dev.tdb.sdt.api.Operand;
import dev.tdb.sdt.api.Ops;
import dev.tdb.sdt.api.Register;

/** The {@link Layouts} of an S and of a longword, as ops. */
public final class LayoutOps {
    private static final Operand ZERO = Operand.of(0);
    private static final Operand GAP = Operand.of(29);
    private static final int LOW_BITS = 30;
    private static final Operand EXPONENT = Operand.of(0x7f80_0000);
    private static final long REBIAS = (long) Layouts.WIDER_BIAS << 52;

    private LayoutOps() {}

    /** Takes the 32 bits with their sign extended. The greatest exponent is rebiased twice, and zero not at all. */
    public static Operand fromS(Ops ops, Operand memory) {
        Operand placed = ops.and(ops.shiftLeft(memory, GAP), Operand.of(Long.MIN_VALUE | -1L >>> 4));
        Operand exponent = ops.and(memory, EXPONENT);
        Register result = ops.temporary();
        ops.set(result, ops.add(placed, Operand.of(REBIAS)));
        ops.setIf(Comparison.EQ, exponent, ZERO, result, placed);
        ops.setIf(Comparison.EQ, ops.xor(exponent, EXPONENT), ZERO, result, ops.add(placed, Operand.of(2 * REBIAS)));
        return result;
    }

    /** Gives the 32 bits with their sign extended. */
    public static Operand narrow(Ops ops, Operand register) {
        Operand top = ops.and(ops.shiftRightSigned(register, Operand.of(Integer.SIZE)), Operand.of(-1L << LOW_BITS));
        return ops.or(top, ops.zeroExtend(ops.shiftRight(register, GAP), LOW_BITS));
    }

    static Operand fromLongword(Ops ops, Operand value) {
        Operand top = ops.shiftLeft(ops.and(value, Operand.of(-1L << LOW_BITS)), Operand.of(Integer.SIZE));
        return ops.or(top, ops.shiftLeft(ops.zeroExtend(value, LOW_BITS), GAP));
    }
}
