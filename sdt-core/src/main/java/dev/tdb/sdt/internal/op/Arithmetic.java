package dev.tdb.sdt.internal.op;

import dev.tdb.sdt.internal.fp.FastFloat;

/** The ops that have no JVM instruction, for the interpreter and compiled code alike. */
public final class Arithmetic {
    private Arithmetic() {}

    public static long mulHighUnsigned(long a, long b) {
        return Math.multiplyHigh(a, b) + (a >> 63 & b) + (b >> 63 & a);
    }

    public static long div(long a, long b) {
        return b == 0 ? 0 : a / b;
    }

    public static long divUnsigned(long a, long b) {
        return b == 0 ? 0 : Long.divideUnsigned(a, b);
    }

    public static long rem(long a, long b) {
        return b == 0 ? 0 : a % b;
    }

    public static long remUnsigned(long a, long b) {
        return b == 0 ? 0 : Long.remainderUnsigned(a, b);
    }

    static long ofFloats(Opcode code, long a, long b) {
        double x = Double.longBitsToDouble(a);
        double y = Double.longBitsToDouble(b);
        return switch (code) {
            case TO_SINGLE -> Integer.toUnsignedLong(Float.floatToRawIntBits((float) x));
            case TO_INTEGER -> (long) x;
            default ->
                Double.doubleToRawLongBits(
                        switch (code) {
                            case FLOAT_ADD -> x + y;
                            case FLOAT_SUB -> x - y;
                            case FLOAT_MUL -> x * y;
                            case FLOAT_DIV -> x / y;
                            case FLOAT_ROOT -> Math.sqrt(x);
                            case SUM_ERROR -> FastFloat.sumError(x, y, x + y);
                            case PRODUCT_ERROR -> FastFloat.productError(x, y, x * y);
                            case QUOTIENT_REMAINDER -> Math.fma(-(x / y), y, x);
                            case ROOT_REMAINDER -> FastFloat.rootError(x, Math.sqrt(x));
                            case FROM_SINGLE -> (double) Float.intBitsToFloat((int) a);
                            case FROM_INTEGER -> (double) a;
                            default -> throw new IllegalStateException(code + " is not arithmetic");
                        });
        };
    }
}
