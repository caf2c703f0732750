package dev.tdb.sdt.internal.fp;

import java.math.BigInteger;

/** The binary interchange formats and their encodings. */
public enum Format {
    SINGLE(8, 23),
    DOUBLE(11, 52),
    QUAD(15, 112);

    private final int exponentBits;
    private final int fractionBits;

    Format(int exponentBits, int fractionBits) {
        this.exponentBits = exponentBits;
        this.fractionBits = fractionBits;
    }

    /**
     * An encoded value.
     *
     * @param high the upper half of a quad, else 0
     * @param low the rest, without sign extension
     */
    public record Bits(long high, long low) {}

    /** Decodes a single, from the low 32 bits, or a double. */
    public Real unpack(long bits) {
        return unpack(0, bits);
    }

    public Real unpack(long high, long low) {
        BigInteger word = unsigned(high).shiftLeft(Long.SIZE).or(unsigned(low));
        boolean negative = word.testBit(exponentBits + fractionBits);
        int biased = word.shiftRight(fractionBits).intValue() & allOnesExponent();
        BigInteger fraction = word.and(BigInteger.ONE.shiftLeft(fractionBits).subtract(BigInteger.ONE));
        if (biased == 0) {
            return Real.finite(negative, fraction, leastUnit());
        }
        if (biased != allOnesExponent()) {
            return Real.finite(negative, fraction.setBit(fractionBits), leastUnit() + biased - 1);
        }
        if (fraction.signum() == 0) {
            return Real.infinity(negative);
        }
        Real.Kind kind = fraction.testBit(fractionBits - 1) ? Real.Kind.QUIET_NAN : Real.Kind.SIGNALING_NAN;
        return new Real(kind, negative, fraction.clearBit(fractionBits - 1).shiftLeft(payloadShift()), 0);
    }

    /** Encodes a value that the format holds exactly. A NaN comes out quiet. */
    Bits pack(Real value) {
        BigInteger word = magnitude(value);
        if (value.negative()) {
            word = word.setBit(exponentBits + fractionBits);
        }
        return new Bits(word.shiftRight(Long.SIZE).longValue(), word.longValue());
    }

    int fractionBits() {
        return fractionBits;
    }

    int maxExponent() {
        return allOnesExponent() >> 1;
    }

    int minExponent() {
        return 1 - maxExponent();
    }

    /** The weight of the last bit that the format keeps of a finite value. */
    int unitOf(Real value) {
        return Math.max(value.leadingExponent() - fractionBits, leastUnit());
    }

    Real largest(boolean negative) {
        BigInteger ones = BigInteger.ONE.shiftLeft(fractionBits + 1).subtract(BigInteger.ONE);
        return Real.finite(negative, ones, maxExponent() - fractionBits);
    }

    private BigInteger magnitude(Real value) {
        if (value.isZero()) {
            return BigInteger.ZERO;
        }
        if (value.isFinite()) {
            // A normal number's leading bit carries into the exponent field.
            int unit = unitOf(value);
            return exponentField(unit - leastUnit()).add(value.significand().shiftLeft(value.exponent() - unit));
        }
        BigInteger infinity = exponentField(allOnesExponent());
        return value.isInfinite()
                ? infinity
                : infinity.or(value.significand().shiftRight(payloadShift())).setBit(fractionBits - 1);
    }

    private BigInteger exponentField(int biased) {
        return BigInteger.valueOf(biased).shiftLeft(fractionBits);
    }

    private int leastUnit() {
        return minExponent() - fractionBits;
    }

    private int allOnesExponent() {
        return (1 << exponentBits) - 1;
    }

    private int payloadShift() {
        return QUAD.fractionBits - fractionBits;
    }

    private static BigInteger unsigned(long value) {
        BigInteger low = BigInteger.valueOf(value & Long.MAX_VALUE);
        return value < 0 ? low.setBit(Long.SIZE - 1) : low;
    }
}
