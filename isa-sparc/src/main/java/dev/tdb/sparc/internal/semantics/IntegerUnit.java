package dev.tdb.sparc.internal.semantics;

import static dev.tdb.sparc.internal.semantics.Instruction.ONE;
import static dev.tdb.sparc.internal.semantics.Instruction.ZERO;

import dev.tdb.sdt.api.Comparison;
import dev.tdb.sdt.api.Constant;
import dev.tdb.sdt.api.Operand;
import dev.tdb.sdt.api.Register;
import dev.tdb.sdt.internal.isa.Emitter;
import dev.tdb.sdt.internal.isa.Helper;
import dev.tdb.sparc.internal.decode.Argument;
import dev.tdb.sparc.internal.decode.Opcode;
import dev.tdb.sparc.internal.state.Ccr;
import dev.tdb.sparc.internal.state.Registers;
import dev.tdb.sparc.internal.state.Trap;

/** Integer arithmetic, logic and shifts. */
final class IntegerUnit {
    private static final Operand HALF = Operand.of(32);

    private final Instruction instruction;
    private final Emitter ops;
    private final ConditionCodes codes;
    private final Operand a;
    private final Operand b;

    IntegerUnit(Instruction instruction) {
        this.instruction = instruction;
        ops = instruction.ops;
        codes = new ConditionCodes(ops);
        boolean binary = instruction.opcode.arguments().size() == 3;
        a = binary ? instruction.read(0) : ZERO;
        b = instruction.read(binary ? 1 : 0);
    }

    void translate() {
        boolean discarded = instruction.number(Argument.RD) == 0;
        Opcode opcode = instruction.opcode;
        switch (opcode) {
            case ADDCC, SUBCC -> {
                codes.record(opcode == Opcode.ADDCC ? Ccr.SUM : Ccr.DIFFERENCE, a, b);
                if (!discarded) {
                    instruction.writeResult(plain());
                }
            }
            case ANDCC, ORCC, XORCC, ANDNCC, ORNCC, XNORCC -> finishLogical(plain());
            case ADDCCC, ADDXCCC -> finishWithCarry(plain(), true);
            case SUBCCC, SUBXCCC -> finishWithCarry(plain(), false);
            case UMUL, SMUL -> instruction.writeResult(multiply(opcode == Opcode.SMUL));
            case UMULCC, SMULCC -> finishLogical(multiply(opcode == Opcode.SMULCC));
            case UDIVX -> instruction.writeResult(ops.divUnsigned(a, nonzero(b)));
            case SDIVX -> instruction.writeResult(ops.div(a, nonzero(b)));
            case UDIV, SDIV -> divide(opcode == Opcode.SDIV, false);
            case UDIVCC, SDIVCC -> divide(opcode == Opcode.SDIVCC, true);
            case TADDCC, TSUBCC -> tagged(opcode == Opcode.TADDCC, false);
            case TADDCCTV, TSUBCCTV -> tagged(opcode == Opcode.TADDCCTV, true);
            case MULSCC -> multiplyStep();
            default -> {
                if (!discarded) {
                    instruction.writeResult(plain());
                }
            }
        }
    }

    /** The result of an instruction that needs no other register written to get it. */
    private Operand plain() {
        return switch (instruction.opcode) {
            case SETHI -> b;
            case ADD, ADDCC -> ops.add(a, b);
            case SUB, SUBCC -> ops.sub(a, b);
            case AND, ANDCC -> ops.and(a, b);
            case OR, ORCC -> ops.or(a, b);
            case XOR, XORCC -> ops.xor(a, b);
            case ANDN, ANDNCC -> ops.and(a, ops.not(b));
            case ORN, ORNCC -> ops.or(a, ops.not(b));
            case XNOR, XNORCC -> Instruction.is(a, 0) ? ops.not(b) : ops.xor(a, ops.not(b));
            case ADDC, ADDCCC -> ops.add(ops.add(a, b), codes.carry(false));
            case ADDXC, ADDXCCC -> ops.add(ops.add(a, b), codes.carry(true));
            case SUBC, SUBCCC -> ops.sub(ops.sub(a, b), codes.carry(false));
            case SUBXC, SUBXCCC -> ops.sub(ops.sub(a, b), codes.carry(true));
            case MULX -> ops.mul(a, b);
            case UMULXHI -> ops.mulHighUnsigned(a, b);
            case XMULX -> ops.call(Helper.of("xmulx", (context, x, y, z) -> carrylessLow(x, y)), a, b);
            case XMULXHI -> ops.call(Helper.of("xmulxhi", (context, x, y, z) -> carrylessHigh(x, y)), a, b);
            case SLL -> ops.shiftLeft(a, ops.zeroExtend(b, 5));
            case SRL -> ops.shiftRight(ops.zeroExtend(a, 32), ops.zeroExtend(b, 5));
            case SRA -> ops.shiftRightSigned(ops.signExtend(a, 32), ops.zeroExtend(b, 5));
            case SLLX -> ops.shiftLeft(a, b);
            case SRLX -> ops.shiftRight(a, b);
            case SRAX -> ops.shiftRightSigned(a, b);
            case POPC -> ops.bitCount(b);
            case LZCNT -> ops.leadingZeros(b);
            default -> throw new IllegalArgumentException(instruction.opcode.name());
        };
    }

    private void finishLogical(Operand result) {
        codes.recordLogical(result);
        instruction.writeResult(result);
    }

    /** For results whose flags do not follow from two operands alone. */
    private void finishWithCarry(Operand result, boolean sum) {
        codes.recordFlags(flags(result, sum));
        instruction.writeResult(result);
    }

    private Operand flags(Operand result, boolean sum) {
        return sum ? codes.flagsOfSum(a, b, result) : codes.flagsOfDifference(a, b, result);
    }

    private Operand multiply(boolean signed) {
        Operand product = ops.mul(extend(a, signed), extend(b, signed));
        ops.set(Registers.Y, ops.shiftRight(product, HALF));
        return product;
    }

    /** Divides %y and the low half of rs1 by the low half of op2, and saturates to 32 bits. */
    private void divide(boolean signed, boolean setsCodes) {
        Operand divisor = nonzero(extend(b, signed));
        Operand dividend = ops.or(ops.shiftLeft(Registers.Y, HALF), ops.zeroExtend(a, 32));
        Register quotient = ops.temporary();
        if (signed) {
            // Its neighbour stands in for the least dividend, whose quotient by -1 would wrap. Both saturate.
            Operand least = Operand.of(Long.MIN_VALUE);
            ops.set(quotient, dividend);
            if (!(divisor instanceof Constant known) || known.value() == -1) {
                ops.setIf(Comparison.EQ, dividend, least, quotient, ops.add(least, ONE));
            }
            ops.set(quotient, ops.div(quotient, divisor));
        } else {
            ops.set(quotient, ops.divUnsigned(dividend, divisor));
        }
        Operand overflow = setsCodes ? ops.compare(Comparison.NE, extend(quotient, signed), quotient) : ZERO;
        if (signed) {
            clamp(quotient, Comparison.GT, Integer.MAX_VALUE);
            clamp(quotient, Comparison.LT, Integer.MIN_VALUE);
        } else {
            clamp(quotient, Comparison.GTU, 0xffffffffL);
        }
        if (setsCodes) {
            codes.recordLogical(quotient);
            codes.recordFlags(ops.or(codes.flags(), ops.mul(overflow, Operand.of(Ccr.OVERFLOW))));
        }
        instruction.writeResult(quotient);
    }

    private void clamp(Register value, Comparison beyond, long limit) {
        ops.setIf(beyond, value, Operand.of(limit), value, Operand.of(limit));
    }

    private void tagged(boolean sum, boolean traps) {
        Operand result = sum ? ops.add(a, b) : ops.sub(a, b);
        Operand overflow = Operand.of(Ccr.OVERFLOW);
        Operand tagged = ops.compare(Comparison.NE, ops.and(ops.or(a, b), Operand.of(3)), ZERO);
        Operand flags = ops.or(flags(result, sum), ops.mul(tagged, overflow));
        if (traps) {
            instruction.raiseIf(Comparison.NE, ops.and(flags, overflow), ZERO, Trap.TAG_OVERFLOW);
        }
        codes.recordFlags(flags);
        instruction.writeResult(result);
    }

    /** One step of a multiplication whose multiplier is in %y. The manual leaves the upper half of rd undefined. */
    private void multiplyStep() {
        Operand top = Operand.of(31);
        Operand partial = ops.or(ops.shiftLeft(codes.less(), top), ops.shiftRight(ops.zeroExtend(a, 32), ONE));
        Operand addend = ops.mul(ops.zeroExtend(b, 32), ops.and(Registers.Y, ONE));
        ops.set(Registers.Y, ops.or(ops.shiftLeft(ops.and(a, ONE), top), ops.shiftRight(Registers.Y, ONE)));
        codes.record(Ccr.SUM, partial, addend);
        instruction.writeResult(ops.add(partial, addend));
    }

    private Operand nonzero(Operand divisor) {
        instruction.raiseIf(Comparison.EQ, divisor, ZERO, Trap.DIVISION_BY_ZERO);
        return divisor;
    }

    private Operand extend(Operand value, boolean signed) {
        return signed ? ops.signExtend(value, 32) : ops.zeroExtend(value, 32);
    }

    private static long carrylessLow(long x, long y) {
        long product = 0;
        for (long bits = x; bits != 0; bits &= bits - 1) {
            product ^= y << Long.numberOfTrailingZeros(bits);
        }
        return product;
    }

    /** Reversing both factors reverses the 127 bits of their product. */
    private static long carrylessHigh(long x, long y) {
        return Long.reverse(carrylessLow(Long.reverse(x), Long.reverse(y))) >>> 1;
    }
}
