package dev.tdb.alpha.internal.isa;

import static dev.tdb.alpha.internal.isa.Operands.ZERO;

import dev.tdb.alpha.internal.state.ArithmeticTrap;
import dev.tdb.alpha.internal.state.Registers;
import dev.tdb.sdt.api.Comparison;
import dev.tdb.sdt.api.Label;
import dev.tdb.sdt.api.Operand;
import dev.tdb.sdt.api.Register;
import dev.tdb.sdt.internal.isa.Emitter;
import dev.tdb.sdt.internal.memory.GuestFault;

/** The ops of an integer operate instruction. */
final class IntegerSemantics {
    /** BWX, FIX, CIX, MVI, precise traps, and prefetch with intent to modify. */
    static final long FEATURES = 0x1307;
    /** The 21264 family. */
    private static final long IMPLEMENTATION = 2;

    private final Instruction in;
    private final Emitter ops;
    private final Operand a;
    private final Operand b;

    IntegerSemantics(Instruction in, Emitter ops) {
        this.in = in;
        this.ops = ops;
        a = Operands.integer(in.ra());
        b = Operands.registerOrLiteral(in);
    }

    void emit() {
        if (in.rc() == Registers.ZERO) {
            return;
        }
        switch (in.opcode()) {
            case CMOVEQ, CMOVNE, CMOVLT, CMOVGE, CMOVLE, CMOVGT, CMOVLBC, CMOVLBS -> {
                Condition test = Condition.of(in, ops);
                ops.setIf(test.comparison(), test.left(), test.right(), Register.fixed(in.rc()), b);
            }
            default -> Operands.setInteger(ops, in.rc(), result());
        }
    }

    private Operand result() {
        return switch (in.opcode()) {
            case ADDL -> longword(ops.add(a, b));
            case SUBL -> longword(ops.sub(a, b));
            case MULL -> longword(ops.mul(a, b));
            case S4ADDL -> longword(ops.add(scaled(2), b));
            case S4SUBL -> longword(ops.sub(scaled(2), b));
            case S8ADDL -> longword(ops.add(scaled(3), b));
            case S8SUBL -> longword(ops.sub(scaled(3), b));
            case ADDQ -> ops.add(a, b);
            case SUBQ -> ops.sub(a, b);
            case MULQ -> ops.mul(a, b);
            case S4ADDQ -> ops.add(scaled(2), b);
            case S4SUBQ -> ops.sub(scaled(2), b);
            case S8ADDQ -> ops.add(scaled(3), b);
            case S8SUBQ -> ops.sub(scaled(3), b);
            case UMULH -> ops.mulHighUnsigned(a, b);
            case ADDL_V -> checkedLongword(ops.add(longword(a), longword(b)));
            case SUBL_V -> checkedLongword(ops.sub(longword(a), longword(b)));
            case MULL_V -> checkedLongword(ops.mul(longword(a), longword(b)));
            case ADDQ_V -> checkedSum(ops.add(a, b), b);
            case SUBQ_V -> checkedSum(ops.sub(a, b), ops.not(b));
            case MULQ_V -> checkedProduct();
            case CMPEQ -> ops.compare(Comparison.EQ, a, b);
            case CMPLT -> ops.compare(Comparison.LT, a, b);
            case CMPLE -> ops.compare(Comparison.LE, a, b);
            case CMPULT -> ops.compare(Comparison.LTU, a, b);
            case CMPULE -> ops.compare(Comparison.LEU, a, b);
            case AND -> ops.and(a, b);
            case BIC -> ops.and(a, ops.not(b));
            case BIS -> a.equals(b) ? a : ops.or(a, b);
            case ORNOT -> ops.or(a, ops.not(b));
            case XOR -> ops.xor(a, b);
            case EQV -> ops.xor(a, ops.not(b));
            case SLL -> ops.shiftLeft(a, b);
            case SRL -> ops.shiftRight(a, b);
            case SRA -> ops.shiftRightSigned(a, b);
            case SEXTB -> ops.signExtend(b, Byte.SIZE);
            case SEXTW -> ops.signExtend(b, Short.SIZE);
            case CTPOP -> ops.bitCount(b);
            case CTLZ -> ops.leadingZeros(b);
            case CTTZ -> ops.trailingZeros(b);
            case AMASK -> ops.and(b, Operand.of(~FEATURES));
            case IMPLVER -> Operand.of(IMPLEMENTATION);
            case PERR, PKLB, PKWB, UNPKBL, UNPKBW -> ops.call(Multimedia.helper(in.opcode()), a, b);
            case MINUB8, MINSB8, MINUW4, MINSW4, MAXUB8, MAXSB8, MAXUW4, MAXSW4 ->
                ops.call(Multimedia.helper(in.opcode()), a, b);
            default -> new ByteSemantics(ops, a, b).result(in.opcode());
        };
    }

    private Operand longword(Operand value) {
        return ops.signExtend(value, Integer.SIZE);
    }

    private Operand scaled(int shift) {
        return ops.shiftLeft(a, Operand.of(shift));
    }

    private Operand checkedLongword(Operand exact) {
        Operand result = longword(exact);
        return trapUnless(Comparison.EQ, result, exact, result);
    }

    /** A sum overflows when its sign is that of neither term. */
    private Operand checkedSum(Operand sum, Operand addend) {
        return trapUnless(Comparison.GE, ops.and(ops.xor(sum, a), ops.xor(sum, addend)), ZERO, sum);
    }

    /** A product fits when its signed upper half only repeats the sign of the lower. */
    private Operand checkedProduct() {
        Operand low = ops.mul(a, b);
        Operand correction = ops.add(ops.and(signOf(a), b), ops.and(signOf(b), a));
        return trapUnless(Comparison.EQ, ops.sub(ops.mulHighUnsigned(a, b), correction), signOf(low), low);
    }

    private Operand signOf(Operand value) {
        return ops.shiftRightSigned(value, Operand.of(Long.SIZE - 1));
    }

    private Operand trapUnless(Comparison comparison, Operand left, Operand right, Operand result) {
        Label fits = ops.label();
        ops.branchIf(comparison, left, right, fits);
        ops.raise(GuestFault.Kind.ARITHMETIC, new ArithmeticTrap(in.rc(), 0, 0).code(), result);
        ops.bind(fits);
        return result;
    }
}
