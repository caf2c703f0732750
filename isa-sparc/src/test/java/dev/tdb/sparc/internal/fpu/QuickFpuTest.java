package dev.tdb.sparc.internal.fpu;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tdb.sdt.internal.isa.CpuState;
import dev.tdb.sdt.internal.isa.Helper;
import dev.tdb.sdt.internal.memory.GuestFault;
import dev.tdb.sdt.internal.memory.GuestMemory;
import dev.tdb.sparc.internal.decode.Argument;
import dev.tdb.sparc.internal.decode.Opcode;
import dev.tdb.sparc.internal.decode.Unit;
import dev.tdb.sparc.internal.state.Fsr;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class QuickFpuTest {
    private static final int ROUNDS = Integer.getInteger("tdb.rounds", 3000);

    private final Random random = new Random(1);
    private final Fpu fpu = new Fpu(new CpuState());

    private record Fpu(CpuState state) implements Helper.Context {
        @Override
        public long get(int index) {
            return state.get(index);
        }

        @Override
        public void set(int index, long value) {
            state.set(index, value);
        }

        @Override
        public GuestMemory memory() {
            throw new UnsupportedOperationException();
        }
    }

    static List<Opcode> operations() {
        return Opcode.TABLE.rows().stream()
                .filter(opcode -> opcode.unit() == Unit.FLOAT && !opcode.name().matches("FLCMP.|.*Q|FQ.*"))
                .toList();
    }

    @ParameterizedTest
    @MethodSource("operations")
    void givesTheResultFlagsAndTrapsOfSoftwareArithmetic(Opcode opcode) {
        Helper.Body exact = (context, a, b, c) -> ExactFpu.apply(context, opcode, a, b, c);
        boolean single = opcode.arguments().get(opcode.arguments().size() - 2).kind() == Argument.Kind.SINGLE;
        for (int round = 0; round < ROUNDS; round++) {
            long fsr = random.nextInt() & (random.nextBoolean() ? 0x3ff : random.nextBoolean() ? 0xc00003ff : -1);
            long[] values = {operand(single), operand(single), operand(single)};
            assertThat(outcome(opcode, QuickFpu.body(opcode), fsr, values))
                    .as("%x, %x, %x with fsr %x", values[0], values[1], values[2], fsr)
                    .isEqualTo(outcome(opcode, exact, fsr, values));
        }
    }

    private List<Long> outcome(Opcode opcode, Helper.Body body, long fsr, long[] values) {
        Fsr.set(fpu.state(), fsr);
        try {
            long result = body.apply(fpu, values[0], values[1], values[2]);
            return List.of(opcode.last() == Argument.SD ? result & 0xffffffffL : result, Fsr.get(fpu.state()));
        } catch (GuestFault trap) {
            return List.of(trap.address());
        }
    }

    /** Fractions are short often enough that results are exact, tie and cancel. A single has junk above it. */
    private long operand(boolean single) {
        int fractionBits = single ? 23 : 52;
        int top = single ? 255 : 2047;
        long exponent = switch (random.nextInt(10)) {
            case 0 -> random.nextInt(3);
            case 1 -> top - random.nextInt(3);
            case 2 -> random.nextInt(top);
            case 3, 4 -> top / 2 + random.nextInt(130) - 65;
            default -> top / 2 + random.nextInt(5) - 2;
        };
        long fraction = random.nextLong() << random.nextInt(Long.SIZE) & ((1L << fractionBits) - 1);
        long magnitude = exponent << fractionBits | fraction;
        return magnitude | (random.nextLong() << (single ? 31 : 63));
    }
}
