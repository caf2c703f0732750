package dev.tdb.alpha.internal.isa;

import static dev.tdb.alpha.internal.isa.Operands.ONE;
import static dev.tdb.alpha.internal.isa.Operands.SIGN;
import static dev.tdb.alpha.internal.isa.Operands.ZERO;

import dev.tdb.sdt.api.Comparison;
import dev.tdb.sdt.api.Operand;
import dev.tdb.sdt.api.Ops;

/**
 * The test of Ra or Fa that a conditional branch or move makes.
 *
 * @param comparison how the two compare when it holds
 * @param left the register, or bits of it
 * @param right a constant
 */
record Condition(Comparison comparison, Operand left, Operand right) {
    /** Floating-point registers are tested as sign and magnitude, so -0 is zero and nothing traps. */
    static Condition of(Instruction in, Ops ops) {
        Operand a = Operands.integer(in.ra());
        Operand fa = Operands.floating(in.ra());
        return switch (in.opcode()) {
            case BEQ, CMOVEQ -> new Condition(Comparison.EQ, a, ZERO);
            case BNE, CMOVNE -> new Condition(Comparison.NE, a, ZERO);
            case BLT, CMOVLT -> new Condition(Comparison.LT, a, ZERO);
            case BGE, CMOVGE -> new Condition(Comparison.GE, a, ZERO);
            case BLE, CMOVLE -> new Condition(Comparison.LE, a, ZERO);
            case BGT, CMOVGT -> new Condition(Comparison.GT, a, ZERO);
            case BLBC, CMOVLBC -> new Condition(Comparison.EQ, ops.and(a, ONE), ZERO);
            case BLBS, CMOVLBS -> new Condition(Comparison.NE, ops.and(a, ONE), ZERO);
            case FBEQ, FCMOVEQ -> new Condition(Comparison.EQ, ops.shiftLeft(fa, ONE), ZERO);
            case FBNE, FCMOVNE -> new Condition(Comparison.NE, ops.shiftLeft(fa, ONE), ZERO);
            case FBLT, FCMOVLT -> new Condition(Comparison.GTU, fa, SIGN);
            case FBGE, FCMOVGE -> new Condition(Comparison.LEU, fa, SIGN);
            case FBLE, FCMOVLE -> new Condition(Comparison.LE, fa, ZERO);
            case FBGT, FCMOVGT -> new Condition(Comparison.GT, fa, ZERO);
            default -> throw in.opcode().misplaced();
        };
    }
}
