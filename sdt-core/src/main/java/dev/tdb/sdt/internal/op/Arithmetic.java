package dev.tdb.sdt.internal.op;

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
}
