package dev.tdb.sparc.internal.fpu;

import dev.tdb.sdt.api.Operand;
import dev.tdb.sdt.internal.fp.Flags;
import dev.tdb.sdt.internal.fp.HostFloat;
import dev.tdb.sdt.internal.isa.Helper;
import dev.tdb.sdt.internal.isa.Shortcut;
import dev.tdb.sparc.internal.decode.Argument;
import dev.tdb.sparc.internal.decode.Opcode;
import dev.tdb.sparc.internal.state.Fsr;
import dev.tdb.sparc.internal.state.Registers;
import java.util.Locale;

/** The helper of each floating-point instruction. It takes and returns encoded values; a comparison returns the fcc. */
public final class FpuHelpers {
    private FpuHelpers() {}

    public static Helper of(Opcode opcode) {
        String name = opcode.name().toLowerCase(Locale.ROOT);
        Arithmetic arithmetic = new Arithmetic(opcode);
        for (Argument argument : opcode.arguments()) {
            if (argument.kind() == Argument.Kind.QUAD) {
                return Helper.unrestricted(name, arithmetic);
            }
        }
        Helper helper = Helper.of(name, arithmetic, Registers.FSR, Registers.CEXC);
        return FpuShortcut.exists(opcode) ? helper.withShortcut(arithmetic) : helper;
    }

    /** The body notes what the instruction meets, and code compiled later is made for that. The guest cannot tell. */
    private static final class Arithmetic implements Helper.Body, Shortcut {
        private final Opcode opcode;
        private final boolean givesSingle;
        private boolean thorough;

        Arithmetic(Opcode opcode) {
            this.opcode = opcode;
            givesSingle = opcode.last() == Argument.SD;
        }

        @Override
        public long apply(Helper.Context fpu, long a, long b, long c) {
            long result = QuickFpu.apply(fpu, opcode, a, b, c);
            thorough = thorough
                    || !Fsr.roundsToNearest(fpu)
                    || (fpu.get(Fsr.CURRENT) & Flags.UNDERFLOW) != 0
                    || (givesSingle ? HostFloat.isSmallSingle((int) result) : isSmall(a, result));
            return result;
        }

        @Override
        public Operand emit(FloatOps ops, Operand a, Operand b, Operand c) {
            return new FpuShortcut(ops, thorough).emit(opcode, a, b);
        }

        private boolean isSmall(long a, long result) {
            return (opcode == Opcode.FMULD && HostFloat.isSmallDouble(result))
                    || (opcode == Opcode.FDIVD && (HostFloat.isSmallDouble(result) || HostFloat.isSmallDouble(a)));
        }
    }
}
