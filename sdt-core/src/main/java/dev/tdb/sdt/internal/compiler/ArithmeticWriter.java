package dev.tdb.sdt.internal.compiler;

import static dev.tdb.sdt.internal.isa.RegisterFile.ZERO;

import dev.tdb.sdt.api.Comparison;
import dev.tdb.sdt.internal.op.Arithmetic;
import dev.tdb.sdt.internal.op.Op;
import dev.tdb.sdt.internal.op.Opcode;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;

/** Writes the bytecode of the ops that only compute. */
final class ArithmeticWriter {
    private final Assembler out;
    private final Locals locals;
    /** The locals that hold the operands of {@link #lastCompare}, whose result is still in its register. */
    private final int left;

    private final int right;
    private @Nullable Op lastCompare;

    ArithmeticWriter(Assembler out, Locals locals) {
        this.out = out;
        this.locals = locals;
        left = out.local(Opcodes.LONG);
        right = out.local(Opcodes.LONG);
    }

    void startBlock() {
        lastCompare = null;
    }

    /** Call after every op, of whatever kind. */
    void passed(Op op) {
        if (op.code() == Opcode.COMPARE) {
            lastCompare = op;
        } else if (lastCompare != null && (op.code().isCall() || op.changes(lastCompare.d()))) {
            lastCompare = null;
        }
    }

    /** Leaves the result in the local of d. */
    void write(Op op) {
        switch (op.code()) {
            case COMPARE -> compare(op);
            case MOVE_IF -> moveIf(op);
            default -> {
                push(op);
                locals.pop(op.d());
            }
        }
    }

    /** Jumps if a and b pass the comparison. */
    void jumpIf(Comparison comparison, int a, int b, long constant, Label label) {
        Op compare = lastCompare;
        boolean isZeroTest = b == ZERO && constant == 0 && (comparison == Comparison.EQ || comparison == Comparison.NE);
        if (compare != null && compare.d() == a && isZeroTest) {
            jumpIfCompared(compare, comparison == Comparison.NE, label);
            return;
        }
        locals.push(a, flipFor(comparison));
        locals.push(b, constant + flipFor(comparison));
        jumpOn(comparison, label);
    }

    /** Tests the operands of the last comparison in place of its result. */
    private void jumpIfCompared(Op compare, boolean holds, Label label) {
        Comparison comparison =
                holds ? compare.comparison() : compare.comparison().negate();
        out.loadLong(left);
        out.addLong(flipFor(comparison));
        out.loadLong(right);
        out.addLong(flipFor(comparison));
        jumpOn(comparison, label);
    }

    /** Flipping both sign bits turns an unsigned comparison into a signed one. */
    private static long flipFor(Comparison comparison) {
        return comparison.compareTo(Comparison.LTU) >= 0 ? Long.MIN_VALUE : 0;
    }

    private void jumpOn(Comparison comparison, Label label) {
        out.op(Opcodes.LCMP);
        out.jump(
                switch (comparison) {
                    case EQ -> Opcodes.IFEQ;
                    case NE -> Opcodes.IFNE;
                    case LT, LTU -> Opcodes.IFLT;
                    case GE, GEU -> Opcodes.IFGE;
                    case LE, LEU -> Opcodes.IFLE;
                    case GT, GTU -> Opcodes.IFGT;
                },
                label);
    }

    /** Computes the result without a branch, and keeps the operands for a test of it that may follow. */
    private void compare(Op op) {
        locals.push(op.a());
        out.storeLong(left);
        locals.push(op.b(), op.constant());
        out.storeLong(right);
        if (op.b() == ZERO && op.constant() >= 0 && op.constant() < Long.MAX_VALUE && isBelow(op.comparison())) {
            compareWithBound(op);
            return;
        }
        Comparison comparison = op.comparison();
        boolean negated = comparison == Comparison.EQ
                || comparison == Comparison.GE
                || comparison == Comparison.LE
                || comparison == Comparison.GEU
                || comparison == Comparison.LEU;
        switch (negated ? comparison.negate() : comparison) {
            case LT -> signOfLess(left, right, false);
            case GT -> signOfLess(right, left, false);
            case LTU -> signOfLess(left, right, true);
            case GTU -> signOfLess(right, left, true);
            default -> signOfUnequal();
        }
        out.pushInt(Long.SIZE - 1);
        out.op(Opcodes.LUSHR);
        if (negated) {
            out.withLong(Opcodes.LXOR, 1);
        }
        locals.pop(op.d());
    }

    private static boolean isBelow(Comparison comparison) {
        return switch (comparison) {
            case LT, LE, LTU, LEU -> true;
            default -> false;
        };
    }

    /** Against a bound that is not negative, a negative operand is below it with sign and above it without. */
    private void compareWithBound(Op op) {
        Comparison comparison = op.comparison();
        boolean inclusive = comparison == Comparison.LE || comparison == Comparison.LEU;
        locals.push(op.a(), -op.constant() - (inclusive ? 1 : 0));
        locals.push(op.a());
        if (flipFor(comparison) == 0) {
            out.op(Opcodes.LOR);
        } else {
            out.withLong(Opcodes.LXOR, -1);
            out.op(Opcodes.LAND);
        }
        out.pushInt(Long.SIZE - 1);
        out.op(Opcodes.LUSHR);
        locals.pop(op.d());
    }

    /** Where the signs differ, that of one operand decides; elsewhere that of the difference does. */
    private void signOfLess(int a, int b, boolean unsigned) {
        combine(a, b, Opcodes.LSUB);
        out.op(Opcodes.DUP2);
        out.loadLong(unsigned ? b : a);
        out.op(Opcodes.LXOR);
        combine(a, b, Opcodes.LXOR);
        out.op(Opcodes.LAND);
        out.op(Opcodes.LXOR);
    }

    private void signOfUnequal() {
        combine(left, right, Opcodes.LSUB);
        out.op(Opcodes.DUP2);
        out.op(Opcodes.LNEG);
        out.op(Opcodes.LOR);
    }

    private void combine(int a, int b, int opcode) {
        out.loadLong(a);
        out.loadLong(b);
        out.op(opcode);
    }

    private void moveIf(Op op) {
        Label done = new Label();
        jumpIf(op.comparison().negate(), op.a(), ZERO, 0, done);
        locals.push(op.b(), op.constant());
        locals.pop(op.d());
        out.mark(done);
    }

    private void push(Op op) {
        if (op.isMove() || op.code() == Opcode.SLIDE) {
            locals.push(op.b(), op.constant());
            return;
        }
        locals.push(op.a());
        switch (op.code()) {
            case ADD -> binary(op, Opcodes.LADD);
            case SUB -> binary(op, Opcodes.LSUB);
            case MUL -> binary(op, Opcodes.LMUL);
            case AND -> binary(op, Opcodes.LAND);
            case OR -> binary(op, Opcodes.LOR);
            case XOR -> binary(op, Opcodes.LXOR);
            case SHIFT_LEFT -> shift(op, Opcodes.LSHL);
            case SHIFT_RIGHT -> shift(op, Opcodes.LUSHR);
            case SHIFT_RIGHT_SIGNED -> shift(op, Opcodes.LSHR);
            case SIGN_EXTEND -> signExtend((int) op.constant());
            case MUL_HIGH_UNSIGNED -> call(op, "mulHighUnsigned");
            case DIV -> call(op, "div");
            case DIV_UNSIGNED -> call(op, "divUnsigned");
            case REM -> call(op, "rem");
            case REM_UNSIGNED -> call(op, "remUnsigned");
            case REVERSE_BYTES -> out.invokeStatic(Long.class, "reverseBytes", "(J)J");
            case BIT_COUNT -> count("bitCount");
            case LEADING_ZEROS -> count("numberOfLeadingZeros");
            case TRAILING_ZEROS -> count("numberOfTrailingZeros");
            default -> throw new IllegalArgumentException(op.code() + " is not arithmetic");
        }
    }

    private void binary(Op op, int opcode) {
        locals.push(op.b(), op.constant());
        out.op(opcode);
    }

    private void shift(Op op, int opcode) {
        if (op.b() == ZERO) {
            out.pushInt((int) op.constant() & (Long.SIZE - 1));
        } else {
            locals.push(op.b(), op.constant());
            out.op(Opcodes.L2I);
        }
        out.op(opcode);
    }

    private void signExtend(int bits) {
        if (bits == Integer.SIZE) {
            out.op(Opcodes.L2I);
            out.op(Opcodes.I2L);
        } else {
            out.pushInt(Long.SIZE - bits);
            out.op(Opcodes.LSHL);
            out.pushInt(Long.SIZE - bits);
            out.op(Opcodes.LSHR);
        }
    }

    private void call(Op op, String method) {
        locals.push(op.b(), op.constant());
        out.invokeStatic(Arithmetic.class, method, "(JJ)J");
    }

    private void count(String method) {
        out.invokeStatic(Long.class, method, "(J)I");
        out.op(Opcodes.I2L);
    }
}
