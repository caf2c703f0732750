package dev.tdb.alpha.internal.fp;

import static dev.tdb.sdt.internal.fp.FastFloat.isOrdinary;
import static java.lang.Double.doubleToRawLongBits;
import static java.lang.Double.longBitsToDouble;

import dev.tdb.alpha.internal.state.Fpcr;
import dev.tdb.alpha.internal.state.Registers;
import dev.tdb.sdt.internal.fp.FastFloat;
import dev.tdb.sdt.internal.fp.Flags;
import dev.tdb.sdt.internal.fp.Rounding;
import dev.tdb.sdt.internal.isa.Helper.Context;

/**
 * The JVM's arithmetic with any qualifiers, for whatever neither traps nor overflows. It works out the rounding error,
 * which gives the flags and the other roundings.
 */
final class CheckedIeee {
    private static final long SETTLED =
            Fpcr.INEXACT | Fpcr.INEXACT_DISABLE | Fpcr.ROUND_TO_NEAREST | Fpcr.DENORMAL_DISABLE;
    private static final long EXACT_AS_SINGLE = 1L << 24;
    private static final long EXACT_AS_DOUBLE = 1L << 53;
    private static final long QUIET_NAN = 0x7ff8_0000_0000_0000L;

    private CheckedIeee() {}

    static long execute(Context cpu, long a, long b, long word) {
        if (FloatWord.source(word) == FloatWord.FROM_INTEGER) {
            return fromInteger(cpu, a, b, word);
        }
        return switch (FloatWord.operation(word)) {
            case FloatWord.ADD, FloatWord.SUBTRACT -> add(cpu, a, b, word);
            case FloatWord.MULTIPLY -> multiply(cpu, a, b, word);
            case FloatWord.DIVIDE -> divide(cpu, a, b, word);
            case FloatWord.IEEE_ROOT -> squareRoot(cpu, a, b, word);
            case FloatWord.TO_NARROW -> FloatWord.isWidening(word) ? widen(cpu, a, b, word) : narrow(cpu, a, b, word);
            case FloatWord.TO_INTEGER -> toInteger(cpu, a, b, word);
            default -> compare(cpu, a, b, word);
        };
    }

    private static long add(Context cpu, long a, long b, long word) {
        double x = operand(a, word);
        double y = FloatWord.operation(word) == FloatWord.SUBTRACT ? -operand(b, word) : operand(b, word);
        double sum = x + y;
        if (isUsable(cpu, x, word) && isUsable(cpu, y, word)) {
            if (sum != 0) {
                return round(cpu, sum, FastFloat.sumError(x, y, sum), a, b, word);
            }
            // Rounding down is rounding up mirrored, which gives the sign of a zero sum.
            return doubleToRawLongBits(rounding(cpu, word) == Rounding.DOWN ? -(-x - y) : sum);
        }
        return nonFinite(cpu, sum, a, b, word);
    }

    private static long multiply(Context cpu, long a, long b, long word) {
        double x = operand(a, word);
        double y = operand(b, word);
        double product = x * y;
        if (isUsable(cpu, x, word) && isUsable(cpu, y, word)) {
            return x == 0 || y == 0
                    ? doubleToRawLongBits(product)
                    : round(cpu, product, FastFloat.scaledProductError(x, y, product), a, b, word);
        }
        return nonFinite(cpu, product, a, b, word);
    }

    private static long divide(Context cpu, long a, long b, long word) {
        double x = operand(a, word);
        double y = operand(b, word);
        double quotient = x / y;
        if (isUsable(cpu, x, word) && isUsable(cpu, y, word) && y != 0) {
            return x == 0
                    ? doubleToRawLongBits(quotient)
                    : round(cpu, quotient, FastFloat.quotientError(x, y, quotient), a, b, word);
        }
        return nonFinite(cpu, quotient, a, b, word);
    }

    private static long squareRoot(Context cpu, long a, long b, long word) {
        double y = operand(b, word);
        double root = Math.sqrt(y);
        if (y == 0) {
            return doubleToRawLongBits(root);
        }
        return isOrdinary(y) && isUsable(cpu, y, word)
                ? round(cpu, root, FastFloat.rootError(y, root), a, b, word)
                : ExactIeee.execute(cpu, a, b, word);
    }

    private static long compare(Context cpu, long a, long b, long word) {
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
    private static long widen(Context cpu, long a, long b, long word) {
        float value = single(b);
        return isOrdinary(value) || value == 0 ? doubleToRawLongBits(value) : ExactIeee.execute(cpu, a, b, word);
    }

    /** From T to S. */
    private static long narrow(Context cpu, long a, long b, long word) {
        double value = longBitsToDouble(b);
        return isUsable(cpu, value, word) ? round(cpu, value, 0, a, b, word) : ExactIeee.execute(cpu, a, b, word);
    }

    private static long fromInteger(Context cpu, long a, long b, long word) {
        long limit = FloatWord.givesNarrow(word) ? EXACT_AS_SINGLE : EXACT_AS_DOUBLE;
        return b >= -limit && b <= limit ? doubleToRawLongBits((double) b) : fromLargeInteger(cpu, a, b, word);
    }

    private static long toInteger(Context cpu, long a, long b, long word) {
        double value = longBitsToDouble(b);
        if (isUsable(cpu, value, word) && Math.abs(value) < 0x1p63) {
            long chopped = (long) value;
            if ((double) chopped == value) {
                return chopped;
            }
            if (record(cpu, Flags.INEXACT, word)) {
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
        if (isOrdinary(nearest) && isSettled(cpu, word)) {
            return doubleToRawLongBits(nearest);
        }
        if (FastFloat.isDecisive(nearest) && record(cpu, FastFloat.flags(nearest, error, Double.MIN_NORMAL), word)) {
            return doubleToRawLongBits(FastFloat.redirect(nearest, error, rounding(cpu, word)));
        }
        return ExactIeee.execute(cpu, a, b, word);
    }

    private static long roundSingle(Context cpu, float nearest, double error, long a, long b, long word) {
        if (isOrdinary(nearest) && isSettled(cpu, word)) {
            return doubleToRawLongBits(nearest);
        }
        if (FastFloat.isDecisive(nearest) && record(cpu, FastFloat.flags(nearest, error, Float.MIN_NORMAL), word)) {
            return Layouts.fromS(Float.floatToRawIntBits(FastFloat.redirect(nearest, error, rounding(cpu, word))));
        }
        return ExactIeee.execute(cpu, a, b, word);
    }

    /**
     * Whether an ordinary result leaves the FPCR alone. That goes for the summary bit too, should a program have set
     * the inexact flag without it: recordings depend on this.
     */
    private static boolean isSettled(Context cpu, long word) {
        return (cpu.get(Registers.FPCR) & (SETTLED | Fpcr.ROUNDING | Fpcr.DENORMALS_TO_ZERO)) == SETTLED
                && FloatWord.completes(word)
                && FloatWord.mayRoundToNearest(word)
                && FloatWord.source(word) != FloatWord.FROM_INTEGER
                && FloatWord.operation(word) != FloatWord.IEEE_ROOT;
    }

    /** Records the {@link Flags} of a decisive result, unless the instruction might have to trap or to flush it. */
    private static boolean record(Context cpu, int flags, long word) {
        long fpcr = cpu.get(Registers.FPCR);
        boolean completes = FloatWord.completes(word);
        if ((flags & Flags.TINY) != 0
                && !(completes && FloatWord.trapsRange(word) && (fpcr & Fpcr.FLUSH) == Fpcr.UNDERFLOW_DISABLE)) {
            return false;
        }
        if ((flags & Flags.INEXACT) == 0) {
            return true;
        }
        if (FloatWord.trapsInexact(word) && ((fpcr & Fpcr.INEXACT_DISABLE) == 0 || !completes)) {
            return false;
        }
        long underflow = (flags & Flags.UNDERFLOW) == 0 ? 0 : Fpcr.UNDERFLOW;
        cpu.set(Registers.FPCR, fpcr | underflow | Fpcr.INEXACT | Fpcr.SUMMARY);
        return true;
    }

    private static Rounding rounding(Context cpu, long word) {
        return FloatWord.rounding(word, cpu.get(Registers.FPCR));
    }

    private static double operand(long register, long word) {
        return FloatWord.source(word) == FloatWord.FROM_NARROW ? single(register) : longBitsToDouble(register);
    }

    private static float single(long register) {
        return Float.intBitsToFloat(Layouts.narrow(register));
    }

    private static long canonical(long register, long word) {
        return FloatWord.source(word) == FloatWord.FROM_NARROW ? Layouts.fromS(Layouts.narrow(register)) : register;
    }

    /** Whether an operand is finite, and counts for its value with no exception. */
    private static boolean isUsable(Context cpu, double value, long word) {
        double magnitude = Math.abs(value);
        double leastNormal = FloatWord.source(word) == FloatWord.FROM_NARROW ? Float.MIN_NORMAL : Double.MIN_NORMAL;
        if (magnitude > 0 && magnitude < leastNormal) {
            return FloatWord.completes(word)
                    && (cpu.get(Registers.FPCR) & Fpcr.DENORMAL_OPERANDS) == Fpcr.DENORMAL_DISABLE;
        }
        return Double.isFinite(value);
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
