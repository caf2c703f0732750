package dev.tdb.sparc.internal.semantics;

import dev.tdb.sdt.api.Operand;
import dev.tdb.sparc.internal.decode.Argument;
import dev.tdb.sparc.internal.decode.Opcode;
import dev.tdb.sparc.internal.fpu.FpuHelpers;
import dev.tdb.sparc.internal.state.Registers;

/** Floating-point arithmetic: a helper call each. A quad is too wide for an argument, so its index is passed. */
final class FloatUnit {
    private final Instruction instruction;

    FloatUnit(Instruction instruction) {
        this.instruction = instruction;
    }

    void translate() {
        Opcode opcode = instruction.opcode;
        boolean compares = opcode.arguments().get(0) == Argument.FCC;
        Operand[] values = {Instruction.ZERO, Instruction.ZERO, Instruction.ZERO};
        int count = 0;
        for (Argument argument : opcode.arguments()) {
            if (argument.kind() == Argument.Kind.QUAD) {
                int index = Registers.floating(instruction.number(argument)).index();
                values[argument == Argument.QD ? 2 : count++] = Operand.of(index);
            } else if (compares ? argument != Argument.FCC : argument != opcode.last()) {
                values[count++] = instruction.read(argument);
            }
        }
        Operand[] arguments = Instruction.is(values[2], 0) ? new Operand[] {values[0], values[1]} : values;
        Operand result = instruction.ops.call(FpuHelpers.of(opcode), arguments);
        if (compares) {
            instruction.ops.set(Registers.fcc((int) Argument.FCC.immediate(instruction.word)), result);
        } else if (opcode.last() != Argument.QD) {
            instruction.writeResult(result);
        }
    }
}
