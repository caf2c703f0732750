package dev.tdb.sdt.internal.fp;

import static dev.tdb.sdt.internal.fp.FastFloat.isOrdinary;
import static dev.tdb.sdt.internal.fp.FloatSamples.real;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.function.Function;
import org.junit.jupiter.api.Test;

/** Wherever its contract holds, the fast way gives the soft way's result and flags in every rounding. */
class FastFloatTest {
    private final FloatSamples samples = new FloatSamples();

    @Test
    void doubles() {
        for (int i = 0; i < 5_000; i++) {
            double a = samples.nextDouble();
            double b = samples.nextDouble();
            long integer = samples.nextInteger();
            checkDouble(a + b, FastFloat.sumError(a, b, a + b), unit -> unit.add(real(a), real(b)));
            double converted = (double) integer;
            checkDouble(converted, FastFloat.conversionError(integer, converted), unit -> Real.of(integer));
            checkDouble(a * b, FastFloat.scaledProductError(a, b, a * b), unit -> unit.multiply(real(a), real(b)));
            if (Double.isFinite(b)) {
                checkDouble(a / b, FastFloat.quotientError(a, b, a / b), unit -> unit.divide(real(a), real(b)));
            }
            if (isOrdinary(a)) {
                checkDouble(Math.sqrt(a), FastFloat.rootError(a, Math.sqrt(a)), unit -> unit.squareRoot(real(a)));
            }
        }
    }

    @Test
    void singles() {
        for (int i = 0; i < 5_000; i++) {
            float a = samples.nextFloat();
            float b = samples.nextFloat();
            float root = (float) Math.sqrt(a);
            checkSingle(a + b, FastFloat.sumError(a, b, a + b), unit -> unit.add(real(a), real(b)));
            checkSingle(a * b, FastFloat.productError(a, b, a * b), unit -> unit.multiply(real(a), real(b)));
            if (Float.isFinite(b)) {
                checkSingle(a / b, FastFloat.quotientError(a, b, a / b), unit -> unit.divide(real(a), real(b)));
            }
            checkSingle(root, FastFloat.rootError(a, root), unit -> unit.squareRoot(real(a)));
        }
    }

    private static void checkDouble(double nearest, double error, Function<SoftFloat, Real> operation) {
        if (FastFloat.isDecisive(nearest) && (nearest != 0 || error != 0)) {
            for (Rounding rounding : FloatSamples.IEEE_ROUNDINGS) {
                SoftFloat unit = FloatSamples.unit(rounding);
                double expected = FloatSamples.toDouble(unit, operation.apply(unit));
                assertEquals(expected, FastFloat.redirect(nearest, error, rounding));
                assertEquals(unit.flags(), FastFloat.flags(nearest, error, Double.MIN_NORMAL));
            }
        }
    }

    private static void checkSingle(float nearest, double error, Function<SoftFloat, Real> operation) {
        if (FastFloat.isDecisive(nearest) && (nearest != 0 || error != 0)) {
            for (Rounding rounding : FloatSamples.IEEE_ROUNDINGS) {
                SoftFloat unit = FloatSamples.unit(rounding);
                float expected = FloatSamples.toFloat(unit, operation.apply(unit));
                assertEquals(expected, FastFloat.redirect(nearest, error, rounding));
                assertEquals(unit.flags(), FastFloat.flags(nearest, error, Float.MIN_NORMAL));
            }
        }
    }
}
