package dev.tdb.sdt.internal.fp;

import static dev.tdb.sdt.internal.fp.FloatSamples.exact;
import static dev.tdb.sdt.internal.fp.FloatSamples.real;
import static dev.tdb.sdt.internal.fp.FloatSamples.toDouble;
import static dev.tdb.sdt.internal.fp.FloatSamples.toFloat;
import static dev.tdb.sdt.internal.fp.FloatSamples.unit;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SoftFloatTest {
    private static final int TINY_AND_INEXACT = Flags.TINY | Flags.UNDERFLOW | Flags.INEXACT;

    private final FloatSamples samples = new FloatSamples();
    private final SoftFloat nearest = unit(Rounding.NEAREST_EVEN);

    @Test
    void doublesAgreeWithTheJvm() {
        for (int i = 0; i < 20_000; i++) {
            double a = samples.nextDouble();
            double b = samples.nextDouble();
            double c = samples.nextDouble();
            assertEquals(a + b, toDouble(nearest, nearest.add(real(a), real(b))));
            assertEquals(a - b, toDouble(nearest, nearest.subtract(real(a), real(b))));
            assertEquals(a * b, toDouble(nearest, nearest.multiply(real(a), real(b))));
            assertEquals(a / b, toDouble(nearest, nearest.divide(real(a), real(b))));
            assertEquals(Math.sqrt(a), toDouble(nearest, nearest.squareRoot(real(a))));
            assertEquals(Math.fma(a, b, c), toDouble(nearest, nearest.multiplyAdd(real(a), real(b), real(c))));
            Ordering ordering =
                    a < b ? Ordering.LESS : a > b ? Ordering.GREATER : a == b ? Ordering.EQUAL : Ordering.UNORDERED;
            assertEquals(ordering, nearest.compare(real(a), real(b), false));
        }
    }

    @Test
    void singlesAgreeWithTheJvm() {
        for (int i = 0; i < 20_000; i++) {
            float a = samples.nextFloat();
            float b = samples.nextFloat();
            assertEquals(a + b, toFloat(nearest, nearest.add(real(a), real(b))));
            assertEquals(a * b, toFloat(nearest, nearest.multiply(real(a), real(b))));
            assertEquals(a / b, toFloat(nearest, nearest.divide(real(a), real(b))));
            assertEquals((float) Math.sqrt(a), toFloat(nearest, nearest.squareRoot(real(a))));
        }
    }

    @Test
    void conversionsAgreeWithTheJvm() {
        SoftFloat chopping = unit(Rounding.TOWARD_ZERO);
        for (int i = 0; i < 20_000; i++) {
            double value = samples.nextDouble();
            long integer = samples.nextInteger();
            assertEquals((float) value, toFloat(nearest, real(value)));
            assertEquals((float) integer, toFloat(nearest, Real.of(integer)));
            assertEquals((double) integer, toDouble(nearest, Real.of(integer)));
            Format.Bits quad = nearest.round(Format.QUAD, real(value));
            assertEquals(value, toDouble(nearest, Format.QUAD.unpack(quad.high(), quad.low())));
            if (!Double.isNaN(value)) {
                assertEquals((long) value, chopping.toInteger(real(value), Long.SIZE));
                assertEquals((int) value, (int) chopping.toInteger(real(value), Integer.SIZE));
                assertEquals((long) Math.rint(value), nearest.toInteger(real(value), Long.SIZE));
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void eachRoundingPicksTheRightNeighbourOfTheExactResult(Format format) {
        for (int i = 0; i < 500; i++) {
            Real a = samples.nextModerate(format);
            Real b = samples.nextModerate(format);
            BigDecimal x = exact(a);
            BigDecimal y = exact(b);
            check(format, unit -> unit.add(a, b), value -> x.add(y).compareTo(value));
            check(format, unit -> unit.multiply(a, b), value -> x.multiply(y).compareTo(value));
            check(format, unit -> unit.divide(a, b), value -> x.compareTo(value.multiply(y)) * y.signum());
            if (!a.negative()) {
                check(format, unit -> unit.squareRoot(a), value -> x.compareTo(value.pow(2)));
            }
        }
    }

    @Test
    void raisesTheFlagsOfTheStandard() {
        Real infinity = Real.infinity(false);
        assertThat(flags(unit -> unit.divide(real(1.0), real(0.0)))).isEqualTo(Flags.DIVIDE_BY_ZERO);
        assertThat(flags(unit -> unit.divide(infinity, real(0.0)))).isZero();
        assertThat(flags(unit -> unit.divide(real(0.0), real(0.0)))).isEqualTo(Flags.INVALID);
        assertThat(flags(unit -> unit.subtract(infinity, infinity))).isEqualTo(Flags.INVALID);
        assertThat(flags(unit -> unit.squareRoot(real(-1.0)))).isEqualTo(Flags.INVALID);
        assertThat(flags(unit -> unit.add(real(Double.NaN), real(1.0)))).isZero();
        assertThat(flags(unit -> Format.SINGLE.unpack(0x7f80_0001))).isEqualTo(Flags.INVALID);
        assertThat(flags(unit -> unit.multiply(real(1e300), real(1e300)))).isEqualTo(Flags.OVERFLOW | Flags.INEXACT);
        assertThat(flags(unit -> unit.multiply(real(1e-300), real(1e-300)))).isEqualTo(TINY_AND_INEXACT);
        assertThat(flags(unit -> unit.divide(real(Double.MIN_NORMAL), real(2.0))))
                .isEqualTo(Flags.TINY);
    }

    @Test
    void tininessIsJudgedWhenTheRulesSay() {
        Real justBelowNormal = Real.finite(false, BigInteger.ONE.shiftLeft(60).subtract(BigInteger.ONE), -1082);
        SoftFloat before = new SoftFloat(new FloatSamples.Rules(true), Rounding.NEAREST_EVEN);
        assertEquals(Double.MIN_NORMAL, toDouble(before, justBelowNormal));
        assertThat(before.flags()).isEqualTo(TINY_AND_INEXACT);
        assertThat(flags(unit -> justBelowNormal)).isEqualTo(Flags.INEXACT);
    }

    @Test
    void overflowAndZeroSumsFollowTheRounding() {
        Real huge = Real.finite(false, BigInteger.ONE, 1024);
        SoftFloat down = unit(Rounding.DOWN);
        assertEquals(Double.MAX_VALUE, toDouble(down, huge));
        assertEquals(Double.NEGATIVE_INFINITY, toDouble(down, huge.negate()));
        assertEquals(-Double.MAX_VALUE, toDouble(unit(Rounding.TOWARD_ZERO), huge.negate()));
        assertEquals(-0.0, toDouble(down, down.subtract(real(1.0), real(1.0))));
    }

    @Test
    void aNanKeepsItsSignAndLeadingPayload() {
        assertThat(nearest.round(Format.QUAD, Format.SINGLE.unpack(0xff80_0003L)))
                .isEqualTo(new Format.Bits(0xffff_8000_0600_0000L, 0));
        assertThat(nearest.round(Format.SINGLE, Format.DOUBLE.unpack(0x7ff4_0000_2000_0001L)))
                .isEqualTo(new Format.Bits(0, 0x7fe0_0001));
    }

    private static int flags(Function<SoftFloat, Real> operation) {
        SoftFloat unit = unit(Rounding.NEAREST_EVEN);
        unit.round(Format.DOUBLE, operation.apply(unit));
        return unit.flags();
    }

    /** Checks against an oracle that gives the sign of (exact result - its argument). */
    private static void check(Format format, Function<SoftFloat, Real> operation, ToIntFunction<BigDecimal> oracle) {
        Real down = result(format, Rounding.DOWN, operation, oracle);
        Real up = result(format, Rounding.UP, operation, oracle);
        BigDecimal low = exact(down);
        BigDecimal high = exact(up);
        assertThat(oracle.applyAsInt(low)).isNotNegative().isEqualTo(-oracle.applyAsInt(high));
        Real inner = down.negative() ? up : down;
        BigDecimal lastPlace = exact(Real.finite(false, BigInteger.ONE, inner.exponent()));
        assertThat(high.subtract(low).compareTo(lastPlace)).isNotPositive();
        assertThat(exact(result(format, Rounding.TOWARD_ZERO, operation, oracle)))
                .isEqualByComparingTo(exact(inner));
        int side = oracle.applyAsInt(low.add(high).multiply(new BigDecimal("0.5")));
        boolean goesUp = side > 0 || (side == 0 && down.significand().testBit(0));
        assertThat(exact(result(format, Rounding.NEAREST_EVEN, operation, oracle)))
                .isEqualByComparingTo(goesUp ? high : low);
    }

    private static Real result(
            Format format, Rounding rounding, Function<SoftFloat, Real> operation, ToIntFunction<BigDecimal> oracle) {
        SoftFloat unit = unit(rounding);
        Format.Bits bits = unit.round(format, operation.apply(unit));
        Real result = format.unpack(bits.high(), bits.low());
        assertThat(unit.flags()).isEqualTo(oracle.applyAsInt(exact(result)) == 0 ? 0 : Flags.INEXACT);
        return result;
    }
}
