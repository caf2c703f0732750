package dev.tdb.sparc.internal.semantics;

import static dev.tdb.sparc.internal.state.Registers.CEXC;
import static dev.tdb.sparc.internal.state.Registers.FSR;
import static dev.tdb.sparc.internal.state.Registers.GSR;

import dev.tdb.sdt.api.Operand;
import dev.tdb.sdt.internal.fp.Flags;
import dev.tdb.sdt.internal.isa.Emitter;
import dev.tdb.sparc.internal.decode.Argument;
import dev.tdb.sparc.internal.state.Fsr;
import dev.tdb.sparc.internal.state.Registers;
import dev.tdb.sparc.internal.state.Trap;

/** Reads and writes of the state registers, and the instructions that one in-order processor can ignore. */
final class StateUnit {
    private static final Operand HALF = Operand.of(32);

    private final Instruction instruction;
    private final Emitter ops;

    StateUnit(Instruction instruction) {
        this.instruction = instruction;
        this.ops = instruction.ops;
    }

    void translate() {
        switch (instruction.opcode) {
            case RDY -> instruction.writeResult(Registers.Y);
            case RDCCR -> instruction.writeResult(new ConditionCodes(ops).flags());
            case RDASI -> instruction.writeResult(Registers.ASI);
            case RDPC -> instruction.writeResult(Operand.of(instruction.ops.pc()));
            case RDFPRS -> instruction.writeResult(Operand.of(Fsr.FPRS));
            case RDGSR -> instruction.writeResult(ops.or(GSR, ops.shiftRight(FSR, HALF)));
            case RDTICK, RDSTICK -> instruction.raise(Trap.READ_TICK, Operand.of(instruction.number(Argument.RD)));
            case WRY -> ops.set(Registers.Y, written(32));
            case WRCCR -> new ConditionCodes(ops).recordFlags(written(8));
            case WRASI -> ops.set(Registers.ASI, written(8));
            case WRGSR -> {
                Operand value = written(64);
                ops.set(GSR, ops.and(value, Operand.of(Fsr.GSR_FIELDS)));
                overrideRounding(value);
            }
            case SIAM ->
                overrideRounding(ops.shiftLeft(instruction.read(Argument.MODE), Operand.of(Fsr.GSR_ROUNDING_SHIFT)));
            case LDFSR -> writeFsr(ops.load(instruction.sum(), 4, false, 4), 1);
            case LDXFSR, LDXEFSR -> writeFsr(ops.load(instruction.sum(), 8, false, 8), 4);
            case STFSR -> ops.store(instruction.sum(), 4, readFsr(ops, 1), 4);
            case STXFSR -> ops.store(instruction.sum(), 8, readFsr(ops, 4), 8);
            case RDPR, WRPR, SAVED, DONE -> instruction.raise(Trap.PRIVILEGED);
            default -> {
                // Barriers, hints and WRFPRS change nothing. Nor does FLUSH: a store to code flushes it at once.
            }
        }
    }

    private Operand written(int bits) {
        return ops.zeroExtend(ops.xor(instruction.read(Argument.R1), instruction.read(Argument.OP2)), bits);
    }

    private void overrideRounding(Operand gsr) {
        Operand override = ops.shiftLeft(ops.and(gsr, Operand.of(Fsr.GSR_ROUNDING)), HALF);
        ops.set(FSR, ops.or(ops.zeroExtend(FSR, 32), override));
    }

    private static Operand readFsr(Emitter ops, int fccCount) {
        Operand value = ops.or(ops.zeroExtend(FSR, 32), CEXC);
        for (int i = 0; i < fccCount; i++) {
            value = ops.or(value, ops.shiftLeft(Registers.fcc(i), Operand.of(Fsr.FCC_SHIFTS.get(i))));
        }
        return value;
    }

    private void writeFsr(Operand value, int fccCount) {
        Operand kept = ops.and(FSR, Operand.of(~Fsr.CONTROL_FIELDS));
        ops.set(FSR, ops.or(kept, ops.and(value, Operand.of(Fsr.CONTROL_FIELDS))));
        ops.set(CEXC, ops.and(value, Operand.of(Flags.IEEE)));
        for (int i = 0; i < fccCount; i++) {
            ops.set(Registers.fcc(i), ops.zeroExtend(ops.shiftRight(value, Operand.of(Fsr.FCC_SHIFTS.get(i))), 2));
        }
    }
}
