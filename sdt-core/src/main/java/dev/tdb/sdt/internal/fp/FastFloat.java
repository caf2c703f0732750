package dev.tdb.sdt.internal.fp;

/**
 * Tests that let an ISA use the JVM's arithmetic, each small enough to inline.
 *
 * <p>When the JVM's result is <em>ordinary</em>, the only possible exception is inexact, and the {@code Error} methods
 * give a value with the sign of (exact result - JVM's result): zero exactly when the result is exact. Products,
 * quotients and roots of doubles must also have an ordinary first operand, or the error itself could underflow.
 */
public final class FastFloat {
    private static final double LEAST_ORDINARY = 0x1p-900;
    private static final double GREATEST_ORDINARY = 0x1p1022;
    private static final float LEAST_ORDINARY_SINGLE = 0x1p-125f;
    private static final float GREATEST_ORDINARY_SINGLE = 0x1p126f;

    private FastFloat() {}

    /** Whether a value is normal and clear of both ends of the range. Zero is not. */
    public static boolean isOrdinary(double value) {
        double magnitude = Math.abs(value);
        return magnitude >= LEAST_ORDINARY && magnitude <= GREATEST_ORDINARY;
    }

    public static boolean isOrdinary(float value) {
        float magnitude = Math.abs(value);
        return magnitude >= LEAST_ORDINARY_SINGLE && magnitude <= GREATEST_ORDINARY_SINGLE;
    }

    /** For a difference, pass {@code -b}. */
    public static double sumError(double a, double b, double sum) {
        double partOfB = sum - a;
        return (a - (sum - partOfB)) + (b - partOfB);
    }

    public static double sumError(float a, float b, float sum) {
        float partOfB = sum - a;
        return (a - (sum - partOfB)) + (b - partOfB);
    }

    public static double productError(double a, double b, double product) {
        return Math.fma(a, b, -product);
    }

    public static double productError(float a, float b, float product) {
        return (double) a * b - product;
    }

    public static double quotientError(double a, double b, double quotient) {
        double remainder = Math.fma(-quotient, b, a);
        return b < 0 ? -remainder : remainder;
    }

    public static double quotientError(float a, float b, float quotient) {
        return (a - (double) quotient * b) * b;
    }

    public static double rootError(double a, double root) {
        return Math.fma(-root, root, a);
    }

    public static double rootError(float a, float root) {
        return a - (double) root * root;
    }

    /** The error of {@code (double) integer}; for a float, pass it widened. */
    public static double conversionError(long integer, double converted) {
        return converted == 0x1p63 ? -1 : (double) (integer - (long) converted);
    }

    /** Turns an ordinary result, rounded to nearest even, into that of another IEEE rounding, given its error. */
    public static double redirect(double nearest, double error, Rounding rounding) {
        int step = step(nearest > 0, error, rounding);
        return Double.longBitsToDouble(Double.doubleToRawLongBits(nearest) + step);
    }

    public static float redirect(float nearest, double error, Rounding rounding) {
        return Float.intBitsToFloat(Float.floatToRawIntBits(nearest) + step(nearest > 0, error, rounding));
    }

    /** How many units in the last place the magnitude moves. */
    private static int step(boolean positive, double error, Rounding rounding) {
        if (error == 0 || rounding == Rounding.NEAREST_EVEN) {
            return 0;
        }
        boolean outward = rounding == (positive ? Rounding.UP : Rounding.DOWN);
        boolean exactIsOutward = (error > 0) == positive;
        return outward != exactIsOutward ? 0 : outward ? 1 : -1;
    }
}
