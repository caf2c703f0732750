package dev.tdb.sparc.internal.semantics;

import static dev.tdb.sparc.internal.semantics.Instruction.ONE;
import static dev.tdb.sparc.internal.semantics.Instruction.ZERO;
import static dev.tdb.sparc.internal.state.Registers.GSR;

import dev.tdb.sdt.api.Operand;
import dev.tdb.sdt.internal.isa.Emitter;
import dev.tdb.sdt.internal.isa.Helper;
import dev.tdb.sparc.internal.decode.Argument;
import dev.tdb.sparc.internal.decode.Opcode;
import dev.tdb.sparc.internal.state.Ccr;
import dev.tdb.sparc.internal.vis.Addressing;
import dev.tdb.sparc.internal.vis.Partitioned;
import java.util.List;
import java.util.Locale;

/** The visual instruction set. Logic and alignment are ops, since memcpy uses them; work on lanes is a helper's. */
final class VisUnit {
    private static final Operand ALIGNMENT = Operand.of(7);

    private final Instruction instruction;
    private final Opcode opcode;
    private final Emitter ops;
    private final Operand a;
    private final Operand b;

    VisUnit(Instruction instruction) {
        this.instruction = instruction;
        opcode = instruction.opcode;
        ops = instruction.ops;
        List<Argument> arguments = opcode.arguments();
        a = arguments.size() > 1 ? instruction.read(0) : ZERO;
        b = arguments.size() > 2 ? instruction.read(1) : ZERO;
    }

    void translate() {
        switch (opcode) {
            case CMASK8, CMASK16, CMASK32 -> setMask(call(Addressing.body(opcode), instruction.read(0), ZERO, ZERO));
            default -> instruction.writeResult(result());
        }
    }

    private Operand result() {
        return switch (opcode) {
            case FZEROD, FZEROS -> ZERO;
            case FONED, FONES -> Operand.of(-1);
            case FSRC1D, FSRC1S, FSRC2D, FSRC2S -> a;
            case FNOT1D, FNOT1S, FNOT2D, FNOT2S -> ops.not(a);
            case FANDD, FANDS -> ops.and(a, b);
            case FORD, FORS -> ops.or(a, b);
            case FXORD, FXORS -> ops.xor(a, b);
            case FNANDD, FNANDS -> ops.not(ops.and(a, b));
            case FNORD, FNORS -> ops.not(ops.or(a, b));
            case FXNORD, FXNORS -> ops.not(ops.xor(a, b));
            case FANDNOT1D, FANDNOT1S -> ops.and(ops.not(a), b);
            case FANDNOT2D, FANDNOT2S -> ops.and(a, ops.not(b));
            case FORNOT1D, FORNOT1S -> ops.or(ops.not(a), b);
            case FORNOT2D, FORNOT2S -> ops.or(a, ops.not(b));
            case FPADD64, FPADD32S -> ops.add(a, b);
            case FPSUB64, FPSUB32S -> ops.sub(a, b);
            case FALIGNDATA -> alignData();
            case ALIGNADDR, ALIGNADDRL -> alignAddress();
            case BMASK -> {
                Operand sum = ops.add(a, b);
                setMask(sum);
                yield sum;
            }
            case EDGE8CC, EDGE8LCC, EDGE16CC, EDGE16LCC, EDGE32CC, EDGE32LCC -> {
                Operand mask = addressing();
                new ConditionCodes(ops).record(Ccr.DIFFERENCE, a, b);
                yield mask;
            }
            case EDGE8N, EDGE8LN, EDGE16N, EDGE16LN, EDGE32N, EDGE32LN, ARRAY8, ARRAY16, ARRAY32 -> addressing();
            case PDIST -> ops.add(instruction.read(Argument.DD), partitioned());
            default -> partitioned();
        };
    }

    private Operand alignAddress() {
        Operand sum = ops.add(a, b);
        Operand offset = ops.and(opcode == Opcode.ALIGNADDRL ? ops.sub(ZERO, sum) : sum, ALIGNMENT);
        ops.set(GSR, ops.or(ops.and(GSR, ops.not(ALIGNMENT)), offset));
        return ops.and(sum, ops.not(ALIGNMENT));
    }

    /** Shift counts are taken modulo 64, which leaves just the align field, and makes ~n the same as 63 - n. */
    private Operand alignData() {
        Operand bits = ops.shiftLeft(GSR, Operand.of(3));
        return ops.or(ops.shiftLeft(a, bits), ops.shiftRight(ops.shiftRight(b, ONE), ops.not(bits)));
    }

    private void setMask(Operand mask) {
        ops.set(GSR, ops.or(ops.zeroExtend(GSR, 32), ops.shiftLeft(mask, Operand.of(32))));
    }

    private Operand addressing() {
        return call(Addressing.body(opcode), a, b, Operand.of(instruction.model.address(-1)));
    }

    private Operand partitioned() {
        return call(Partitioned.body(opcode), a, b, GSR);
    }

    private Operand call(Helper.Body body, Operand x, Operand y, Operand z) {
        return ops.call(Helper.of(opcode.name().toLowerCase(Locale.ROOT), body), x, y, z);
    }
}
