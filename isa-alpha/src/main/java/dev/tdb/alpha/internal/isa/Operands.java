package dev.tdb.alpha.internal.isa;

import dev.tdb.alpha.internal.state.Registers;
import dev.tdb.sdt.api.Operand;
import dev.tdb.sdt.api.Ops;
import dev.tdb.sdt.api.Register;

/** Reads and writes the guest's registers by number, hiding register 31 of each bank. */
final class Operands {
    static final Operand ZERO = Operand.of(0);
    static final Operand ONE = Operand.of(1);
    static final Operand SIGN = Operand.of(Long.MIN_VALUE);

    private Operands() {}

    static Operand integer(int number) {
        return number == Registers.ZERO ? ZERO : Register.fixed(number);
    }

    static Operand floating(int number) {
        return number == Registers.ZERO ? ZERO : Register.fixed(Registers.F0 + number);
    }

    /** The second operand of an operate instruction. */
    static Operand registerOrLiteral(Instruction in) {
        return in.hasLiteral() ? Operand.of(in.literal()) : integer(in.rb());
    }

    static void setInteger(Ops ops, int number, Operand value) {
        set(ops, integer(number), value);
    }

    static void setFloating(Ops ops, int number, Operand value) {
        set(ops, floating(number), value);
    }

    private static void set(Ops ops, Operand target, Operand value) {
        if (target instanceof Register register && !register.equals(value)) {
            ops.set(register, value);
        }
    }
}
