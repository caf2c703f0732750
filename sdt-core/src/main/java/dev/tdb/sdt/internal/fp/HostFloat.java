package dev.tdb.sdt.internal.fp;

import dev.tdb.sdt.api.Comparison;
import dev.tdb.sdt.api.Operand;
import dev.tdb.sdt.api.Register;
import dev.tdb.sdt.internal.isa.Shortcut.FloatOps;

/**
 * The parts of a floating-point shortcut that every ISA shares: results rounded to nearest, and whether they are
 * exact. Each gives up where another exception is possible. Operands are the bits of doubles.
 */
public final class HostFloat {
    /** From here up, the rounding error of a product or quotient cannot underflow to zero. */
    public static final double LEAST_SAFE = 0x1p-960;

    private static final double GREATEST = 0x1p1022;
    private static final double LEAST_SINGLE = 0x1p-125;
    private static final double GREATEST_SINGLE = 0x1p127;
    private static final long EXACT_AS_DOUBLE = 1L << 53;
    private static final Operand ZERO = Operand.of(0);
    private static final Operand ONE = Operand.of(1);

    private final FloatOps ops;

    /**
     * A result.
     *
     * @param value its bits
     * @param inexact zero if and only if it is exact
     * @param excess for the inexact result of an {@link Operation}, negative if its magnitude is too great
     */
    public record Rounded(Operand value, Operand inexact, Operand excess) {
        public Rounded(Operand value, Operand inexact) {
            this(value, inexact, ZERO);
        }
    }

    public HostFloat(FloatOps ops) {
        this.ops = ops;
    }

    /** Whether a double is so near to zero that a shortcut gives up on it as a product, a quotient or a dividend. */
    public static boolean isSmallDouble(long bits) {
        return bits << 1 != 0 && Math.abs(Double.longBitsToDouble(bits)) < LEAST_SAFE;
    }

    /** The same for a result that is a single. */
    public static boolean isSmallSingle(int bits) {
        return bits << 1 != 0 && Math.abs(Float.intBitsToFloat(bits)) < LEAST_SINGLE;
    }

    /** The {@link #magnitude(Operand)} of a constant. */
    public static Operand magnitude(double value) {
        return Operand.of(Double.doubleToRawLongBits(value) << 1);
    }

    /** The bits without the sign, which are in the order of magnitudes as unsigned numbers. NaNs come last. */
    public Operand magnitude(Operand value) {
        return ops.shiftLeft(value, ONE);
    }

    public void requireBelow(Operand value, double limit) {
        ops.giveUpIf(Comparison.GEU, magnitude(value), magnitude(limit));
    }

    public void requireZeroOrAtLeast(Operand value, double least) {
        ops.giveUpIf(Comparison.LTU, ops.sub(magnitude(value), ONE), ops.sub(magnitude(least), ONE));
    }

    /** Gives up on a NaN, and returns the magnitude. */
    public Operand requireNumber(Operand value) {
        Operand magnitude = magnitude(value);
        ops.giveUpIf(Comparison.GTU, magnitude, magnitude(Double.POSITIVE_INFINITY));
        return magnitude;
    }

    /** The least result that {@link #inDouble} can vouch for, as a magnitude. */
    public static Operand least(Operation operation) {
        return magnitude(operation == Operation.ROOT ? Math.sqrt(LEAST_SAFE) : LEAST_SAFE);
    }

    /**
     * A double. A sum may be denormal, and is then exact.
     *
     * @param least {@link #least}; or 0 to let smaller results through, which may underflow and wrongly seem exact
     */
    public Rounded inDouble(Operation operation, Operand x, Operand y, Operand least) {
        Operand value = nearest(operation, x, y);
        requireRange(operation, x, y, value, least);
        return withError(operation, x, y, value);
    }

    /** The same, rounded toward zero. */
    public Rounded inDoubleChopped(Operation operation, Operand x, Operand y) {
        Rounded nearest = inDouble(operation, x, y, least(operation));
        Register step = variable(ops.shiftRight(nearest.excess, Operand.of(Long.SIZE - 1)));
        ops.setIf(Comparison.EQ, nearest.inexact, ZERO, step, nearest.inexact);
        return new Rounded(ops.sub(nearest.value, step), nearest.inexact);
    }

    /**
     * The double that rounds to the result for two singles. It has so many bits that rounding twice does no harm, and
     * that only a sum can be inexact as a double and yet look like a single.
     */
    public Rounded forSingle(Operation operation, Operand x, Operand y) {
        Operand value = nearest(operation, x, y);
        return isSum(operation) ? withError(operation, x, y, value) : new Rounded(value, ZERO);
    }

    /** Gives up unless a double is zero, or rounds to a single that is clear of both ends of the range. */
    public void requireSingleRange(Operand value) {
        Register magnitude = variable(magnitude(value));
        ops.setIf(Comparison.EQ, magnitude, ZERO, magnitude, magnitude(LEAST_SINGLE));
        Operand span = ops.sub(magnitude(GREATEST_SINGLE), magnitude(LEAST_SINGLE));
        ops.giveUpIf(Comparison.GTU, ops.sub(magnitude, magnitude(LEAST_SINGLE)), span);
    }

    /** Gives up if a double may overflow as a single. */
    public void requireBelowGreatestSingle(Operand value) {
        requireBelow(value, GREATEST_SINGLE);
    }

    /** Whether a result is inexact once its double has become {@code rounded}, which has the same sign. */
    public Operand inexactAs(Rounded wide, Operand rounded) {
        return ops.or(ops.xor(wide.value, rounded), wide.inexact);
    }

    public Rounded fromInteger(Operand integer) {
        Operand value = ops.fromInteger(integer);
        requireBelow(value, 0x1p63);
        return new Rounded(value, ops.xor(ops.toInteger(value), integer));
    }

    /** Gives up on an integer that a double may not hold. */
    public Rounded fromSmallInteger(Operand integer) {
        ops.giveUpIf(Comparison.GTU, ops.add(integer, Operand.of(EXACT_AS_DOUBLE)), Operand.of(2 * EXACT_AS_DOUBLE));
        return new Rounded(ops.fromInteger(integer), ZERO);
    }

    /** Rounds toward zero, to an integer of so many bits. */
    public Rounded truncate(Operand value, int bits) {
        requireBelow(value, Math.scalb(1.0, bits - 1));
        return asInteger(value, ops.toInteger(value));
    }

    /** In a sum of this size the last bit is worth 1, so the integer is in the low bits. */
    public Rounded toNearestInteger(Operand value) {
        requireBelow(value, 0x1p51);
        Operand offset = Operand.of(Double.doubleToRawLongBits(0x1.8p52));
        return asInteger(value, ops.sub(ops.floatAdd(value, offset), offset));
    }

    /** A temporary that starts with a value, for conditional moves to change. */
    public Register variable(Operand value) {
        Register variable = ops.temporary();
        ops.set(variable, value);
        return variable;
    }

    public static boolean isSum(Operation operation) {
        return operation == Operation.ADD || operation == Operation.SUBTRACT;
    }

    private Rounded asInteger(Operand value, Operand integer) {
        return new Rounded(integer, magnitude(ops.xor(ops.fromInteger(integer), value)));
    }

    Operand nearest(Operation operation, Operand x, Operand y) {
        return switch (operation) {
            case ADD -> ops.floatAdd(x, y);
            case SUBTRACT -> ops.floatSub(x, y);
            case MULTIPLY -> ops.floatMul(x, y);
            case DIVIDE -> ops.floatDiv(x, y);
            case ROOT -> ops.floatRoot(x);
        };
    }

    /** A remainder has the sign of its dividend when the quotient is too small. */
    private Rounded withError(Operation operation, Operand x, Operand y, Operand value) {
        Operand residue = residue(operation, x, y);
        return new Rounded(value, magnitude(residue), ops.xor(residue, operation == Operation.DIVIDE ? x : value));
    }

    private Operand residue(Operation operation, Operand x, Operand y) {
        return switch (operation) {
            case ADD -> ops.sumError(x, y);
            case SUBTRACT -> ops.sumError(x, ops.xor(y, Operand.of(Long.MIN_VALUE)));
            case MULTIPLY -> ops.productError(x, y);
            case DIVIDE -> ops.quotientRemainder(x, y);
            case ROOT -> ops.rootRemainder(x);
        };
    }

    /** An operand of zero lowers the range to take in zero, since the result then has not underflowed. */
    private void requireRange(Operation operation, Operand x, Operand y, Operand value, Operand least) {
        if (isSum(operation)) {
            requireBelow(value, GREATEST);
            return;
        }
        Register floor = variable(least);
        Operand first = magnitude(x);
        ops.setIf(Comparison.EQ, first, ZERO, floor, first);
        if (operation == Operation.MULTIPLY) {
            Operand second = magnitude(y);
            ops.setIf(Comparison.EQ, second, ZERO, floor, second);
        } else if (operation == Operation.DIVIDE) {
            ops.giveUpIf(Comparison.LTU, first, floor);
            requireBelow(y, Double.POSITIVE_INFINITY);
        }
        ops.giveUpIf(Comparison.GTU, ops.sub(magnitude(value), floor), ops.sub(magnitude(GREATEST), least(operation)));
    }
}
