package dev.tdb.alpha.internal.isa;

import static dev.tdb.alpha.internal.isa.Operands.ONE;
import static dev.tdb.alpha.internal.isa.Operands.ZERO;

import dev.tdb.alpha.internal.state.Registers;
import dev.tdb.sdt.api.Operand;
import dev.tdb.sdt.api.Register;
import dev.tdb.sdt.internal.isa.Emitter;
import dev.tdb.sdt.internal.isa.Emitter.Delay;
import dev.tdb.sdt.internal.isa.Emitter.Purpose;
import dev.tdb.sdt.internal.isa.Isa;
import dev.tdb.sdt.internal.memory.GuestFault.Kind;

/** The ops of a branch, a jump, a PAL call or a barrier. A software trap's code is its instruction word. */
final class ControlSemantics {
    private static final Register UNIQUE = Register.fixed(Registers.UNIQUE);
    private static final Register INTERRUPT_FLAG = Register.fixed(Registers.INTERRUPT_FLAG);

    private final Instruction in;
    private final Emitter ops;

    ControlSemantics(Instruction in, Emitter ops) {
        this.in = in;
        this.ops = ops;
    }

    void emit() {
        switch (in.opcode()) {
            case BR -> transfer(Operand.of(in.branchTarget(ops.pc())), Purpose.JUMP);
            case BSR -> transfer(Operand.of(in.branchTarget(ops.pc())), callOrJump());
            case JMP, JSR_COROUTINE -> transfer(registerTarget(), Purpose.JUMP);
            case JSR -> transfer(registerTarget(), callOrJump());
            case RET -> transfer(registerTarget(), Purpose.RETURN);
            case CALLSYS -> ops.raise(Kind.SYSTEM_CALL, 0, ZERO);
            case BPT, BUGCHK, GENTRAP, RPCC -> ops.raise(Kind.SOFTWARE_TRAP, in.word(), ZERO);
            case RDUNIQ -> Operands.setInteger(ops, Registers.V0, UNIQUE);
            case WRUNIQ -> ops.set(UNIQUE, Operands.integer(Registers.A0));
            case RC -> exchangeInterruptFlag(ZERO);
            case RS -> exchangeInterruptFlag(ONE);
            case IMB, CLRFEN, TRAPB, EXCB, MB, WMB, FETCH, FETCH_M, ECB, WH64, WH64EN -> {
                // Traps are precise, memory is ordered, changed code is flushed, and the kernel undoes clrfen.
            }
            default -> {
                Condition test = Condition.of(in, ops);
                ops.jumpIf(test.comparison(), test.left(), test.right(), in.branchTarget(ops.pc()), Delay.NONE);
            }
        }
    }

    private Purpose callOrJump() {
        return in.ra() == Registers.ZERO ? Purpose.JUMP : Purpose.CALL;
    }

    private Operand registerTarget() {
        Operand target = in.rb() == Registers.ZERO ? ZERO : ops.resolve(Register.fixed(in.rb()));
        return ops.and(target, Operand.of(-Isa.INSTRUCTION_SIZE));
    }

    private void transfer(Operand target, Purpose purpose) {
        Operands.setInteger(ops, in.ra(), Operand.of(ops.pc() + Isa.INSTRUCTION_SIZE));
        ops.jump(target, Delay.NONE, purpose);
    }

    private void exchangeInterruptFlag(Operand value) {
        Operands.setInteger(ops, in.ra(), INTERRUPT_FLAG);
        ops.set(INTERRUPT_FLAG, value);
    }
}
