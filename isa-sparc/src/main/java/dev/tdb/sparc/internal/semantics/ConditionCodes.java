package dev.tdb.sparc.internal.semantics;

import static dev.tdb.sparc.internal.semantics.Instruction.ONE;
import static dev.tdb.sparc.internal.semantics.Instruction.ZERO;
import static dev.tdb.sparc.internal.state.Registers.CC_A;
import static dev.tdb.sparc.internal.state.Registers.CC_B;
import static dev.tdb.sparc.internal.state.Registers.CC_KIND;

import dev.tdb.sdt.api.Comparison;
import dev.tdb.sdt.api.Constant;
import dev.tdb.sdt.api.Label;
import dev.tdb.sdt.api.Operand;
import dev.tdb.sdt.api.Register;
import dev.tdb.sdt.internal.isa.Emitter;
import dev.tdb.sdt.internal.isa.Helper;
import dev.tdb.sparc.internal.decode.Argument;
import dev.tdb.sparc.internal.decode.Condition;
import dev.tdb.sparc.internal.state.Ccr;
import dev.tdb.sparc.internal.state.Registers;
import org.jspecify.annotations.Nullable;

/** Records the lazy {@link Ccr}, and reduces each condition to one comparison without working out the flags. */
final class ConditionCodes {
    private static final int EQUAL = 1;
    private static final int LESS_OR_EQUAL = 2;
    private static final int LESS = 3;
    private static final int LOWER_OR_EQUAL = 4;
    private static final int CARRY_SET = 5;
    private static final int NEGATIVE = 6;
    private static final int OVERFLOW_SET = 7;
    /** The bit of a condition that turns it into its opposite. */
    private static final int OPPOSITE = 8;
    /** For each of the first eight FBfcc conditions, a digit whose bit n is set if the condition holds for fcc = n. */
    private static final int FLOAT_TRUTHS = 0x84c2a6e0;

    private final Emitter ops;

    ConditionCodes(Emitter ops) {
        this.ops = ops;
    }

    void record(int kind, Operand a, Operand b) {
        ops.set(CC_A, a);
        ops.set(CC_B, b);
        ops.set(CC_KIND, Operand.of(kind));
    }

    void recordLogical(Operand result) {
        record(Ccr.DIFFERENCE, result, ZERO);
    }

    void recordFlags(Operand flags) {
        ops.set(CC_A, flags);
        ops.set(CC_KIND, Operand.of(Ccr.FLAGS));
    }

    /** The value of %ccr. */
    Operand flags() {
        Operand kind = ops.resolve(CC_KIND);
        return Instruction.is(kind, Ccr.FLAGS) ? CC_A : ops.call(Evaluation.HELPER, CC_A, CC_B, kind);
    }

    /** The carry of %icc or %xcc, as 0 or 1. */
    Operand carry(boolean extended) {
        return integerTest(CARRY_SET, extended).value(ops);
    }

    /** Whether N xor V is set in %icc, as 0 or 1. */
    Operand less() {
        return integerTest(LESS, false).value(ops);
    }

    Test test(Instruction instruction, Condition condition) {
        if (condition.isAlways() || condition.isNever()) {
            return Test.constant(condition.isAlways());
        }
        int code = condition.code();
        if (condition.source() == Condition.Source.REGISTER) {
            Test test = new Test(comparison(code % 4), instruction.read(Argument.R1), ZERO);
            return code < 4 ? test : test.negate();
        }
        Test test = switch (condition.source()) {
            case ICC -> integerTest(code % OPPOSITE, false);
            case XCC -> integerTest(code % OPPOSITE, true);
            default ->
                floatTest(code % OPPOSITE, Registers.fcc(condition.source().ordinal()));
        };
        return code < OPPOSITE ? test : test.negate();
    }

    /** The test that a comparison of two values would give, leaving %ccr alone. */
    Test compare(Condition condition, Operand a, Operand b) {
        Test test = ofDifference(condition.code() % OPPOSITE, condition.source() == Condition.Source.XCC, a, b);
        return condition.code() < OPPOSITE ? test : test.negate();
    }

    private Test floatTest(int code, Register fcc) {
        int truths = (FLOAT_TRUTHS >>> (4 * code)) & 15;
        if (Integer.bitCount(truths) == 1) {
            return new Test(Comparison.EQ, fcc, Operand.of(Integer.numberOfTrailingZeros(truths)));
        }
        return switch (truths) {
            case 0b1110 -> new Test(Comparison.NE, fcc, ZERO);
            case 0b1100 -> new Test(Comparison.GT, fcc, ONE);
            case 0b1010 -> new Test(Comparison.NE, ops.and(fcc, ONE), ZERO);
            default -> new Test(Comparison.LEU, ops.sub(fcc, ONE), ONE);
        };
    }

    private Test integerTest(int code, boolean extended) {
        Operand kind = ops.resolve(CC_KIND);
        Test direct = null;
        if (Instruction.is(kind, Ccr.DIFFERENCE)) {
            direct = ofDifference(code, extended, CC_A, CC_B);
        } else if (Instruction.is(kind, Ccr.SUM)) {
            direct = ofSum(code, extended);
        } else if (kind instanceof Register && code <= NEGATIVE) {
            return ofUnknownKind(code, extended);
        }
        return direct != null ? direct : new Test(Comparison.NE, holds(code, extended), ZERO);
    }

    /** Extending the sign keeps the order of 32-bit values, with sign or without. */
    private Test ofDifference(int code, boolean extended, Operand a, Operand b) {
        if (code == NEGATIVE) {
            return new Test(Comparison.LT, narrow(ops.sub(a, b), extended), ZERO);
        }
        if (code == OVERFLOW_SET) {
            return new Test(Comparison.LT, narrow(ops.and(ops.xor(a, b), ops.xor(a, ops.sub(a, b))), extended), ZERO);
        }
        return new Test(comparison(code), narrow(a, extended), narrow(b, extended));
    }

    private @Nullable Test ofSum(int code, boolean extended) {
        Operand a = ops.resolve(CC_A);
        Operand b = ops.resolve(CC_B);
        if (code == EQUAL || code == NEGATIVE) {
            return new Test(comparison(code), narrow(ops.add(a, b), extended), ZERO);
        }
        if (code == CARRY_SET) {
            return new Test(Comparison.LTU, narrow(ops.add(a, b), extended), narrow(a, extended));
        }
        boolean negatable = !extended || (b instanceof Constant constant && constant.value() != Long.MIN_VALUE);
        if ((code == LESS || code == LESS_OR_EQUAL) && negatable) {
            return new Test(comparison(code), narrow(a, extended), ops.sub(ZERO, narrow(b, extended)));
        }
        return null;
    }

    /** Tests as for a difference, the usual kind; for another, first picks operands that give the right answer. */
    private Test ofUnknownKind(int code, boolean extended) {
        Register a = ops.temporary();
        Register b = ops.temporary();
        ops.set(a, narrow(code == NEGATIVE ? ops.sub(CC_A, CC_B) : CC_A, extended));
        ops.set(b, code == NEGATIVE ? ZERO : narrow(CC_B, extended));
        Label ready = ops.label();
        ops.branchIf(Comparison.EQ, CC_KIND, Operand.of(Ccr.DIFFERENCE), ready);
        ops.set(b, holds(code, extended));
        boolean strict = !comparison(code).test(0, 0);
        ops.set(a, strict ? ZERO : ONE);
        ops.bind(ready);
        return new Test(comparison(code), a, b);
    }

    /** 1 or 0, by looking the flags up in the condition's truth table. */
    private Operand holds(int code, boolean extended) {
        long truths = 0;
        for (int flags = 0; flags < 16; flags++) {
            truths |= Ccr.holds(code, flags) ? 1L << flags : 0;
        }
        Operand flags = flags();
        // A shift takes six bits of its count, so for %icc the table is repeated in place of a mask.
        Operand shifted = extended
                ? ops.shiftRight(Operand.of(truths), ops.shiftRight(flags, Operand.of(Ccr.XCC_SHIFT)))
                : ops.shiftRight(Operand.of(truths * 0x0001000100010001L), flags);
        return ops.and(shifted, ONE);
    }

    private Operand narrow(Operand value, boolean extended) {
        return extended ? value : ops.signExtend(value, 32);
    }

    private static Comparison comparison(int code) {
        return switch (code) {
            case EQUAL -> Comparison.EQ;
            case LESS_OR_EQUAL -> Comparison.LE;
            case LOWER_OR_EQUAL -> Comparison.LEU;
            case CARRY_SET -> Comparison.LTU;
            default -> Comparison.LT;
        };
    }

    /** A class and not a lambda, since every program needs it at start-up. */
    private static final class Evaluation implements Helper.Body {
        static final Helper HELPER = Helper.of("ccr", new Evaluation());

        @Override
        public long apply(Helper.Context context, long a, long b, long kind) {
            return Ccr.evaluate(a, b, kind);
        }
    }
}
