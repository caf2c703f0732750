package dev.tdb.sparc.internal.semantics;

import dev.tdb.sdt.api.Label;
import dev.tdb.sdt.api.Operand;
import dev.tdb.sdt.internal.isa.Emitter;
import dev.tdb.sparc.internal.decode.Argument;
import dev.tdb.sparc.internal.decode.Condition;
import dev.tdb.sparc.internal.state.Registers;
import dev.tdb.sparc.internal.state.Trap;

/** Moves: conditional ones, those that change a sign, and those between the two register files. */
final class MoveUnit {
    private final Instruction instruction;
    private final Emitter ops;
    private final Argument source;
    private final Argument target;

    MoveUnit(Instruction instruction) {
        this.instruction = instruction;
        ops = instruction.ops;
        target = instruction.opcode.last();
        source = instruction
                .opcode
                .arguments()
                .get(instruction.opcode.arguments().size() - 2);
    }

    void translate() {
        Operand value = instruction.read(source);
        long sign = target.kind() == Argument.Kind.SINGLE ? 1L << 31 : Long.MIN_VALUE;
        switch (instruction.opcode) {
            case MOVDTOX, MOVXTOD, MOVWTOS -> instruction.writeResult(value);
            case MOVSTOUW -> instruction.writeResult(ops.zeroExtend(value, 32));
            case MOVSTOSW -> instruction.writeResult(ops.signExtend(value, 32));
            case FMOVS, FMOVD, FMOVQ -> moveFloatIf(Test.constant(true), value);
            case FNEGS, FNEGD, FNEGQ -> moveFloatIf(Test.constant(true), ops.xor(value, Operand.of(sign)));
            case FABSS, FABSD, FABSQ -> moveFloatIf(Test.constant(true), ops.and(value, Operand.of(~sign)));
            default -> moveIf(Condition.of(instruction.opcode, instruction.word), value);
        }
    }

    private void moveIf(Condition condition, Operand value) {
        if (condition.isReserved()) {
            instruction.raise(Trap.ILLEGAL_INSTRUCTION);
        } else if (target != Argument.RD) {
            moveFloatIf(new ConditionCodes(ops).test(instruction, condition), value);
        } else if (instruction.number(target) != 0) {
            Test test = new ConditionCodes(ops).test(instruction, condition);
            ops.setIf(test.comparison(), test.a(), test.b(), Registers.integer(instruction.number(target)), value);
        }
    }

    private void moveFloatIf(Test test, Operand value) {
        Label end = test.skipUnless(ops);
        instruction.writeResult(value);
        if (target == Argument.QD) {
            ops.set(instruction.lowerHalf(target), instruction.lowerHalf(source));
        }
        ops.bind(end);
        ops.set(Registers.CEXC, Instruction.ZERO);
    }
}
