package dev.tdb.sparc.internal.fpu;

import static dev.tdb.sdt.internal.fp.FastFloat.isDecisive;
import static dev.tdb.sdt.internal.fp.FastFloat.isOrdinary;

import dev.tdb.sdt.internal.fp.FastFloat;
import dev.tdb.sdt.internal.fp.Flags;
import dev.tdb.sdt.internal.isa.Helper.Context;
import dev.tdb.sparc.internal.decode.Opcode;
import dev.tdb.sparc.internal.state.Fsr;

/** The JVM's arithmetic, for finite operands and results that are clear of overflow. */
final class QuickFpu {
    private static final double INT_RANGE = 0x1p31;
    private static final double LONG_RANGE = 0x1p63;

    private QuickFpu() {}

    static long apply(Context fpu, Opcode opcode, long a, long b, long c) {
        return switch (opcode) {
            case FADDD -> add(fpu, wide(a), wide(b), opcode, a, b);
            case FSUBD -> add(fpu, wide(a), -wide(b), opcode, a, b);
            case FMULD -> multiply(fpu, wide(a), wide(b), opcode, a, b);
            case FSMULD -> multiply(fpu, (double) single(a), (double) single(b), opcode, a, b);
            case FDIVD -> divideDoubles(fpu, a, b);
            case FSQRTD -> rootOfDouble(fpu, a);
            case FADDS -> addSingles(fpu, single(a), single(b), opcode, a, b);
            case FSUBS -> addSingles(fpu, single(a), -single(b), opcode, a, b);
            case FMULS -> multiplySingles(fpu, a, b);
            case FDIVS -> divideSingles(fpu, a, b);
            case FSQRTS -> rootOfSingle(fpu, a);
            case FCMPD, FCMPED -> compare(fpu, wide(a), wide(b), opcode, a, b);
            case FCMPS, FCMPES -> compare(fpu, single(a), single(b), opcode, a, b);
            case FLCMPD -> compareLexically(wide(a), wide(b));
            case FLCMPS -> compareLexically(single(a), single(b));
            case FITOD -> exactly(fpu, Double.doubleToRawLongBits((int) a));
            case FITOS -> integerToSingle(fpu, a << 32 >> 32);
            case FXTOS -> integerToSingle(fpu, a);
            case FXTOD -> accept(fpu, (double) a, FastFloat.conversionError(a, (double) a));
            case FSTOD -> widen(fpu, a);
            case FDTOS -> narrow(fpu, a);
            case FDTOI -> truncate(fpu, wide(a), INT_RANGE, opcode, a);
            case FDTOX -> truncate(fpu, wide(a), LONG_RANGE, opcode, a);
            case FSTOI -> truncate(fpu, single(a), INT_RANGE, opcode, a);
            case FSTOX -> truncate(fpu, single(a), LONG_RANGE, opcode, a);
            case FMADDD -> fuse(fpu, wide(a), wide(c), opcode, a, b, c);
            case FMSUBD -> fuse(fpu, wide(a), -wide(c), opcode, a, b, c);
            case FNMSUBD -> fuse(fpu, -wide(a), wide(c), opcode, a, b, c);
            case FNMADDD -> fuse(fpu, -wide(a), -wide(c), opcode, a, b, c);
            case FMADDS -> fuseSingles(fpu, single(a), single(c), opcode, a, b, c);
            case FMSUBS -> fuseSingles(fpu, single(a), -single(c), opcode, a, b, c);
            case FNMSUBS -> fuseSingles(fpu, -single(a), single(c), opcode, a, b, c);
            case FNMADDS -> fuseSingles(fpu, -single(a), -single(c), opcode, a, b, c);
            default -> ExactFpu.apply(fpu, opcode, a, b, c);
        };
    }

    /** The sign of a sum that cancels depends on the rounding. */
    private static long add(Context fpu, double x, double y, Opcode opcode, long a, long b) {
        double sum = x + y;
        return isDecisive(sum) && (sum != 0 || Fsr.roundsToNearest(fpu))
                ? accept(fpu, sum, FastFloat.sumError(x, y, sum))
                : ExactFpu.apply(fpu, opcode, a, b, 0);
    }

    private static long addSingles(Context fpu, float x, float y, Opcode opcode, long a, long b) {
        float sum = x + y;
        return isDecisive(sum) && (sum != 0 || Fsr.roundsToNearest(fpu))
                ? acceptSingle(fpu, sum, FastFloat.sumError(x, y, sum))
                : ExactFpu.apply(fpu, opcode, a, b, 0);
    }

    private static long multiply(Context fpu, double x, double y, Opcode opcode, long a, long b) {
        double product = x * y;
        return isDecisive(product)
                ? accept(fpu, product, FastFloat.scaledProductError(x, y, product))
                : ExactFpu.apply(fpu, opcode, a, b, 0);
    }

    private static long multiplySingles(Context fpu, long a, long b) {
        float x = single(a);
        float y = single(b);
        float product = x * y;
        return isDecisive(product)
                ? acceptSingle(fpu, product, FastFloat.productError(x, y, product))
                : ExactFpu.apply(fpu, Opcode.FMULS, a, b, 0);
    }

    private static long divideDoubles(Context fpu, long a, long b) {
        double x = wide(a);
        double y = wide(b);
        double quotient = x / y;
        return isDecisive(quotient) && Double.isFinite(y)
                ? accept(fpu, quotient, FastFloat.quotientError(x, y, quotient))
                : ExactFpu.apply(fpu, Opcode.FDIVD, a, b, 0);
    }

    private static long divideSingles(Context fpu, long a, long b) {
        float x = single(a);
        float y = single(b);
        float quotient = x / y;
        return isDecisive(quotient) && Float.isFinite(y)
                ? acceptSingle(fpu, quotient, FastFloat.quotientError(x, y, quotient))
                : ExactFpu.apply(fpu, Opcode.FDIVS, a, b, 0);
    }

    private static long rootOfDouble(Context fpu, long a) {
        double x = wide(a);
        double root = Math.sqrt(x);
        return (x > 0 && isOrdinary(x)) || x == 0
                ? accept(fpu, root, FastFloat.rootError(x, root))
                : ExactFpu.apply(fpu, Opcode.FSQRTD, a, 0, 0);
    }

    private static long rootOfSingle(Context fpu, long a) {
        float x = single(a);
        float root = (float) Math.sqrt(x);
        return isOrdinary(root) || x == 0
                ? acceptSingle(fpu, root, FastFloat.rootError(x, root))
                : ExactFpu.apply(fpu, Opcode.FSQRTS, a, 0, 0);
    }

    /** The exact value is product + its error + z. The result is that if it differs from z by just the other two. */
    private static long fuse(Context fpu, double x, double z, Opcode opcode, long a, long b, long c) {
        double y = wide(b);
        double product = x * y;
        double result = Math.fma(x, y, z);
        if (!isOrdinary(result) || !(isOrdinary(product) || x == 0 || y == 0) || !Fsr.roundsToNearest(fpu)) {
            return ExactFpu.apply(fpu, opcode, a, b, c);
        }
        double change = result - z;
        boolean exact = change == product && FastFloat.sumError(result, -z, change) == Math.fma(x, y, -product);
        return accept(fpu, result, exact ? 0 : 1);
    }

    /** The product of two singles is exact as a double. */
    private static long fuseSingles(Context fpu, float x, float z, Opcode opcode, long a, long b, long c) {
        float result = Math.fma(x, single(b), z);
        if (!isOrdinary(result)) {
            return ExactFpu.apply(fpu, opcode, a, b, c);
        }
        double product = (double) x * single(b);
        double sum = product + z;
        return acceptSingle(fpu, result, (sum - result) + FastFloat.sumError(product, (double) z, sum));
    }

    private static long compare(Context fpu, double x, double y, Opcode opcode, long a, long b) {
        if (Double.isNaN(x) || Double.isNaN(y)) {
            return ExactFpu.apply(fpu, opcode, a, b, 0);
        }
        return exactly(fpu, x < y ? 1 : x > y ? 2 : 0);
    }

    /** Orders -0 below +0, tells which operand is a NaN, and raises nothing. */
    private static long compareLexically(double x, double y) {
        return Double.isNaN(y) ? 3 : Double.isNaN(x) ? 2 : Double.compare(x, y) < 0 ? 1 : 0;
    }

    private static long integerToSingle(Context fpu, long integer) {
        float result = (float) integer;
        return acceptSingle(fpu, result, FastFloat.conversionError(integer, result));
    }

    private static long widen(Context fpu, long a) {
        return Float.isNaN(single(a))
                ? ExactFpu.apply(fpu, Opcode.FSTOD, a, 0, 0)
                : exactly(fpu, Double.doubleToRawLongBits(single(a)));
    }

    private static long narrow(Context fpu, long a) {
        double x = wide(a);
        float result = (float) x;
        return isDecisive(result) ? acceptSingle(fpu, result, x - result) : ExactFpu.apply(fpu, Opcode.FDTOS, a, 0, 0);
    }

    private static long truncate(Context fpu, double x, double range, Opcode opcode, long a) {
        if (Math.abs(x) < range) {
            long integer = (long) x;
            Fsr.record(fpu, (double) integer == x ? 0 : Flags.INEXACT);
            return integer;
        }
        return ExactFpu.apply(fpu, opcode, a, 0, 0);
    }

    private static long exactly(Context fpu, long result) {
        fpu.set(Fsr.CURRENT, 0);
        return result;
    }

    /** Ends an operation, given its result rounded to nearest and the sign of what that lacks. */
    private static long accept(Context fpu, double nearest, double error) {
        Fsr.record(fpu, FastFloat.flags(nearest, error, Double.MIN_NORMAL));
        return Double.doubleToRawLongBits(FastFloat.redirect(nearest, error, Fsr.rounding(fpu)));
    }

    private static long acceptSingle(Context fpu, float nearest, double error) {
        Fsr.record(fpu, FastFloat.flags(nearest, error, Float.MIN_NORMAL));
        return Integer.toUnsignedLong(Float.floatToRawIntBits(FastFloat.redirect(nearest, error, Fsr.rounding(fpu))));
    }

    private static double wide(long bits) {
        return Double.longBitsToDouble(bits);
    }

    private static float single(long bits) {
        return Float.intBitsToFloat((int) bits);
    }
}
