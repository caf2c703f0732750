package dev.tdb.alpha.internal.isa;

import static dev.tdb.alpha.internal.isa.Operands.SIGN;

import dev.tdb.alpha.internal.state.Fpcr;
import dev.tdb.alpha.internal.state.Registers;
import dev.tdb.sdt.api.Operand;
import dev.tdb.sdt.api.Register;
import dev.tdb.sdt.internal.isa.Emitter;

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
            case FTOIS -> Operands.setInteger(ops, in.rc(), ops.call(LayoutHelpers.NARROW, a));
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
            case ITOFS -> ops.call(LayoutHelpers.FROM_S, a);
            case ITOFF -> ops.call(LayoutHelpers.FROM_F, a);
            case CVTLQ -> ops.call(LayoutHelpers.NARROW, b);
            default -> ops.call(ArithmeticHelpers.of(in), a, b, Operand.of(in.word()));
        };
    }

    /** Fb, with the bits under a mask taken from another value. */
    private Operand merge(Operand donor, Operand mask) {
        return ops.or(ops.and(donor, mask), ops.and(b, ops.not(mask)));
    }
}
