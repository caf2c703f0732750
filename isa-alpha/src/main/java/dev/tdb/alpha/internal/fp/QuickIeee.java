package dev.tdb.alpha.internal.fp;

import static dev.tdb.sdt.internal.fp.FastFloat.isOrdinary;
import static java.lang.Double.doubleToRawLongBits;
import static java.lang.Double.longBitsToDouble;

import dev.tdb.alpha.internal.state.Fpcr;
import dev.tdb.alpha.internal.state.Registers;
import dev.tdb.sdt.internal.isa.Helper.Context;

/**
 * The usual case, small enough to inline: an instruction with /S that rounds to nearest, in a program that has been
 * inexact before. An ordinary result then changes no flag.
 */
public final class QuickIeee {
    private static final long SETTLED =
            Fpcr.INEXACT | Fpcr.INEXACT_DISABLE | Fpcr.ROUND_TO_NEAREST | Fpcr.DENORMAL_DISABLE;
    private static final long RELEVANT = SETTLED | Fpcr.ROUNDING | Fpcr.DENORMALS_TO_ZERO;

    private QuickIeee() {}

    public static long addT(Context cpu, long a, long b, long word) {
        double sum = longBitsToDouble(a) + longBitsToDouble(b);
        return isSettled(cpu) && isOrdinary(sum) ? doubleToRawLongBits(sum) : CheckedIeee.add(cpu, a, b, word);
    }

    public static long subtractT(Context cpu, long a, long b, long word) {
        double sum = longBitsToDouble(a) - longBitsToDouble(b);
        return isSettled(cpu) && isOrdinary(sum) ? doubleToRawLongBits(sum) : CheckedIeee.add(cpu, a, b, word);
    }

    public static long multiplyT(Context cpu, long a, long b, long word) {
        double product = longBitsToDouble(a) * longBitsToDouble(b);
        return isSettled(cpu) && isOrdinary(product)
                ? doubleToRawLongBits(product)
                : CheckedIeee.multiply(cpu, a, b, word);
    }

    public static long divideT(Context cpu, long a, long b, long word) {
        double quotient = longBitsToDouble(a) / longBitsToDouble(b);
        return isSettled(cpu) && isOrdinary(quotient)
                ? doubleToRawLongBits(quotient)
                : CheckedIeee.divide(cpu, a, b, word);
    }

    public static long addS(Context cpu, long a, long b, long word) {
        float sum = single(a) + single(b);
        return isSettled(cpu) && isOrdinary(sum) ? doubleToRawLongBits(sum) : CheckedIeee.add(cpu, a, b, word);
    }

    public static long subtractS(Context cpu, long a, long b, long word) {
        float sum = single(a) - single(b);
        return isSettled(cpu) && isOrdinary(sum) ? doubleToRawLongBits(sum) : CheckedIeee.add(cpu, a, b, word);
    }

    public static long multiplyS(Context cpu, long a, long b, long word) {
        float product = single(a) * single(b);
        return isSettled(cpu) && isOrdinary(product)
                ? doubleToRawLongBits(product)
                : CheckedIeee.multiply(cpu, a, b, word);
    }

    public static long divideS(Context cpu, long a, long b, long word) {
        float quotient = single(a) / single(b);
        return isSettled(cpu) && isOrdinary(quotient)
                ? doubleToRawLongBits(quotient)
                : CheckedIeee.divide(cpu, a, b, word);
    }

    public static long narrow(Context cpu, long a, long b, long word) {
        float value = (float) longBitsToDouble(b);
        return isSettled(cpu) && isOrdinary(value) ? doubleToRawLongBits(value) : CheckedIeee.narrow(cpu, a, b, word);
    }

    static float single(long register) {
        return Float.intBitsToFloat(Layouts.narrow(register));
    }

    private static boolean isSettled(Context cpu) {
        return (cpu.get(Registers.FPCR) & RELEVANT) == SETTLED;
    }
}
