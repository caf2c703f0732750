package dev.tdb.sdt.internal.compiler;

import static dev.tdb.sdt.internal.isa.RegisterFile.ZERO;

import dev.tdb.sdt.api.Comparison;
import dev.tdb.sdt.internal.op.Arithmetic;
import dev.tdb.sdt.internal.op.Op;
import dev.tdb.sdt.internal.op.Opcode;
import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;

/** Writes the bytecode of the ops that only compute. */
final class ArithmeticWriter {
    private final Assembler out;
    private final Locals locals;

    ArithmeticWriter(Assembler out, Locals locals) {
        this.out = out;
        this.locals = locals;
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
        // Flipping both sign bits turns an unsigned comparison into a signed one.
        long flip = comparison.ordinal() >= Comparison.LTU.ordinal() ? Long.MIN_VALUE : 0;
        locals.push(a, flip);
        locals.push(b, constant + flip);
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

    private void compare(Op op) {
        Label passed = new Label();
        Label done = new Label();
        jumpIf(op.comparison(), op.a(), op.b(), op.constant(), passed);
        out.pushLong(0);
        locals.pop(op.d());
        out.jump(Opcodes.GOTO, done);
        out.mark(passed);
        out.pushLong(1);
        locals.pop(op.d());
        out.mark(done);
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
