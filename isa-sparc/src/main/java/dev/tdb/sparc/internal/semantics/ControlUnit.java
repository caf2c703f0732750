package dev.tdb.sparc.internal.semantics;

import static dev.tdb.sparc.internal.semantics.Instruction.ZERO;

import dev.tdb.sdt.api.Comparison;
import dev.tdb.sdt.api.Label;
import dev.tdb.sdt.api.Operand;
import dev.tdb.sdt.api.Register;
import dev.tdb.sdt.internal.isa.Emitter;
import dev.tdb.sdt.internal.isa.Emitter.Delay;
import dev.tdb.sdt.internal.isa.Emitter.Purpose;
import dev.tdb.sdt.internal.isa.Isa;
import dev.tdb.sdt.internal.memory.GuestFault;
import dev.tdb.sparc.internal.decode.Argument;
import dev.tdb.sparc.internal.decode.Condition;
import dev.tdb.sparc.internal.decode.Fields;
import dev.tdb.sparc.internal.state.Registers;
import dev.tdb.sparc.internal.state.Trap;

/** Branches, calls, returns and software traps. */
final class ControlUnit {
    /** The next number is the one that 64-bit programs first used, and the kernel still serves it. */
    private static final int SYSTEM_CALL_32 = 0x10;

    private static final int SYSTEM_CALL_64 = 0x6d;

    private final Instruction instruction;
    private final Emitter ops;

    ControlUnit(Instruction instruction) {
        this.instruction = instruction;
        this.ops = instruction.ops;
    }

    void translate() {
        switch (instruction.opcode) {
            case CALL -> call();
            case JMPL -> jumpAndLink();
            case RETURN -> restoreAndReturn();
            case CWBCOND, CXBCOND -> compareAndBranch();
            case TCC -> trap();
            default -> branch();
        }
    }

    private void call() {
        instruction.writeInteger(Registers.O7, Operand.of(ops.pc()));
        // Old position-independent code calls the instruction after the delay slot, only to learn its own address.
        long target = target();
        ops.jump(Operand.of(target), Delay.ALWAYS, target == ops.pc() + 8 ? Purpose.JUMP : Purpose.CALL);
    }

    private void jumpAndLink() {
        int link = instruction.number(Argument.RD);
        Operand target = computedTarget(link != 0);
        instruction.writeInteger(link, Operand.of(ops.pc()));
        int base = instruction.number(Argument.R1);
        boolean returns = link == 0 && (base == Registers.I7 || base == Registers.O7) && isReturnOffset();
        ops.jump(target, Delay.ALWAYS, link == Registers.O7 ? Purpose.CALL : returns ? Purpose.RETURN : Purpose.JUMP);
    }

    /** A 32-bit function that returns a structure skips one more word. */
    private boolean isReturnOffset() {
        long offset = Argument.OP2.immediate(instruction.word);
        return Fields.hasImmediate(instruction.word) && (offset == 8 || offset == 12);
    }

    private void restoreAndReturn() {
        Operand target = computedTarget(true);
        new WindowUnit(instruction).slideBack();
        ops.jump(target, Delay.ALWAYS, Purpose.RETURN);
    }

    private Operand computedTarget(boolean outlivesWrites) {
        Operand target = instruction.sum();
        instruction.requireAligned(target, Isa.INSTRUCTION_SIZE);
        boolean isGuestRegister = target instanceof Register register && register.bank() != Register.Bank.TEMPORARY;
        return outlivesWrites && isGuestRegister ? ops.copy(target) : target;
    }

    private void branch() {
        Condition condition = Condition.of(instruction.opcode, instruction.word);
        boolean annuls = Fields.annuls(instruction.word);
        if (condition.isReserved()) {
            instruction.raise(Trap.ILLEGAL_INSTRUCTION);
        } else if (condition.isAlways()) {
            ops.jump(Operand.of(target()), annuls ? Delay.NEVER : Delay.ALWAYS, Purpose.JUMP);
        } else if (annuls || !condition.isNever()) {
            Test test = new ConditionCodes(ops).test(instruction, condition);
            ops.jumpIf(test.comparison(), test.a(), test.b(), target(), annuls ? Delay.IF_TAKEN : Delay.ALWAYS);
        }
    }

    /** The one branch without a delay slot. */
    private void compareAndBranch() {
        Condition condition = Condition.of(instruction.opcode, instruction.word);
        if (condition.isAlways() || condition.isNever()) {
            instruction.raise(Trap.ILLEGAL_INSTRUCTION);
        } else {
            Test test = new ConditionCodes(ops).compare(condition, instruction.read(0), instruction.read(1));
            ops.jumpIf(test.comparison(), test.a(), test.b(), target(), Delay.NONE);
        }
    }

    private long target() {
        return instruction.model.address(ops.pc() + instruction.opcode.last().immediate(instruction.word));
    }

    private void trap() {
        Test test = new ConditionCodes(ops).test(instruction, Condition.of(instruction.opcode, instruction.word));
        if (test.isNever()) {
            return;
        }
        Label untaken = test.skipUnless(ops);
        Operand offset = instruction.read(Fields.hasImmediate(instruction.word) ? Argument.TRAP : Argument.R2);
        Operand number = ops.zeroExtend(ops.add(instruction.read(Argument.R1), offset), 7);
        Operand isOld = ops.compare(Comparison.EQ, ops.and(number, Operand.of(~1)), Operand.of(SYSTEM_CALL_32));
        Operand is64 = ops.compare(Comparison.EQ, number, Operand.of(SYSTEM_CALL_64));
        Test isSystemCall = new Test(Comparison.NE, ops.or(isOld, is64), ZERO);
        instruction.raiseIf(isSystemCall, GuestFault.Kind.SYSTEM_CALL, 0, ZERO);
        instruction.raiseIf(isSystemCall.negate(), Trap.SOFTWARE.kind(), Trap.SOFTWARE.ordinal(), number);
        ops.bind(untaken);
    }
}
