package dev.tdb.alpha.internal.fp;

import static dev.tdb.sdt.internal.fp.FastFloat.isOrdinary;
import static java.lang.Double.doubleToRawLongBits;
import static java.lang.Double.longBitsToDouble;

import dev.tdb.alpha.internal.state.Fpcr;
import dev.tdb.alpha.internal.state.Registers;
import dev.tdb.sdt.internal.fp.FastFloat;
import dev.tdb.sdt.internal.fp.Rounding;
import dev.tdb.sdt.internal.isa.Helper.Context;

/**
 * The JVM's arithmetic with any qualifiers, for operands and results that are ordinary or zero. It works out the
 * rounding error, which gives the inexact flag and the other roundings. Integer division in libc runs on this.
 */
public final class CheckedIeee {
    private static final long EXACT_AS_SINGLE = 1L << 24;
    private static final long EXACT_AS_DOUBLE = 1L << 53;
    private static final long QUIET_NAN = 0x7ff8_0000_0000_0000L;

    private CheckedIeee() {}

    /** Adds or subtracts. */
    public static long add(Context cpu, long a, long b, long word) {
        double x = operand(a, word);
        double y = FloatWord.operation(word) == FloatWord.SUBTRACT ? -operand(b, word) : operand(b, word);
        double sum = x + y;
        if (isPlain(x) && isPlain(y)) {
            if (sum != 0) {
                return round(cpu, sum, FastFloat.sumError(x, y, sum), a, b, word);
            }
            // Rounding down is rounding up mirrored, which gives the sign of a zero sum.
            return doubleToRawLongBits(rounding(cpu, word) == Rounding.DOWN ? -(-x - y) : sum);
        }
        return nonFinite(cpu, sum, a, b, word);
    }

    public static long multiply(Context cpu, long a, long b, long word) {
        double x = operand(a, word);
        double y = operand(b, word);
        double product = x * y;
        if (isPlain(x) && isPlain(y)) {
            return x == 0 || y == 0
                    ? doubleToRawLongBits(product)
                    : round(cpu, product, FastFloat.productError(x, y, product), a, b, word);
        }
        return nonFinite(cpu, product, a, b, word);
    }

    public static long divide(Context cpu, long a, long b, long word) {
        double x = operand(a, word);
        double y = operand(b, word);
        double quotient = x / y;
        if (isPlain(x) && isOrdinary(y)) {
            return x == 0
                    ? doubleToRawLongBits(quotient)
                    : round(cpu, quotient, FastFloat.quotientError(x, y, quotient), a, b, word);
        }
        return nonFinite(cpu, quotient, a, b, word);
    }

    public static long squareRoot(Context cpu, long a, long b, long word) {
        double y = operand(b, word);
        double root = Math.sqrt(y);
        if (y == 0) {
            return doubleToRawLongBits(root);
        }
        return isOrdinary(y)
                ? round(cpu, root, FastFloat.rootError(y, root), a, b, word)
                : ExactIeee.execute(cpu, a, b, word);
    }

    public static long compare(Context cpu, long a, long b, long word) {
        int operation = FloatWord.operation(word);
        if (!isComparable(a) || !isComparable(b)) {
            if (operation <= FloatWord.EQUAL && FloatWord.completes(word) && isQuiet(a) && isQuiet(b)) {
                return operation == FloatWord.UNORDERED ? FloatWord.TRUE : 0;
            }
            return ExactIeee.execute(cpu, a, b, word);
        }
        double x = longBitsToDouble(a);
        double y = longBitsToDouble(b);
        boolean holds = operation == FloatWord.LESS
                ? x < y
                : operation == FloatWord.EQUAL ? x == y : operation == FloatWord.LESS_OR_EQUAL && x <= y;
        return holds ? FloatWord.TRUE : 0;
    }

    /** From S to T. */
    public static long widen(Context cpu, long a, long b, long word) {
        float value = QuickIeee.single(b);
        return isOrdinary(value) || value == 0 ? doubleToRawLongBits(value) : ExactIeee.execute(cpu, a, b, word);
    }

    /** From T to S. */
    public static long narrow(Context cpu, long a, long b, long word) {
        double value = longBitsToDouble(b);
        return value == 0 ? b : round(cpu, value, 0, a, b, word);
    }

    public static long fromInteger(Context cpu, long a, long b, long word) {
        long limit = FloatWord.givesNarrow(word) ? EXACT_AS_SINGLE : EXACT_AS_DOUBLE;
        return b >= -limit && b <= limit ? doubleToRawLongBits((double) b) : fromLargeInteger(cpu, a, b, word);
    }

    public static long toInteger(Context cpu, long a, long b, long word) {
        double value = longBitsToDouble(b);
        if (isPlain(value) && Math.abs(value) < 0x1p63) {
            long chopped = (long) value;
            if ((double) chopped == value) {
                return chopped;
            }
            if (recordInexact(cpu, word)) {
                Rounding rounding = rounding(cpu, word);
                return rounding == Rounding.TOWARD_ZERO ? chopped : (long) roundToWhole(value, rounding);
            }
        }
        return ExactIeee.execute(cpu, a, b, word);
    }

    /** With /S, infinities and quiet NaNs pass through without a flag. Programs use them for "far" and "missing". */
    private static long nonFinite(Context cpu, double result, long a, long b, long word) {
        long x = canonical(a, word);
        long y = canonical(b, word);
        if (FloatWord.completes(word) && isQuiet(x) && isQuiet(y)) {
            if (!isComparable(x) || !isComparable(y)) {
                return isComparable(y) ? x : y;
            }
            boolean infinite = Double.isInfinite(longBitsToDouble(x)) || Double.isInfinite(longBitsToDouble(y));
            if (infinite && !Double.isNaN(result)) {
                return doubleToRawLongBits(result);
            }
        }
        return ExactIeee.execute(cpu, a, b, word);
    }

    private static long fromLargeInteger(Context cpu, long a, long b, long word) {
        if (FloatWord.givesNarrow(word)) {
            // By way of a double it would be rounded twice.
            float single = (float) b;
            return roundSingle(cpu, single, FastFloat.conversionError(b, single), a, b, word);
        }
        double value = (double) b;
        return round(cpu, value, FastFloat.conversionError(b, value), a, b, word);
    }

    private static double roundToWhole(double value, Rounding rounding) {
        return rounding == Rounding.NEAREST_EVEN
                ? Math.rint(value)
                : rounding == Rounding.UP ? Math.ceil(value) : Math.floor(value);
    }

    /** Finishes from the nearest double. It has enough bits that rounding it again to a single does no harm. */
    private static long round(Context cpu, double nearest, double error, long a, long b, long word) {
        if (FloatWord.givesNarrow(word)) {
            float single = (float) nearest;
            return roundSingle(cpu, single, single == nearest ? error : nearest - single, a, b, word);
        }
        if (isOrdinary(nearest) && (error == 0 || recordInexact(cpu, word))) {
            return doubleToRawLongBits(FastFloat.redirect(nearest, error, rounding(cpu, word)));
        }
        return ExactIeee.execute(cpu, a, b, word);
    }

    private static long roundSingle(Context cpu, float nearest, double error, long a, long b, long word) {
        if (isOrdinary(nearest) && (error == 0 || recordInexact(cpu, word))) {
            return doubleToRawLongBits(FastFloat.redirect(nearest, error, rounding(cpu, word)));
        }
        return ExactIeee.execute(cpu, a, b, word);
    }

    /** Sets the inexact flag, unless the instruction might have to trap on it. */
    private static boolean recordInexact(Context cpu, long word) {
        long fpcr = cpu.get(Registers.FPCR);
        if (FloatWord.trapsInexact(word) && ((fpcr & Fpcr.INEXACT_DISABLE) == 0 || !FloatWord.completes(word))) {
            return false;
        }
        cpu.set(Registers.FPCR, fpcr | Fpcr.INEXACT | Fpcr.SUMMARY);
        return true;
    }

    private static Rounding rounding(Context cpu, long word) {
        return FloatWord.rounding(word, cpu.get(Registers.FPCR));
    }

    /** A denormal S looks like a denormal T here, so neither is ordinary. */
    private static double operand(long register, long word) {
        return longBitsToDouble(canonical(register, word));
    }

    private static long canonical(long register, long word) {
        return FloatWord.source(word) == FloatWord.FROM_NARROW ? Layouts.fromS(Layouts.narrow(register)) : register;
    }

    private static boolean isPlain(double value) {
        return isOrdinary(value) || value == 0;
    }

    /** Neither a NaN nor a denormal. */
    private static boolean isComparable(long register) {
        double magnitude = Math.abs(longBitsToDouble(register));
        return magnitude >= Double.MIN_NORMAL || magnitude == 0;
    }

    /** Neither a signaling NaN nor a denormal. */
    private static boolean isQuiet(long register) {
        return isComparable(register) || (register & QUIET_NAN) == QUIET_NAN;
    }
}
