package dev.tdb.sparc.internal.fpu;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tdb.sdt.internal.isa.Helper;
import dev.tdb.sdt.internal.memory.GuestFault;
import dev.tdb.sdt.internal.op.Op;
import dev.tdb.sdt.internal.toy.EdgeValues;
import dev.tdb.sdt.internal.toy.InstructionRig;
import dev.tdb.sparc.internal.decode.Argument;
import dev.tdb.sparc.internal.decode.Opcode;
import dev.tdb.sparc.internal.decode.Unit;
import dev.tdb.sparc.internal.state.Fsr;
import dev.tdb.sparc.internal.state.Registers;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The two quicker tiers give the result, flags and traps of software arithmetic. */
class FpuTiersTest {
    private static final int ROUNDS = Integer.getInteger("tdb.rounds", 3000);
    /** How often an instruction runs before another takes its place. */
    private static final int RUNS = 6;

    private final SplittableRandom random = new SplittableRandom(1);
    private final EdgeValues values = new EdgeValues(random);
    private final InstructionRig rig = new InstructionRig();

    static List<Opcode> operations() {
        return Opcode.TABLE.rows().stream()
                .filter(opcode -> opcode.unit() == Unit.FLOAT && !opcode.name().matches("FLCMP.|.*Q|FQ.*"))
                .toList();
    }

    static List<Opcode> shortcuts() {
        return operations().stream().filter(FpuShortcut::exists).toList();
    }

    @ParameterizedTest
    @MethodSource("operations")
    void theJvmsArithmeticIsExact(Opcode opcode) {
        Helper.Body exact = (context, a, b, c) -> ExactFpu.apply(context, opcode, a, b, c);
        for (int round = 0; round < ROUNDS; round++) {
            long fsr = randomFsr();
            long[] sources = {operand(opcode), operand(opcode), operand(opcode)};
            assertEquals(
                    outcome(opcode, exact, fsr, sources),
                    outcome(opcode, FpuHelpers.of(opcode).body(), fsr, sources),
                    () -> "%x, %x, %x with fsr %x".formatted(sources[0], sources[1], sources[2], fsr));
        }
    }

    @ParameterizedTest
    @MethodSource("shortcuts")
    void aShortcutGivesUpOrAgreesWithItsBody(Opcode opcode) {
        int taken = 0;
        List<Op> ops = List.of();
        for (int round = 0; round < ROUNDS; round++) {
            ops = round % RUNS == 0 ? decode(opcode) : ops;
            Fsr.set(rig.state(), randomFsr());
            Fsr.setGsr(rig.state(), random.nextInt(4) == 0 ? random.nextLong() : 0);
            long a = operand(opcode);
            long alike = a ^ random.nextLong(2) << (takesSingles(opcode) ? 31 : 63);
            taken += run(ops, a, random.nextInt(10) == 0 ? alike : operand(opcode)) ? 1 : 0;
        }
        assertTrue(taken > ROUNDS / 20, taken + " took the shortcut");
    }

    /** A program that has been inexact has 0x20 in %fsr. */
    @ParameterizedTest
    @CsvSource({"4, 8, 0", "0, 4, 0", "-0.0, -2, 0", "7.3, -0.1, 0x20", "1e-30, 1e-3, 0x3ff"})
    void ordinaryOperandsNeedNoJava(double a, double b, long fsr) {
        for (Opcode opcode : shortcuts()) {
            Fsr.set(rig.state(), fsr);
            assertTrue(run(decode(opcode), encode(opcode, a), encode(opcode, b)), opcode.name());
        }
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
        FADDD FSUBD FMULD FDIVD FSQRTD FADDS FSUBS FMULS FDIVS FSQRTS FDTOS FITOS FXTOS FXTOD FDTOI, 7.3, -0.1
        FADDD FSUBD FADDS FSUBS, 2, 2
        FADDD FSUBD FMULD FDIVD FDTOS, 1e-310, 1.3
        FMULD FDIVD, 1e-300, 1e-20
        FMULD FMULS, 1e-200, 1e-200
        FADDS FSUBS FMULS FDIVS FDTOS, 1e-40, 1.3
        """)
    void whatAnInstructionHasMetNeedsNoJava(String opcodes, double a, double b) {
        for (String name : opcodes.split(" ", -1)) {
            for (long rounding = 0; rounding < 4; rounding++) {
                Opcode opcode = Opcode.valueOf(name);
                List<Op> ops = decode(opcode);
                Fsr.set(rig.state(), rounding << Fsr.ROUNDING_SHIFT);
                run(ops, encode(opcode, a), encode(opcode, b));
                assertTrue(run(ops, encode(opcode, a), encode(opcode, b)), name + " " + rounding);
            }
        }
    }

    private static List<Op> decode(Opcode opcode) {
        return InstructionRig.decode(ops -> ops.set(
                Registers.integer(1), ops.call(FpuHelpers.of(opcode), Registers.integer(1), Registers.integer(2))));
    }

    private boolean run(List<Op> ops, long a, long b) {
        rig.set(1, a);
        rig.set(2, b);
        return rig.run(ops);
    }

    private List<Long> outcome(Opcode opcode, Helper.Body body, long fsr, long[] sources) {
        Fsr.set(rig.state(), fsr);
        try {
            long result = body.apply(rig, sources[0], sources[1], sources[2]);
            return List.of(opcode.last() == Argument.SD ? result & 0xffffffffL : result, Fsr.get(rig.state()));
        } catch (GuestFault trap) {
            return List.of(trap.address());
        }
    }

    private long randomFsr() {
        return random.nextInt() & (random.nextBoolean() ? 0x3ff : random.nextBoolean() ? 0xc00003ff : -1);
    }

    /** A single has junk above it. */
    private long operand(Opcode opcode) {
        if (takesInteger(opcode)) {
            return values.nextInteger();
        }
        return takesSingles(opcode) ? random.nextLong() << 32 ^ values.nextSingle() : values.nextDouble();
    }

    private static long encode(Opcode opcode, double value) {
        if (takesInteger(opcode)) {
            return (long) value;
        }
        return takesSingles(opcode) ? Float.floatToRawIntBits((float) value) : Double.doubleToRawLongBits(value);
    }

    private static boolean takesInteger(Opcode opcode) {
        return opcode.name().startsWith("FITO") || opcode.name().startsWith("FXTO");
    }

    private static boolean takesSingles(Opcode opcode) {
        return opcode.arguments().get(opcode.arguments().size() - 2).kind() == Argument.Kind.SINGLE;
    }
}
