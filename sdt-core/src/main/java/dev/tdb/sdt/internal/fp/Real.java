package dev.tdb.sdt.internal.fp;

import java.math.BigInteger;

/**
 * A floating-point value of no particular format. A finite one is {@code significand * 2^exponent}.
 *
 * @param kind what it is
 * @param negative its sign
 * @param significand never negative; of a NaN, the fraction bits below the quiet bit as binary128 holds them
 * @param exponent the weight of the significand's last bit
 */
public record Real(Kind kind, boolean negative, BigInteger significand, int exponent) {
    /** The kinds of value. Zeros are finite. */
    public enum Kind {
        FINITE,
        INFINITE,
        QUIET_NAN,
        SIGNALING_NAN
    }

    public static Real finite(boolean negative, BigInteger significand, int exponent) {
        return new Real(Kind.FINITE, negative, significand, exponent);
    }

    public static Real of(long integer) {
        return finite(integer < 0, BigInteger.valueOf(integer).abs(), 0);
    }

    public static Real zero(boolean negative) {
        return finite(negative, BigInteger.ZERO, 0);
    }

    public static Real infinity(boolean negative) {
        return new Real(Kind.INFINITE, negative, BigInteger.ZERO, 0);
    }

    public boolean isNan() {
        return kind == Kind.QUIET_NAN || kind == Kind.SIGNALING_NAN;
    }

    public boolean isSignaling() {
        return kind == Kind.SIGNALING_NAN;
    }

    public boolean isInfinite() {
        return kind == Kind.INFINITE;
    }

    public boolean isFinite() {
        return kind == Kind.FINITE;
    }

    public boolean isZero() {
        return isFinite() && significand.signum() == 0;
    }

    public Real negate() {
        return new Real(kind, !negative, significand, exponent);
    }

    /** The weight of the leading bit of a finite value that is not zero. */
    public int leadingExponent() {
        return exponent + significand.bitLength() - 1;
    }

    /** A finite value as a signed multiple of {@code 2^unit}, where {@code unit} is at most its exponent. */
    public BigInteger inUnitsOf(int unit) {
        BigInteger magnitude = significand.shiftLeft(exponent - unit);
        return negative ? magnitude.negate() : magnitude;
    }

    /** Whether a finite value is a whole multiple of {@code 2^unit}. */
    public boolean isMultipleOf(int unit) {
        return significand.signum() == 0 || exponent + significand.getLowestSetBit() >= unit;
    }

    /** Rounds a finite value to a multiple of {@code 2^unit}. The result has that exponent. */
    public Real roundTo(int unit, Rounding rounding) {
        int dropped = unit - exponent;
        BigInteger kept = significand.shiftRight(dropped);
        if (isMultipleOf(unit)) {
            return finite(negative, kept, unit);
        }
        int versusHalf = !significand.testBit(dropped - 1) ? -1 : isMultipleOf(unit - 1) ? 0 : 1;
        boolean up = rounding.increments(negative, kept.testBit(0), versusHalf);
        return finite(negative, up ? kept.add(BigInteger.ONE) : kept, unit);
    }
}
