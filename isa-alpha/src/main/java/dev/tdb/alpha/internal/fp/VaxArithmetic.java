package dev.tdb.alpha.internal.fp;

import dev.tdb.alpha.internal.state.ArithmeticTrap;
import dev.tdb.sdt.internal.fp.Ordering;
import dev.tdb.sdt.internal.fp.Real;
import dev.tdb.sdt.internal.fp.Rounding;
import dev.tdb.sdt.internal.fp.SoftFloat;
import dev.tdb.sdt.internal.isa.Helper.Context;
import java.math.BigInteger;

/**
 * One VAX instruction. These formats have no infinities, NaNs, denormals or negative zero, and Linux completes none of
 * their traps. The FPCR plays no part.
 */
public final class VaxArithmetic {
    /** How a format lies in a register. Its values are 0.1f * 2^e, with e strictly within the range on each side. */
    private enum Layout {
        F(52, 23, 1024, 128),
        G(52, 52, 1024, 1024),
        D(55, 55, 128, 128);

        private final int exponentShift;
        private final int fractionBits;
        private final int bias;
        private final int range;

        Layout(int exponentShift, int fractionBits, int bias, int range) {
            this.exponentShift = exponentShift;
            this.fractionBits = fractionBits;
            this.bias = bias;
            this.range = range;
        }
    }

    private final long word;
    private final Rounding rounding;
    private final SoftFloat unit;
    private boolean traps;

    private VaxArithmetic(long word) {
        this.word = word;
        rounding = FloatWord.mayRoundToNearest(word) ? Rounding.NEAREST_AWAY : Rounding.TOWARD_ZERO;
        unit = new SoftFloat(AlphaRules.INSTANCE, rounding);
    }

    public static long execute(Context cpu, long a, long b, long word) {
        VaxArithmetic instruction = new VaxArithmetic(word);
        long result = instruction.compute(a, b);
        if (instruction.traps) {
            throw new ArithmeticTrap(FloatWord.target(word), 0, 0).fault(result);
        }
        return result;
    }

    private long compute(long a, long b) {
        return switch (FloatWord.operation(word)) {
            case FloatWord.ADD -> round(unit.add(operand(a), operand(b)));
            case FloatWord.SUBTRACT -> round(unit.subtract(operand(a), operand(b)));
            case FloatWord.MULTIPLY -> round(unit.multiply(operand(a), operand(b)));
            case FloatWord.DIVIDE -> round(unit.divide(operand(a), operand(b)));
            case FloatWord.VAX_ROOT -> round(unit.squareRoot(operand(b)));
            case FloatWord.EQUAL -> order(a, b) == Ordering.EQUAL ? FloatWord.TRUE : 0;
            case FloatWord.LESS -> order(a, b) == Ordering.LESS ? FloatWord.TRUE : 0;
            case FloatWord.LESS_OR_EQUAL -> order(a, b) != Ordering.GREATER ? FloatWord.TRUE : 0;
            case FloatWord.TO_INTEGER -> toInteger(operand(b));
            default -> round(FloatWord.source(word) == FloatWord.FROM_INTEGER ? Real.of(b) : operand(b));
        };
    }

    private Ordering order(long a, long b) {
        return unit.compare(operand(a), operand(b), false);
    }

    private Real operand(long register) {
        int source = FloatWord.source(word);
        Layout layout = source == FloatWord.FROM_NARROW ? Layout.F : source == FloatWord.FROM_D ? Layout.D : Layout.G;
        int exponent = (int) ((register & Long.MAX_VALUE) >>> layout.exponentShift);
        if (exponent == 0) {
            // With the sign set this is a reserved operand. With a fraction it is a dirty zero, which needs /S.
            traps |= register < 0 || (register != 0 && !FloatWord.completes(word));
            return Real.zero(false);
        }
        long hidden = 1L << layout.exponentShift;
        long significand = (hidden | (register & (hidden - 1))) >>> (layout.exponentShift - layout.fractionBits);
        return Real.finite(
                register < 0, BigInteger.valueOf(significand), exponent - layout.bias - layout.fractionBits - 1);
    }

    private long round(Real value) {
        if (!value.isFinite() || value.isZero()) {
            traps |= !value.isZero();
            return 0;
        }
        Layout layout = FloatWord.givesNarrow(word)
                ? Layout.F
                : FloatWord.operation(word) == FloatWord.TO_D ? Layout.D : Layout.G;
        Real rounded = value.roundTo(value.leadingExponent() - layout.fractionBits, rounding);
        int exponent = rounded.leadingExponent() + 1;
        if (Math.abs(exponent) >= layout.range) {
            traps |= exponent > 0 || FloatWord.trapsRange(word);
            return 0;
        }
        BigInteger significand = rounded.significand();
        long fraction = significand.longValue() << (Long.SIZE + 1 - significand.bitLength());
        return (value.negative() ? Long.MIN_VALUE : 0)
                | (long) (exponent + layout.bias) << layout.exponentShift
                | fraction >>> (Long.SIZE - layout.exponentShift);
    }

    private long toInteger(Real value) {
        BigInteger integer = value.roundTo(0, rounding).inUnitsOf(0);
        traps |= integer.bitLength() >= Long.SIZE && FloatWord.trapsRange(word);
        return integer.longValue();
    }
}
