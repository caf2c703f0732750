package dev.tdb.alpha.internal.isa;

import static dev.tdb.alpha.internal.isa.Operands.ZERO;

import dev.tdb.alpha.internal.fp.LayoutOps;
import dev.tdb.alpha.internal.state.Registers;
import dev.tdb.sdt.api.Comparison;
import dev.tdb.sdt.api.Label;
import dev.tdb.sdt.api.Operand;
import dev.tdb.sdt.api.Register;
import dev.tdb.sdt.internal.isa.Emitter;

/** The ops of a load, a store or an address computation. */
final class MemorySemantics {
    /** The alignment of the accesses that the kernel completes when they are unaligned. */
    private static final int FIXED_UP = 1;
    /** A lock covers an aligned block of 16 bytes. */
    private static final Operand LOCK_BLOCK = Operand.of(15);

    private static final Register LOCK = Register.fixed(Registers.LOCK);

    private final Instruction in;
    private final Emitter ops;

    MemorySemantics(Instruction in, Emitter ops) {
        this.in = in;
        this.ops = ops;
    }

    void emit() {
        Operand a = Operands.integer(in.ra());
        Operand fa = Operands.floating(in.ra());
        switch (in.opcode()) {
            case STB -> ops.store(address(), 1, a, 1);
            case STW -> ops.store(address(), 2, a, FIXED_UP);
            case STL -> ops.store(address(), 4, a, FIXED_UP);
            case STQ -> ops.store(address(), 8, a, FIXED_UP);
            case STQ_U -> ops.store(alignedAddress(), 8, a, 8);
            case STS -> ops.store(address(), 4, LayoutOps.narrow(ops, fa), FIXED_UP);
            case STT -> ops.store(address(), 8, fa, FIXED_UP);
            case STF -> ops.store(address(), 4, ops.call(VaxHelpers.STORE_F, fa), 4);
            case STG -> ops.store(address(), 8, ops.call(VaxHelpers.SWAP_WORDS, fa), 8);
            case LDL_L -> loadLocked(4);
            case LDQ_L -> loadLocked(8);
            case STL_C -> storeConditional(4);
            case STQ_C -> storeConditional(8);
            default -> load();
        }
    }

    /** A load of register 31 is a prefetch, and never faults. */
    private void load() {
        if (in.ra() == Registers.ZERO) {
            return;
        }
        if (in.opcode().form() == Form.FLOAT_MEMORY) {
            Operands.setFloating(ops, in.ra(), loaded());
        } else {
            Operands.setInteger(ops, in.ra(), loaded());
        }
    }

    private Operand loaded() {
        return switch (in.opcode()) {
            case LDA -> address();
            case LDAH -> ops.add(Operands.integer(in.rb()), Operand.of((long) in.displacement() << 16));
            case LDBU -> ops.load(address(), 1, false, 1);
            case LDWU -> ops.load(address(), 2, false, FIXED_UP);
            case LDL -> ops.load(address(), 4, true, FIXED_UP);
            case LDQ, LDT -> ops.load(address(), 8, false, FIXED_UP);
            case LDQ_U -> ops.load(alignedAddress(), 8, false, 8);
            case LDS -> LayoutOps.fromS(ops, ops.load(address(), 4, true, FIXED_UP));
            case LDF -> ops.call(VaxHelpers.LOAD_F, ops.load(address(), 4, true, 4));
            case LDG -> ops.call(VaxHelpers.SWAP_WORDS, ops.load(address(), 8, false, 8));
            default -> throw in.opcode().misplaced();
        };
    }

    private void loadLocked(int size) {
        Operand address = address();
        Operand value = ops.load(address, size, true, size);
        ops.set(LOCK, ops.or(address, LOCK_BLOCK));
        Operands.setInteger(ops, in.ra(), value);
    }

    /** Threads take turns, and the kernel drops the lock at each switch, so a lock still held proves no one stored. */
    private void storeConditional(int size) {
        Operand address = address();
        Operand held = ops.compare(Comparison.EQ, ops.or(address, LOCK_BLOCK), LOCK);
        Label done = ops.label();
        ops.branchIf(Comparison.EQ, held, ZERO, done);
        ops.store(address, size, Operands.integer(in.ra()), size);
        ops.bind(done);
        ops.set(LOCK, ZERO);
        Operands.setInteger(ops, in.ra(), held);
    }

    private Operand address() {
        return ops.add(Operands.integer(in.rb()), Operand.of(in.displacement()));
    }

    private Operand alignedAddress() {
        return ops.and(address(), Operand.of(-Long.BYTES));
    }
}
