package dev.tdb.alpha.internal.isa;

import static dev.tdb.alpha.internal.isa.Operands.SIGN;

import dev.tdb.alpha.internal.fp.IeeeHelpers;
import dev.tdb.alpha.internal.fp.LayoutOps;
import dev.tdb.alpha.internal.state.Fpcr;
import dev.tdb.alpha.internal.state.Registers;
import dev.tdb.sdt.api.Operand;
import dev.tdb.sdt.api.Register;
import dev.tdb.sdt.internal.isa.Emitter;
import java.util.Locale;

/** The ops of a floating-point operate instruction. Moves are plain ops, and arithmetic is a helper. */
final class FloatSemantics {
    private static final Operand SIGN_AND_EXPONENT = Operand.of(0xfffL << 52);
    private static final Register FPCR = Register.fixed(Registers.FPCR);

    private final Instruction in;
    private final Emitter ops;
    private final Operand a;
    private final Operand b;

    FloatSemantics(Instruction in, Emitter ops) {
        this.in = in;
        this.ops = ops;
        a = in.opcode().form() == Form.INTEGER_TO_FLOAT ? Operands.integer(in.ra()) : Operands.floating(in.ra());
        b = Operands.floating(in.rb());
    }

    void emit() {
        if (in.opcode() == Opcode.MT_FPCR) {
            ops.set(FPCR, ops.and(a, Operand.of(Fpcr.IMPLEMENTED)));
        } else if (in.opcode() == Opcode.MF_FPCR) {
            Operands.setFloating(ops, in.ra(), FPCR);
        } else if (in.rc() != Registers.ZERO) {
            writeRc();
        }
    }

    private void writeRc() {
        switch (in.opcode()) {
            case FTOIT -> Operands.setInteger(ops, in.rc(), a);
            case FTOIS -> Operands.setInteger(ops, in.rc(), LayoutOps.narrow(ops, a));
            case FCMOVEQ, FCMOVNE, FCMOVLT, FCMOVGE, FCMOVLE, FCMOVGT -> {
                Condition test = Condition.of(in, ops);
                ops.setIf(test.comparison(), test.left(), test.right(), Register.fixed(Registers.F0 + in.rc()), b);
            }
            default -> Operands.setFloating(ops, in.rc(), result());
        }
    }

    private Operand result() {
        return switch (in.opcode()) {
            case CPYS -> a.equals(b) ? b : merge(a, SIGN);
            case CPYSN -> a.equals(b) ? ops.xor(b, SIGN) : merge(ops.not(a), SIGN);
            case CPYSE -> merge(a, SIGN_AND_EXPONENT);
            case ITOFT -> a;
            case ITOFS -> LayoutOps.fromS(ops, ops.signExtend(a, Integer.SIZE));
            case ITOFF -> ops.call(VaxHelpers.FROM_F, a);
            case CVTLQ -> LayoutOps.narrow(ops, b);
            case CVTQL -> ops.call(IeeeHelpers.toLongword(in.word()), a, b);
            case ADDF, SUBF, MULF, DIVF, SQRTF, ADDG, SUBG, MULG, DIVG, SQRTG, CMPGEQ, CMPGLT, CMPGLE -> vax();
            case CVTDG, CVTGF, CVTGD, CVTGQ, CVTQF, CVTQG -> vax();
            default -> ops.call(IeeeHelpers.of(in.opcode().name().toLowerCase(Locale.ROOT), in.word()), a, b);
        };
    }

    private Operand vax() {
        return ops.call(VaxHelpers.ARITHMETIC, a, b, Operand.of(in.word()));
    }

    /** Fb, with the bits under a mask taken from another value. */
    private Operand merge(Operand donor, Operand mask) {
        return ops.or(ops.and(donor, mask), ops.and(b, ops.not(mask)));
    }
}
