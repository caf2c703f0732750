package dev.tdb.sparc.internal.semantics;

import dev.tdb.sdt.api.Comparison;
import dev.tdb.sdt.api.Constant;
import dev.tdb.sdt.api.Label;
import dev.tdb.sdt.api.Operand;
import dev.tdb.sdt.api.Register;
import dev.tdb.sdt.internal.isa.Emitter;
import dev.tdb.sdt.internal.memory.GuestFault;
import dev.tdb.sparc.internal.decode.Argument;
import dev.tdb.sparc.internal.decode.Fields;
import dev.tdb.sparc.internal.decode.Opcode;
import dev.tdb.sparc.internal.state.Model;
import dev.tdb.sparc.internal.state.Registers;
import dev.tdb.sparc.internal.state.Trap;

/** One instruction being translated. It reads and writes arguments, and hides %g0 and the halves of doubles. */
public final class Instruction {
    static final Constant ZERO = Operand.of(0);
    static final Constant ONE = Operand.of(1);

    final Model model;
    final Opcode opcode;
    final int word;
    final Emitter ops;

    private Instruction(Model model, Opcode opcode, int word, Emitter ops) {
        this.model = model;
        this.opcode = opcode;
        this.word = word;
        this.ops = ops;
    }

    public static void translate(Model model, int word, Emitter ops) {
        Opcode opcode = Opcode.of(word);
        if (opcode == null) {
            raise(ops, Trap.ILLEGAL_INSTRUCTION, ZERO);
            return;
        }
        Instruction instruction = new Instruction(model, opcode, word, ops);
        switch (opcode.unit()) {
            case CONTROL -> new ControlUnit(instruction).translate();
            case WINDOW -> new WindowUnit(instruction).translate();
            case INTEGER -> new IntegerUnit(instruction).translate();
            case MOVE -> new MoveUnit(instruction).translate();
            case STATE -> new StateUnit(instruction).translate();
            case MEMORY -> new MemoryUnit(instruction).translate();
            case FLOAT -> new FloatUnit(instruction).translate();
            case VIS -> new VisUnit(instruction).translate();
        }
    }

    static boolean is(Operand operand, long value) {
        return operand instanceof Constant constant && constant.value() == value;
    }

    int number(Argument register) {
        return register.register(word);
    }

    /** The value of an argument. That of a single may have anything above its 32 bits; that of a quad is its top. */
    Operand read(Argument argument) {
        int number = number(argument);
        return switch (argument.kind()) {
            case INTEGER -> readInteger(number);
            case SINGLE -> ops.shiftRight(Registers.floating(number), Operand.of(Registers.shiftOfSingle(number)));
            case DOUBLE, QUAD -> Registers.floating(number);
            case REGISTER_OR_IMMEDIATE ->
                Fields.hasImmediate(word) ? Operand.of(argument.immediate(word)) : readInteger(number);
            case OTHER -> Operand.of(argument.immediate(word));
        };
    }

    /** The value of the argument at an index of the decode table's row. */
    Operand read(int index) {
        return read(opcode.arguments().get(index));
    }

    Operand readInteger(int number) {
        return number == 0 ? ZERO : ops.resolve(Registers.integer(number));
    }

    /** The register with the lower half of a quad. */
    Register lowerHalf(Argument quad) {
        return Registers.floating(number(quad) + 2);
    }

    /** rs1 + op2. */
    Operand sum() {
        return ops.add(read(Argument.R1), read(Argument.OP2));
    }

    void write(Argument argument, Operand value) {
        int number = number(argument);
        switch (argument.kind()) {
            case INTEGER -> writeInteger(number, value);
            case SINGLE -> writeSingle(number, value);
            default -> ops.set(Registers.floating(number), value);
        }
    }

    /** Writes the last argument. */
    void writeResult(Operand value) {
        write(opcode.last(), value);
    }

    void writeInteger(int number, Operand value) {
        if (number != 0) {
            ops.set(Registers.integer(number), value);
        }
    }

    void raise(Trap trap) {
        raise(trap, ZERO);
    }

    void raise(Trap trap, Operand detail) {
        raise(ops, trap, detail);
    }

    void raiseIf(Comparison comparison, Operand a, Operand b, Trap trap) {
        raiseIf(new Test(comparison, a, b), trap.kind(), trap.ordinal(), ZERO);
    }

    void requireAligned(Operand address, int alignment) {
        Test misaligned = new Test(Comparison.NE, ops.and(address, Operand.of(alignment - 1)), ZERO);
        raiseIf(misaligned, GuestFault.Kind.MISALIGNED, 0, address);
    }

    void raiseIf(Test test, GuestFault.Kind kind, int code, Operand detail) {
        if (!test.isNever()) {
            Label passed = test.skipUnless(ops);
            ops.raise(kind, code, detail);
            ops.bind(passed);
        }
    }

    private void writeSingle(int number, Operand value) {
        Register pair = Registers.floating(number);
        int shift = Registers.shiftOfSingle(number);
        Operand placed = shift == 0 ? ops.zeroExtend(value, 32) : ops.shiftLeft(value, Operand.of(shift));
        ops.set(pair, ops.or(ops.and(pair, Operand.of(~(0xffffffffL << shift))), placed));
    }

    private static void raise(Emitter ops, Trap trap, Operand detail) {
        ops.raise(trap.kind(), trap.ordinal(), detail);
    }
}
