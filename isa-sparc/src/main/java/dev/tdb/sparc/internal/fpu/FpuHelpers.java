package dev.tdb.sparc.internal.fpu;

import dev.tdb.sdt.api.Operand;
import dev.tdb.sdt.internal.isa.Helper;
import dev.tdb.sdt.internal.isa.Shortcut;
import dev.tdb.sparc.internal.decode.Argument;
import dev.tdb.sparc.internal.decode.Opcode;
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

    private record Arithmetic(Opcode opcode) implements Helper.Body, Shortcut {
        @Override
        public long apply(Helper.Context fpu, long a, long b, long c) {
            return QuickFpu.apply(fpu, opcode, a, b, c);
        }

        @Override
        public Operand emit(FloatOps ops, Operand a, Operand b, Operand c) {
            return new FpuShortcut(ops).emit(opcode, a, b);
        }
    }
}
