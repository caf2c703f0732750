package dev.tdb.sdt.internal.decode;

import static dev.tdb.sdt.internal.isa.RegisterFile.ZERO;

import dev.tdb.sdt.api.Comparison;
import dev.tdb.sdt.api.InstructionClass;
import dev.tdb.sdt.api.Operand;
import dev.tdb.sdt.api.Register;
import dev.tdb.sdt.internal.isa.Emitter;
import dev.tdb.sdt.internal.isa.Helper;
import dev.tdb.sdt.internal.isa.RegisterFile;
import dev.tdb.sdt.internal.memory.GuestFault;
import dev.tdb.sdt.internal.op.KnownValues;
import dev.tdb.sdt.internal.op.Op;
import dev.tdb.sdt.internal.op.OpBuilder;
import dev.tdb.sdt.internal.op.Opcode;
import dev.tdb.sdt.internal.op.Raise;
import dev.tdb.sdt.internal.op.Width;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Takes what an ISA emits for one instruction. */
final class InstructionEmitter extends OpBuilder implements Emitter {
    private final long pc;
    private final long addressMask;
    private final boolean strictAlignment;
    private @Nullable Transfer transfer;
    private int classes;
    private boolean usedPc;

    InstructionEmitter(long pc, KnownValues known, long addressMask, boolean strictAlignment) {
        super(known);
        this.pc = pc;
        this.addressMask = addressMask;
        this.strictAlignment = strictAlignment;
    }

    Instruction build() {
        Op test = transfer == null ? null : transfer.test();
        Op[] body = test == null ? finish(ZERO, ZERO) : finish(test.a(), test.b());
        return new Instruction(List.of(), List.of(), Arrays.asList(body), transfer, isReachable(), classes);
    }

    boolean usedPc() {
        return usedPc;
    }

    @Override
    public long pc() {
        usedPc = true;
        return pc;
    }

    @Override
    public Operand resolve(Register register) {
        Sum sum = sum(register);
        return sum.isConstant() ? Operand.of(sum.constant()) : register;
    }

    @Override
    public Operand load(Operand address, int size, boolean signed, int alignment) {
        note(InstructionClass.LOAD);
        Sum sum = sum(address);
        return define(Opcode.LOAD, sum.slot(), new Sum(ZERO, sum.constant()), width(size, signed, alignment));
    }

    @Override
    public void store(Operand address, int size, Operand value, int alignment) {
        note(InstructionClass.STORE);
        Sum sum = sum(address);
        emit(new Op(Opcode.STORE, 0, sum.slot(), slot(value), sum.constant(), width(size, false, alignment)));
    }

    private Width width(int size, boolean signed, int alignment) {
        return new Width(size, signed, strictAlignment ? size : alignment);
    }

    @Override
    public Operand call(Helper helper, Operand... arguments) {
        return callHelper(helper, arguments);
    }

    @Override
    public void raise(GuestFault.Kind kind, int code, Operand address) {
        if (kind == GuestFault.Kind.SYSTEM_CALL && isReachable()) {
            note(InstructionClass.SYSTEM_CALL);
        }
        Sum sum = sum(address);
        emit(new Op(Opcode.RAISE, 0, ZERO, sum.slot(), sum.constant(), new Raise(kind, code)));
    }

    @Override
    public void jump(Operand target, Delay delay, Purpose purpose) {
        note(
                purpose == Purpose.JUMP
                        ? InstructionClass.JUMP
                        : purpose == Purpose.CALL ? InstructionClass.CALL : InstructionClass.RETURN);
        Sum sum = sum(zeroExtend(target, Long.bitCount(addressMask)));
        if (!sum.isConstant()) {
            note(InstructionClass.INDIRECT);
            move(RegisterFile.TARGET, sum);
        }
        transfer = new Transfer(null, true, sum.isConstant() ? sum.constant() : Location.COMPUTED, delay, purpose);
    }

    @Override
    public void jumpIf(Comparison comparison, Operand a, Operand b, long target, Delay delay) {
        note(InstructionClass.BRANCH);
        Sum left = sum(a);
        Sum right = sum(b);
        Op test = left.isConstant() && right.isConstant()
                ? null
                : new Op(Opcode.BRANCH, 0, slot(a), right.slot(), right.constant(), comparison);
        boolean taken = test == null && comparison.test(left.constant(), right.constant());
        transfer = new Transfer(test, taken, target & addressMask, delay, Purpose.JUMP);
    }

    private void note(InstructionClass instructionClass) {
        classes |= Instruction.bit(instructionClass);
    }
}
