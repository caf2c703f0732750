package dev.tdb.alpha.internal.fp;

import dev.tdb.alpha.internal.fp.IeeeShortcut.Outlook;
import dev.tdb.alpha.internal.state.Fpcr;
import dev.tdb.alpha.internal.state.Registers;
import dev.tdb.sdt.api.Comparison;
import dev.tdb.sdt.api.Operand;
import dev.tdb.sdt.api.Register;
import dev.tdb.sdt.internal.fp.HostFloat;
import dev.tdb.sdt.internal.fp.Rounding;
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

    /** The body notes what the instruction meets, and code compiled later is made for that. The guest cannot tell. */
    private static final class Arithmetic implements Helper.Body, Shortcut {
        private final int word;
        private boolean thorough;
        private boolean settled;

        Arithmetic(int word) {
            this.word = word;
        }

        @Override
        public long apply(Helper.Context cpu, long a, long b, long c) {
            long result = CheckedIeee.execute(cpu, a, b, word);
            long fpcr = cpu.get(Registers.FPCR);
            settled = (fpcr & Fpcr.INEXACT) != 0;
            thorough = thorough || FloatWord.rounding(word, fpcr) != Rounding.NEAREST_EVEN || isSmall(result, fpcr);
            return result;
        }

        @Override
        public Operand emit(FloatOps ops, Operand a, Operand b, Operand c) {
            Outlook outlook = thorough ? Outlook.THOROUGH : settled ? Outlook.SETTLED : Outlook.UNSETTLED;
            return new IeeeShortcut(ops, word, outlook).emit(a, b);
        }

        /** Whether the other outlooks give up near zero. With doubles they do so only until one has underflowed. */
        private boolean isSmall(long result, long fpcr) {
            int operation = FloatWord.operation(word);
            boolean scales = operation == FloatWord.MULTIPLY || operation == FloatWord.DIVIDE;
            boolean underflowed = (fpcr & Fpcr.UNDERFLOW) != 0;
            if (FloatWord.givesNarrow(word)) {
                return HostFloat.isSmallSingle(Layouts.narrow(result)) || (scales && underflowed && result << 1 == 0);
            }
            return scales && !underflowed && HostFloat.isSmallDouble(result);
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
