package dev.tdb.sdt.internal.fp;

/**
 * Tests that let an ISA use the JVM's arithmetic.
 *
 * <p>The {@code Error} methods give a value with the sign of (exact result - JVM's result): zero exactly when the
 * result is exact. When the JVM's result is <em>ordinary</em>, the only possible exception is inexact. When it is
 * <em>decisive</em>, it and its error tell all the {@link #flags}.
 */
public final class FastFloat {
    private static final double LEAST_ORDINARY = 0x1p-900;
    private static final double GREATEST_ORDINARY = 0x1p1022;
    private static final float LEAST_ORDINARY_SINGLE = 0x1p-125f;
    private static final float GREATEST_ORDINARY_SINGLE = 0x1p126f;
    private static final int FRACTION_BITS = Double.PRECISION - 1;
    private static final long HIDDEN_BIT = 1L << FRACTION_BITS;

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

    /** Whether a result is clear of overflow, and is tiny or not whatever the rounding and the ISA. */
    public static boolean isDecisive(double nearest) {
        double magnitude = Math.abs(nearest);
        return magnitude <= GREATEST_ORDINARY && magnitude != Double.MIN_NORMAL;
    }

    public static boolean isDecisive(float nearest) {
        float magnitude = Math.abs(nearest);
        return magnitude <= GREATEST_ORDINARY_SINGLE && magnitude != Float.MIN_NORMAL;
    }

    /** The {@link Flags} of a decisive result, in a format with the given least normal number. */
    public static int flags(double nearest, double error, double leastNormal) {
        boolean tiny = Math.abs(nearest) < leastNormal;
        if (error == 0) {
            return tiny && nearest != 0 ? Flags.TINY : 0;
        }
        return tiny ? Flags.INEXACT | Flags.UNDERFLOW | Flags.TINY : Flags.INEXACT;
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

    /** The error itself, which may underflow unless the product is ordinary. */
    public static double productError(double a, double b, double product) {
        return Math.fma(a, b, -product);
    }

    /** For a product of any size: a small one has its error worked out on the significands. */
    public static double scaledProductError(double a, double b, double product) {
        if (isOrdinary(product)) {
            return productError(a, b, product);
        }
        double scaled = Math.scalb(significand(product), unit(product) - unit(a) - unit(b));
        return productError(significand(a), significand(b), scaled);
    }

    public static double productError(float a, float b, float product) {
        return (double) a * b - product;
    }

    public static double quotientError(double a, double b, double quotient) {
        double remainder;
        if (isOrdinary(a) && isOrdinary(quotient)) {
            remainder = Math.fma(-quotient, b, a);
        } else {
            double scaled = Math.scalb(significand(quotient), unit(quotient) + unit(b) - unit(a));
            remainder = Math.fma(-scaled, significand(b), significand(a));
        }
        return b < 0 ? -remainder : remainder;
    }

    public static double quotientError(float a, float b, float quotient) {
        return (a - (double) quotient * b) * b;
    }

    /** The operand must be ordinary or zero. */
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

    /** Turns a decisive result, rounded to nearest even, into that of another IEEE rounding, given its error. */
    public static double redirect(double nearest, double error, Rounding rounding) {
        long bits = Double.doubleToRawLongBits(nearest);
        return Double.longBitsToDouble(bits + step(bits >= 0, error, rounding));
    }

    public static float redirect(float nearest, double error, Rounding rounding) {
        int bits = Float.floatToRawIntBits(nearest);
        return Float.intBitsToFloat(bits + step(bits >= 0, error, rounding));
    }

    /** A finite value as a multiple of its last bit. It is made from the bits, as hosts are slow on denormals. */
    private static double significand(double value) {
        long fraction = Double.doubleToRawLongBits(value) & (HIDDEN_BIT - 1);
        boolean normal = Math.getExponent(value) >= Double.MIN_EXPONENT;
        return Math.copySign((double) (normal ? fraction | HIDDEN_BIT : fraction), value);
    }

    /** The exponent of the last bit. */
    private static int unit(double value) {
        return Math.max(Math.getExponent(value), Double.MIN_EXPONENT) - FRACTION_BITS;
    }

    /** How many units in the last place the magnitude moves. */
    static int step(boolean positive, double error, Rounding rounding) {
        if (error == 0 || rounding == Rounding.NEAREST_EVEN) {
            return 0;
        }
        boolean outward = rounding == (positive ? Rounding.UP : Rounding.DOWN);
        boolean exactIsOutward = (error > 0) == positive;
        return outward != exactIsOutward ? 0 : outward ? 1 : -1;
    }
}
