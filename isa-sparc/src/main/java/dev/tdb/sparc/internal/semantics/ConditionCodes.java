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
import dev.tdb.sparc.internal.decode.Argument;
import dev.tdb.sparc.internal.decode.Condition;
import dev.tdb.sparc.internal.state.Ccr;
import dev.tdb.sparc.internal.state.Registers;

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
        if (kind instanceof Constant known) {
            return flagsOfKind(known.value());
        }
        Register flags = ops.temporary();
        ops.set(flags, CC_A);
        ops.setIf(Comparison.EQ, CC_KIND, Operand.of(Ccr.DIFFERENCE), flags, flagsOfKind(Ccr.DIFFERENCE));
        ops.setIf(Comparison.EQ, CC_KIND, Operand.of(Ccr.SUM), flags, flagsOfKind(Ccr.SUM));
        return flags;
    }

    /** As {@link Ccr#ofSum}. */
    Operand flagsOfSum(Operand a, Operand b, Operand sum) {
        Operand overflows = overflowsOfSum(a, b, sum);
        return pack(sum, overflows, carries(a, b, sum, overflows));
    }

    /** As {@link Ccr#ofDifference}. */
    Operand flagsOfDifference(Operand a, Operand b, Operand difference) {
        Operand overflows = overflowsOfDifference(a, b, difference);
        return pack(difference, overflows, carries(a, b, difference, overflows));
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
        if (Instruction.is(kind, Ccr.DIFFERENCE)) {
            return ofDifference(code, extended, CC_A, CC_B);
        }
        if (Instruction.is(kind, Ccr.SUM)) {
            return ofSum(code, extended);
        }
        if (Instruction.is(kind, Ccr.FLAGS)) {
            return new Test(Comparison.NE, lookUp(code, extended), ZERO);
        }
        if (code != OVERFLOW_SET) {
            return ofUnknownKind(code, extended);
        }
        Register holds = ofOtherKind(code, extended);
        Operand ifDifference = ofDifference(code, extended, CC_A, CC_B).value(ops);
        ops.setIf(Comparison.EQ, CC_KIND, Operand.of(Ccr.DIFFERENCE), holds, ifDifference);
        return new Test(Comparison.NE, holds, ZERO);
    }

    /** Extending the sign keeps the order of 32-bit values, with sign or without. */
    private Test ofDifference(int code, boolean extended, Operand a, Operand b) {
        if (code == NEGATIVE) {
            return new Test(Comparison.LT, narrow(ops.sub(a, b), extended), ZERO);
        }
        if (code == OVERFLOW_SET) {
            return new Test(Comparison.LT, narrow(overflowsOfDifference(a, b, ops.sub(a, b)), extended), ZERO);
        }
        return new Test(comparison(code), narrow(a, extended), narrow(b, extended));
    }

    private Test ofSum(int code, boolean extended) {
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
        Operand sum = ops.add(a, b);
        if (code == OVERFLOW_SET) {
            return new Test(Comparison.LT, narrow(overflowsOfSum(a, b, sum), extended), ZERO);
        }
        if (code == LESS) {
            return new Test(Comparison.LT, ops.xor(sum, overflowsOfSum(a, b, sum)), ZERO);
        }
        Operand strictly =
                ofSum(code == LESS_OR_EQUAL ? LESS : CARRY_SET, extended).value(ops);
        return new Test(Comparison.NE, ops.or(strictly, ofSum(EQUAL, extended).value(ops)), ZERO);
    }

    /** Tests as for a difference, the usual kind; for another, first picks operands that give the right answer. */
    private Test ofUnknownKind(int code, boolean extended) {
        Register a = ops.temporary();
        Register b = ops.temporary();
        ops.set(a, narrow(code == NEGATIVE ? ops.sub(CC_A, CC_B) : CC_A, extended));
        ops.set(b, code == NEGATIVE ? ZERO : narrow(CC_B, extended));
        Label ready = ops.label();
        ops.branchIf(Comparison.EQ, CC_KIND, Operand.of(Ccr.DIFFERENCE), ready);
        ops.set(b, ofOtherKind(code, extended));
        boolean strict = !comparison(code).test(0, 0);
        ops.set(a, strict ? ZERO : ONE);
        ops.bind(ready);
        return new Test(comparison(code), a, b);
    }

    /** 1 or 0, for a kind that is not a difference. */
    private Register ofOtherKind(int code, boolean extended) {
        Register holds = ops.temporary();
        ops.set(holds, ofSum(code, extended).value(ops));
        ops.setIf(Comparison.EQ, CC_KIND, Operand.of(Ccr.FLAGS), holds, lookUp(code, extended));
        return holds;
    }

    /** 1 or 0, by looking recorded flags up in the condition's truth table. */
    private Operand lookUp(int code, boolean extended) {
        long truths = 0;
        for (int flags = 0; flags < 16; flags++) {
            truths |= Ccr.holds(code, flags) ? 1L << flags : 0;
        }
        // A shift takes six bits of its count, so for %icc the table is repeated in place of a mask.
        Operand shifted = extended
                ? ops.shiftRight(Operand.of(truths), ops.shiftRight(CC_A, Operand.of(Ccr.XCC_SHIFT)))
                : ops.shiftRight(Operand.of(truths * 0x0001000100010001L), CC_A);
        return ops.and(shifted, ONE);
    }

    private Operand flagsOfKind(long kind) {
        if (kind == Ccr.FLAGS) {
            return CC_A;
        }
        return kind == Ccr.SUM
                ? flagsOfSum(CC_A, CC_B, ops.add(CC_A, CC_B))
                : flagsOfDifference(CC_A, CC_B, ops.sub(CC_A, CC_B));
    }

    private Operand overflowsOfSum(Operand a, Operand b, Operand sum) {
        return ops.and(ops.xor(a, sum), ops.xor(b, sum));
    }

    private Operand overflowsOfDifference(Operand a, Operand b, Operand difference) {
        return ops.and(ops.xor(a, b), ops.xor(a, difference));
    }

    /** The carry or borrow out of each bit, which differs from the one into it just where that overflows. */
    private Operand carries(Operand a, Operand b, Operand result, Operand overflows) {
        return ops.xor(ops.xor(ops.xor(a, b), result), overflows);
    }

    /** Gathers N, V and C at the top of each half, and then brings both down. */
    private Operand pack(Operand result, Operand overflows, Operand carries) {
        Operand tops = Operand.of(0x8000_0000_8000_0000L);
        Operand both = ops.or(ops.and(result, tops), ops.shiftRight(ops.and(overflows, tops), Operand.of(2)));
        both = ops.shiftRight(ops.or(both, ops.shiftRight(ops.and(carries, tops), Operand.of(3))), Operand.of(28));
        Register flags = ops.temporary();
        ops.set(flags, ops.zeroExtend(ops.or(both, ops.shiftRight(both, Operand.of(28))), 8));
        ops.setIf(Comparison.EQ, narrow(result, false), ZERO, flags, ops.add(flags, Operand.of(Ccr.ZERO)));
        ops.setIf(Comparison.EQ, result, ZERO, flags, ops.add(flags, Operand.of(Ccr.ZERO << Ccr.XCC_SHIFT)));
        return flags;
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
}
