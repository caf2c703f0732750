package dev.tdb.alpha.internal.fp;

import dev.tdb.alpha.internal.state.Registers;
import dev.tdb.sdt.api.Comparison;
import dev.tdb.sdt.api.Operand;
import dev.tdb.sdt.api.Register;
import dev.tdb.sdt.internal.isa.Helper;
import dev.tdb.sdt.internal.isa.Shortcut;

/** The helper of an instruction that obeys the FPCR; it takes Fa and Fb. No lambdas: integer division starts here. */
public final class IeeeHelpers {
    private IeeeHelpers() {}

    public static Helper of(String name, int word) {
        Arithmetic arithmetic = new Arithmetic(word);
        Helper helper = helper(name, arithmetic);
        return IeeeShortcut.exists(word) ? helper.withShortcut(arithmetic) : helper;
    }

    /** {@code cvtql}. */
    public static Helper toLongword(int word) {
        ToLongword conversion = new ToLongword(word);
        return helper("cvtql", conversion).withShortcut(conversion);
    }

    private static Helper helper(String name, Helper.Body body) {
        return Helper.of(name, body, Register.fixed(Registers.FPCR), Register.fixed(Registers.IEEE_CONTROL));
    }

    private record Arithmetic(int word) implements Helper.Body, Shortcut {
        @Override
        public long apply(Helper.Context cpu, long a, long b, long c) {
            return CheckedIeee.execute(cpu, a, b, word);
        }

        @Override
        public Operand emit(FloatOps ops, Operand a, Operand b, Operand c) {
            return new IeeeShortcut(ops, word).emit(a, b);
        }
    }

    private record ToLongword(int word) implements Helper.Body, Shortcut {
        @Override
        public long apply(Helper.Context cpu, long a, long b, long c) {
            return ExactIeee.toLongword(cpu, b, word);
        }

        @Override
        public Operand emit(FloatOps ops, Operand a, Operand b, Operand c) {
            ops.giveUpIf(Comparison.NE, ops.signExtend(b, Integer.SIZE), b);
            return LayoutOps.fromLongword(ops, b);
        }
    }
}
