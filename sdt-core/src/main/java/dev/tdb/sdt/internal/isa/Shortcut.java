package dev.tdb.sdt.internal.isa;

import dev.tdb.sdt.api.Comparison;
import dev.tdb.sdt.api.Operand;
import dev.tdb.sdt.api.Ops;

/**
 * The usual case of a {@link Helper} as ops, which compiled code runs in place of a trip to Java. Where it does not
 * give up, it has exactly the result and the effects of the helper's body.
 */
@FunctionalInterface
public interface Shortcut {
    /** Emits ops with no label or branch, which write no guest register before the last chance to give up. */
    Operand emit(FloatOps ops, Operand a, Operand b, Operand c);

    /**
     * The ops of a shortcut. Floating-point operands are the bits of doubles, and results round to nearest even. The
     * bits of a result that is a NaN are the host's choice, so a shortcut gives up rather than use one.
     */
    interface FloatOps extends Ops {
        /** Leaves the work to the helper's body, if two values pass a test. */
        void giveUpIf(Comparison comparison, Operand a, Operand b);

        Operand floatAdd(Operand a, Operand b);

        Operand floatSub(Operand a, Operand b);

        Operand floatMul(Operand a, Operand b);

        Operand floatDiv(Operand a, Operand b);

        Operand floatRoot(Operand a);

        /** What {@link #floatAdd} lacks of the exact sum, if nothing overflows. */
        Operand sumError(Operand a, Operand b);

        /** The fused {@code a * b - floatMul(a, b)}. */
        Operand productError(Operand a, Operand b);

        /** The fused {@code a - floatDiv(a, b) * b}. */
        Operand quotientRemainder(Operand a, Operand b);

        /** The fused {@code a - floatRoot(a) * floatRoot(a)}. */
        Operand rootRemainder(Operand a);

        /** The nearest single, in the low 32 bits, with zeros above. */
        Operand toSingle(Operand a);

        /** The double of the single in the low 32 bits. */
        Operand fromSingle(Operand a);

        Operand fromInteger(Operand a);

        /** Rounds toward zero. The result is the host's choice unless the magnitude is below 2 to the 63. */
        Operand toInteger(Operand a);
    }
}
