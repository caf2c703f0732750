package dev.tdb.sdt.internal.fp;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.SplittableRandom;

/** Seeded operands that crowd the edges of a format, and what the tests of this package share. */
final class FloatSamples {
    static final Rounding[] IEEE_ROUNDINGS = {Rounding.NEAREST_EVEN, Rounding.TOWARD_ZERO, Rounding.UP, Rounding.DOWN};

    /** Rules under which the first NaN wins. */
    record Rules(boolean tinyBeforeRounding) implements FloatRules {
        @Override
        public Real defaultNan() {
            return Format.DOUBLE.unpack(Double.doubleToRawLongBits(Double.NaN));
        }

        @Override
        public Real chooseNan(Real a, Real b) {
            return a.isNan() ? a : b;
        }
    }

    private final SplittableRandom random = new SplittableRandom(754);

    static SoftFloat unit(Rounding rounding) {
        return new SoftFloat(new Rules(false), rounding);
    }

    static Real real(double value) {
        return Format.DOUBLE.unpack(Double.doubleToRawLongBits(value));
    }

    static Real real(float value) {
        return Format.SINGLE.unpack(Float.floatToRawIntBits(value));
    }

    static double toDouble(SoftFloat unit, Real value) {
        return Double.longBitsToDouble(unit.round(Format.DOUBLE, value).low());
    }

    static float toFloat(SoftFloat unit, Real value) {
        return Float.intBitsToFloat((int) unit.round(Format.SINGLE, value).low());
    }

    static BigDecimal exact(Real value) {
        int exponent = value.exponent();
        BigInteger units = value.inUnitsOf(exponent);
        return exponent >= 0
                ? new BigDecimal(units.shiftLeft(exponent))
                : new BigDecimal(units.multiply(BigInteger.valueOf(5).pow(-exponent)), -exponent);
    }

    double nextDouble() {
        return Double.longBitsToDouble(sign() << 63 | exponent(0x7ff) << 52 | fraction(52));
    }

    float nextFloat() {
        return Float.intBitsToFloat((int) (sign() << 31 | exponent(0xff) << 23 | fraction(23)));
    }

    long nextInteger() {
        return (sign() << 63 | fraction(63)) >> (random.nextBoolean() ? 0 : random.nextInt(64));
    }

    /** A finite value of moderate size. */
    Real nextModerate(Format format) {
        long sign = sign();
        long near = random.nextLong(-60, 60);
        return switch (format) {
            case SINGLE -> format.unpack(sign << 31 | (127 + near) << 23 | fraction(23));
            case DOUBLE -> format.unpack(sign << 63 | (1023 + near) << 52 | fraction(52));
            case QUAD -> format.unpack(sign << 63 | (16383 + near) << 48 | fraction(48), fraction(64));
        };
    }

    private long sign() {
        return random.nextLong(2);
    }

    private long exponent(long allOnes) {
        return switch (random.nextInt(6)) {
            case 0 -> random.nextLong(3);
            case 1 -> allOnes - random.nextLong(4);
            case 2 -> random.nextLong(allOnes);
            default -> allOnes / 2 + random.nextLong(-30, 30);
        };
    }

    private long fraction(int bits) {
        long pattern = switch (random.nextInt(6)) {
            case 0 -> 0;
            case 1 -> -1L << random.nextInt(bits);
            case 2 -> 1L << random.nextInt(bits);
            case 3 -> ~random.nextLong(3);
            default -> random.nextLong();
        };
        return pattern & (-1L >>> (Long.SIZE - bits));
    }
}
