package dev.tdb.sparc.internal.semantics;

import static dev.tdb.sparc.internal.semantics.Instruction.ZERO;

import dev.tdb.sdt.api.Comparison;
import dev.tdb.sdt.api.Constant;
import dev.tdb.sdt.api.Label;
import dev.tdb.sdt.api.Operand;
import dev.tdb.sdt.api.Register;
import dev.tdb.sdt.internal.isa.Emitter;
import dev.tdb.sparc.internal.asi.Access;
import dev.tdb.sparc.internal.asi.Asi;
import dev.tdb.sparc.internal.asi.VisTransfer;
import dev.tdb.sparc.internal.decode.Argument;
import dev.tdb.sparc.internal.decode.Fields;
import dev.tdb.sparc.internal.state.Registers;

/** Loads, stores and atomics. One without an ASI is one with the primary ASI, whose tests all fold away. */
final class MemoryUnit {
    private static final Operand HALF = Operand.of(32);

    private final Instruction instruction;
    private final Emitter ops;
    private final Operand address;
    private final Operand asi;

    MemoryUnit(Instruction instruction) {
        this.instruction = instruction;
        ops = instruction.ops;
        boolean pointer = instruction.opcode.arguments().contains(Argument.POINTER);
        address = pointer ? instruction.read(Argument.R1) : instruction.sum();
        if (instruction.opcode.arguments().contains(Argument.ADDRESS)) {
            asi = Operand.of(Asi.PRIMARY);
        } else if (Fields.hasImmediate(instruction.word)) {
            asi = ops.resolve(Registers.ASI);
        } else {
            asi = Operand.of(Fields.asi(instruction.word));
        }
    }

    void translate() {
        switch (instruction.opcode) {
            case LDUB, LDUBA -> loadRegister(1, false);
            case LDSB, LDSBA -> loadRegister(1, true);
            case LDUH, LDUHA -> loadRegister(2, false);
            case LDSH, LDSHA -> loadRegister(2, true);
            case LDUW, LDUWA, LDF, LDFA -> loadRegister(4, false);
            case LDSW, LDSWA -> loadRegister(4, true);
            case LDX, LDXA -> loadRegister(8, false);
            case STB, STBA -> storeRegister(1);
            case STH, STHA -> storeRegister(2);
            case STW, STWA, STF, STFA -> storeRegister(4);
            case STX, STXA -> storeRegister(8);
            case LDD, LDDA -> loadPairOrTwin();
            case STD, STDA -> storePair();
            case LDDF, LDDFA -> transferDouble(false);
            case STDF, STDFA -> transferDouble(true);
            case LDQF, LDQFA -> loadQuad();
            case STQF, STQFA -> storeQuad();
            case LDSTUB, LDSTUBA -> exchange(1, Operand.of(0xff));
            case SWAP, SWAPA -> exchange(4, instruction.read(Argument.RD));
            case CASA -> compareAndSwap(4);
            case CASXA -> compareAndSwap(8);
            default -> throw new IllegalArgumentException(instruction.opcode.name());
        }
    }

    private void loadRegister(int size, boolean signed) {
        require(Access.LOAD);
        boolean direct = isLittle().isNever();
        Operand value = ordered(ops.load(address, size, signed && direct, size), size);
        instruction.writeResult(signed && !direct ? ops.signExtend(value, size * Byte.SIZE) : value);
    }

    private void storeRegister(int size) {
        require(Access.STORE);
        ops.store(address, size, ordered(instruction.read(0), size), size);
    }

    /** Emits the ops for when a test holds and for when it does not, unless it is known already. */
    private void either(Test test, Runnable ifTrue, Runnable ifFalse) {
        if (test.isNever() || test.negate().isNever()) {
            (test.isNever() ? ifFalse : ifTrue).run();
            return;
        }
        Label otherwise = test.skipUnless(ops);
        Label end = ops.label();
        ifTrue.run();
        ops.branch(end);
        ops.bind(otherwise);
        ifFalse.run();
        ops.bind(end);
    }

    private void loadPairOrTwin() {
        Test twin = matches(Asi.STORE_MASK, Asi.TWIN);
        if (twin.isNever()) {
            loadPair(false);
        } else {
            either(twin, () -> loadPair(true), () -> loadPair(false));
        }
    }

    private void transferDouble(boolean store) {
        Test ordinary = matches(store ? Asi.STORE_MASK : Asi.LOAD_MASK, Asi.PRIMARY);
        if (ordinary.negate().isNever()) {
            transferOneDouble(store);
            return;
        }
        Test block = instruction.number(Argument.DD) % 16 == 0 ? matches(0xff, Asi.BLOCK) : Test.constant(false);
        either(block, () -> transferBlock(store), () -> transferByHelper(store));
    }

    private void transferOneDouble(boolean store) {
        if (store) {
            ops.store(address, 8, ordered(instruction.read(Argument.DD), 8), 4);
        } else {
            instruction.writeResult(ordered(ops.load(address, 8, false, 4), 8));
        }
    }

    /** The form that memcpy and memset use. A helper would take them out of compiled code for every block. */
    private void transferBlock(boolean store) {
        instruction.requireAligned(cutAddress(), Asi.BLOCK_BYTES);
        int first = instruction.number(Argument.DD);
        Operand[] loaded = new Operand[Asi.BLOCK_BYTES / Long.BYTES];
        for (int i = 0; i < loaded.length; i++) {
            Operand at = ops.add(address, Operand.of(8L * i));
            if (store) {
                ops.store(at, 8, Registers.floating(first + 2 * i), 8);
            } else {
                loaded[i] = ops.load(at, 8, false, 8);
            }
        }
        for (int i = 0; i < loaded.length && !store; i++) {
            ops.set(Registers.floating(first + 2 * i), loaded[i]);
        }
    }

    private void transferByHelper(boolean store) {
        Operand rs2 = Fields.hasImmediate(instruction.word) ? ZERO : instruction.read(Argument.R2);
        Operand request = ops.or(asi, Operand.of(VisTransfer.request(instruction.word, store)));
        ops.call(VisTransfer.HELPER, cutAddress(), request, rs2);
    }

    /** Loads an even and an odd register: a word each, or with a twin ASI a doubleword each. */
    private void loadPair(boolean twin) {
        Operand even;
        Operand odd;
        if (twin) {
            instruction.requireAligned(cutAddress(), 16);
            even = ordered(ops.load(address, 8, false, 8), 8);
            odd = ordered(ops.load(second(), 8, false, 8), 8);
        } else {
            require(Access.LOAD);
            Operand both = ops.load(address, 8, false, 8);
            even = ordered(ops.shiftRight(both, HALF), 4);
            odd = ordered(ops.zeroExtend(both, 32), 4);
        }
        int number = instruction.number(Argument.RD);
        instruction.writeInteger(number, even);
        instruction.writeInteger(number + 1, odd);
    }

    private void storePair() {
        require(Access.STORE);
        int number = instruction.number(Argument.RD);
        Operand even = ordered(instruction.readInteger(number), 4);
        Operand odd = ordered(instruction.readInteger(number + 1), 4);
        ops.store(address, 8, ops.or(ops.shiftLeft(even, HALF), ops.zeroExtend(odd, 32)), 8);
    }

    private void loadQuad() {
        require(Access.LOAD);
        Operand first = ordered(ops.load(address, 8, false, 4), 8);
        Operand second = ordered(ops.load(second(), 8, false, 4), 8);
        instruction.writeResult(ifLittle(second, first));
        ops.set(instruction.lowerHalf(Argument.QD), ifLittle(first, second));
    }

    private void storeQuad() {
        require(Access.STORE);
        Operand upper = ordered(instruction.read(Argument.QD), 8);
        Operand lower = ordered(instruction.lowerHalf(Argument.QD), 8);
        ops.store(address, 8, ifLittle(lower, upper), 4);
        ops.store(second(), 8, ifLittle(upper, lower), 4);
    }

    private void exchange(int size, Operand value) {
        require(Access.ATOMIC);
        Operand old = ordered(ops.load(address, size, false, size), size);
        ops.store(address, size, ordered(value, size), size);
        instruction.writeResult(old);
    }

    /** It stores even when the comparison fails, since it needs the right to write either way. */
    private void compareAndSwap(int size) {
        require(Access.ATOMIC);
        Operand old = ordered(ops.load(address, size, false, size), size);
        Operand expected = ops.zeroExtend(instruction.read(Argument.R2), size * Byte.SIZE);
        Operand stored = select(new Test(Comparison.EQ, old, expected), instruction.read(Argument.RD), old);
        ops.store(address, size, ordered(stored, size), size);
        instruction.writeResult(old);
    }

    private void require(Access access) {
        if (!(asi instanceof Constant known && access.allows(known.value()))) {
            ops.call(access.check(), asi, cutAddress());
        }
    }

    /** The address for a helper. Loads and stores cut theirs to the width of a pointer by themselves. */
    private Operand cutAddress() {
        return ops.and(address, Operand.of(instruction.model.address(-1)));
    }

    private Operand second() {
        return ops.add(address, Operand.of(8));
    }

    private Test matches(int mask, int value) {
        return new Test(Comparison.EQ, ops.and(asi, Operand.of(mask)), Operand.of(value));
    }

    private Test isLittle() {
        return asi instanceof Constant known
                ? Test.constant((known.value() & Asi.LITTLE) != 0)
                : matches(Asi.LITTLE, Asi.LITTLE);
    }

    /** The low {@code size} bytes of a value in the ASI's order. */
    private Operand ordered(Operand value, int size) {
        Test little = isLittle();
        if (size == 1 || little.isNever()) {
            return value;
        }
        return select(little, ops.shiftRight(ops.reverseBytes(value), Operand.of(64 - size * 8L)), value);
    }

    private Operand ifLittle(Operand little, Operand big) {
        return select(isLittle(), little, big);
    }

    private Operand select(Test test, Operand ifTrue, Operand ifFalse) {
        if (test.isNever() || test.negate().isNever()) {
            return test.isNever() ? ifFalse : ifTrue;
        }
        Register chosen = ops.temporary();
        ops.set(chosen, ifFalse);
        ops.setIf(test.comparison(), test.a(), test.b(), chosen, ifTrue);
        return chosen;
    }
}
