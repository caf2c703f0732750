package dev.tdb.sdt.internal.fp;

import java.math.BigInteger;

/**
 * One instruction's worth of IEEE 754 arithmetic: make one, operate, {@link #round} to the format wanted, and read the
 * {@link #flags}. The operations do not round, so a conversion is {@code round} alone.
 */
public final class SoftFloat {
    /** Quotients and roots get this many bits, more than any format rounds on, and then a sticky bit. */
    private static final int WORKING_BITS = 116;

    private final FloatRules rules;
    private final Rounding rounding;
    private int flags;

    public SoftFloat(FloatRules rules, Rounding rounding) {
        this.rules = rules;
        this.rounding = rounding;
    }

    /** The {@link Flags} raised so far. */
    public int flags() {
        return flags;
    }

    public Real add(Real a, Real b) {
        if (a.isNan() || b.isNan()) {
            return propagate(a, b);
        }
        if (a.isInfinite()) {
            return b.isInfinite() && a.negative() != b.negative() ? invalid() : a;
        }
        if (b.isInfinite()) {
            return b;
        }
        int unit = Math.min(a.exponent(), b.exponent());
        BigInteger sum = a.inUnitsOf(unit).add(b.inUnitsOf(unit));
        if (sum.signum() == 0) {
            return Real.zero(a.negative() == b.negative() ? a.negative() : rounding == Rounding.DOWN);
        }
        return Real.finite(sum.signum() < 0, sum.abs(), unit);
    }

    public Real subtract(Real a, Real b) {
        return add(a, b.isNan() ? b : b.negate());
    }

    public Real multiply(Real a, Real b) {
        if (a.isNan() || b.isNan()) {
            return propagate(a, b);
        }
        boolean negative = a.negative() != b.negative();
        if (a.isInfinite() || b.isInfinite()) {
            return a.isZero() || b.isZero() ? invalid() : Real.infinity(negative);
        }
        return Real.finite(negative, a.significand().multiply(b.significand()), a.exponent() + b.exponent());
    }

    /** {@code a * b + c}. The rules choose a NaN between the factors first, then between that and the addend. */
    public Real multiplyAdd(Real a, Real b, Real c) {
        if (a.isNan() || b.isNan()) {
            return propagate(propagate(a, b), c);
        }
        Real product = multiply(a, b);
        return product.isNan() && c.isNan() ? c : add(product, c);
    }

    public Real divide(Real a, Real b) {
        if (a.isNan() || b.isNan()) {
            return propagate(a, b);
        }
        boolean negative = a.negative() != b.negative();
        if (a.isInfinite()) {
            return b.isInfinite() ? invalid() : Real.infinity(negative);
        }
        if (b.isInfinite()) {
            return Real.zero(negative);
        }
        if (b.isZero()) {
            if (a.isZero()) {
                return invalid();
            }
            flags |= Flags.DIVIDE_BY_ZERO;
            return Real.infinity(negative);
        }
        int shift = WORKING_BITS + b.significand().bitLength();
        BigInteger[] quotient = a.significand().shiftLeft(shift).divideAndRemainder(b.significand());
        return withStickyBit(negative, quotient[0], quotient[1], a.exponent() - b.exponent() - shift);
    }

    public Real squareRoot(Real a) {
        if (a.isNan() || a.isZero()) {
            return a;
        }
        if (a.negative()) {
            return invalid();
        }
        if (a.isInfinite()) {
            return a;
        }
        int shift = 2 * WORKING_BITS + (a.exponent() & 1);
        BigInteger square = a.significand().shiftLeft(shift);
        BigInteger root = integerRoot(square);
        return withStickyBit(false, root, square.subtract(root.multiply(root)), (a.exponent() - shift) / 2);
    }

    /** A signaling comparison is invalid for any NaN, a quiet one only for a signaling NaN. */
    public Ordering compare(Real a, Real b, boolean signaling) {
        if (a.isNan() || b.isNan()) {
            if (signaling || a.isSignaling() || b.isSignaling()) {
                flags |= Flags.INVALID;
            }
            return Ordering.UNORDERED;
        }
        if (a.isInfinite() && a.equals(b)) {
            return Ordering.EQUAL;
        }
        Real difference = subtract(a, b);
        return difference.isZero() ? Ordering.EQUAL : difference.negative() ? Ordering.LESS : Ordering.GREATER;
    }

    /** Rounds to a format and encodes. A signaling NaN is invalid, and comes out quiet. */
    public Format.Bits round(Format format, Real value) {
        if (value.isSignaling()) {
            flags |= Flags.INVALID;
        }
        return format.pack(value.isFinite() && !value.isZero() ? roundFinite(format, value) : value);
    }

    /**
     * Rounds to a signed integer of 32 or 64 bits. A value out of range is invalid and not inexact, and gives the
     * limit that has its sign, as does a NaN.
     */
    public long toInteger(Real value, int bits) {
        if (value.isFinite()) {
            BigInteger integer = value.roundTo(0, rounding).inUnitsOf(0);
            if (integer.bitLength() < bits) {
                flags |= value.isMultipleOf(0) ? 0 : Flags.INEXACT;
                return integer.longValue();
            }
        }
        flags |= Flags.INVALID;
        long least = -1L << (bits - 1);
        return value.negative() ? least : ~least;
    }

    private Real roundFinite(Format format, Real value) {
        int unit = format.unitOf(value);
        boolean inexact = !value.isMultipleOf(unit);
        if (inexact) {
            flags |= Flags.INEXACT;
        }
        if (isTiny(format, value)) {
            flags |= inexact ? Flags.TINY | Flags.UNDERFLOW : Flags.TINY;
        }
        Real rounded = value.roundTo(unit, rounding);
        if (rounded.leadingExponent() <= format.maxExponent()) {
            return rounded;
        }
        flags |= Flags.OVERFLOW | Flags.INEXACT;
        boolean negative = value.negative();
        return rounding.increments(negative, true, 1) ? Real.infinity(negative) : format.largest(negative);
    }

    private boolean isTiny(Format format, Real value) {
        int leading = value.leadingExponent();
        if (leading >= format.minExponent()) {
            return false;
        }
        return rules.tinyBeforeRounding()
                || value.roundTo(leading - format.fractionBits(), rounding).leadingExponent() < format.minExponent();
    }

    private Real propagate(Real a, Real b) {
        if (a.isSignaling() || b.isSignaling()) {
            flags |= Flags.INVALID;
        }
        return rules.chooseNan(a, b);
    }

    private Real invalid() {
        flags |= Flags.INVALID;
        return rules.defaultNan();
    }

    private static Real withStickyBit(boolean negative, BigInteger kept, BigInteger remainder, int exponent) {
        BigInteger significand = kept.shiftLeft(1);
        return Real.finite(negative, remainder.signum() == 0 ? significand : significand.setBit(0), exponent - 1);
    }

    /** Newton's method from just above the root. JDK 17's {@code BigInteger.sqrt} takes many times as long. */
    private static BigInteger integerRoot(BigInteger square) {
        int half = (square.bitLength() - 100) / 2;
        long estimate = (long) Math.sqrt(square.shiftRight(2 * half).doubleValue()) + 2;
        BigInteger next = BigInteger.valueOf(estimate).shiftLeft(half);
        BigInteger root;
        do {
            root = next;
            next = root.add(square.divide(root)).shiftRight(1);
        } while (next.compareTo(root) < 0);
        return root;
    }
}
