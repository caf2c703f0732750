package dev.tdb.alpha.internal.fp;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tdb.alpha.internal.isa.AlphaIsa;
import dev.tdb.alpha.internal.isa.Opcode;
import dev.tdb.alpha.internal.state.Fpcr;
import dev.tdb.alpha.internal.state.IeeeControl;
import dev.tdb.alpha.internal.state.Registers;
import dev.tdb.sdt.api.Register;
import dev.tdb.sdt.internal.isa.Helper;
import dev.tdb.sdt.internal.memory.GuestFault;
import dev.tdb.sdt.internal.op.Op;
import dev.tdb.sdt.internal.toy.EdgeValues;
import dev.tdb.sdt.internal.toy.InstructionRig;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** The two quicker tiers give the exact one's result, FPCR and trap, whatever the qualifiers and settings. */
class IeeeTiersTest {
    private static final int ROUNDS = Integer.getInteger("tdb.rounds", 5_000);
    /** How often an instruction runs before another takes its place. */
    private static final int RUNS = 6;

    private static final String IEEE = "(ADD|SUB|MUL|DIV|SQRT|CVTQ)[ST]|CMPT..|CVTT.*|CVTST";
    private static final int FA = Registers.F0 + 1;
    private static final int FB = Registers.F0 + 2;
    private static final int FC = Registers.F0 + 3;
    private static final int SUD = 0xb800;

    private final SplittableRandom random = new SplittableRandom(21_264);
    private final EdgeValues values = new EdgeValues(random);
    private final InstructionRig rig = new InstructionRig();

    private record Outcome(long result, long fpcr, int trap) {}

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.MATCH_ALL, names = IEEE)
    void theJvmsArithmeticIsExact(Opcode opcode) {
        for (int i = 0; i < ROUNDS; i++) {
            int word = word(opcode, randomQualifiers());
            long a = operand(word);
            long b = operand(word);
            randomSettings();
            long fpcr = rig.get(Registers.FPCR);
            Outcome expected = outcome(ExactIeee::execute, a, b, word);
            rig.set(Registers.FPCR, fpcr);
            assertEquals(
                    expected,
                    outcome(CheckedIeee::execute, a, b, word),
                    () -> "%s %08x on %x and %x under %x".formatted(opcode, word, a, b, fpcr));
        }
    }

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.MATCH_ALL, names = IEEE + "|CVTQL")
    void aShortcutGivesUpOrAgreesWithItsBody(Opcode opcode) {
        int taken = 0;
        int word = 0;
        List<Op> ops = List.of();
        for (int i = 0; i < ROUNDS; i++) {
            if (i % RUNS == 0) {
                // Now and then the result goes to a source, or a source is register 31.
                word = word(opcode, randomQualifiers()) ^ random.nextInt(3) | (random.nextInt(20) == 0 ? 31 << 21 : 0);
                ops = decode(word);
            }
            rig.set(FA, operand(word));
            rig.set(FB, random.nextInt(10) == 0 ? rig.get(FA) ^ random.nextLong(2) << 63 : operand(word));
            randomSettings();
            if (random.nextInt(4) == 0) {
                rig.set(Registers.FPCR, rig.get(Registers.FPCR) ^ 1L << random.nextInt(47, 64));
            }
            taken += rig.run(ops) ? 1 : 0;
        }
        assertTrue(taken > ROUNDS / 50, taken + " took the shortcut");
    }

    /** The roundings are chopped, minus, normal and plus. */
    @ParameterizedTest
    @CsvSource(textBlock = """
        ADDT SUBT MULT DIVT SQRTT ADDS SUBS MULS DIVS SQRTS CVTTS_U, 0 1 2 3, -0.1, 7.3
        ADDT SUBT MULT DIVT SQRTT ADDS SUBS MULS DIVS SQRTS CVTTS_U, 0 1 2 3, 2, 2
        ADDT SUBT MULT DIVT ADDS SUBS MULS DIVS, 0 1 2 3, 1e-310, 1.3
        MULT DIVT, 2, 1e-300, 1.3
        MULS DIVS, 0 1 2 3, 1e-40, 1.3
        ADDS SUBS MULS CVTTS_U, 0 1 2 3, 1e-40, 3e-41
        """)
    void whatAnInstructionHasMetNeedsNoJava(String opcodes, String roundings, double a, double b) {
        for (String name : opcodes.split(" ", -1)) {
            for (String rounding : roundings.split(" ", -1)) {
                int word = word(Opcode.valueOf(name), SUD);
                load(word, a, b);
                rig.set(Registers.FPCR, Long.parseLong(rounding) << Fpcr.ROUNDING_SHIFT);
                IeeeControl.write(rig.state(), 0);
                List<Op> ops = decode(word);
                rig.run(ops);
                assertTrue(rig.run(ops), name + " " + rounding);
            }
        }
    }

    /** The qualifiers are none, /C, /D, /S, /SU, /SVC, /SUD and /SUID. The flags are inexact, 16, and underflow, 8. */
    @ParameterizedTest
    @CsvSource(textBlock = """
        ADDT SUBT MULT DIVT SQRTT ADDS SUBS MULS DIVS SQRTS CVTTS_U, 1000 b000 b800 f800, 8, 4, 0
        ADDT SUBT MULT DIVT SQRTT ADDS SUBS MULS DIVS SQRTS CVTTS_U, 1000 b000 b800 f800, 0, 4, 0
        ADDT SUBT MULT SQRTT ADDS SUBS MULS SQRTS CVTTS_U, 1000 b000 b800 f800, -0.0, 0, 0
        ADDT SUBT MULT DIVT SQRTT ADDS SUBS MULS DIVS SQRTS CVTTS_U, 1000 b000 b800 f800, -0.1, 7.3, 16
        ADDT SUBT MULT DIVT, 0 1000, 1e200, -7.3e-9, 0
        ADDT SUBT MULT DIVT, b000 b800, 1e-310, 1.3, 24
        ADDT SUBT, b000 b800, 1e-310, 3e-310, 0
        CMPTUN CMPTEQ CMPTLT CMPTLE CVTST, 1000 b000 d000, 0, -0.0, 0
        CMPTUN CMPTEQ CMPTLT CMPTLE CVTST, b000 d000, 1e-310, Infinity, 0
        CVTTQ, 0 800 1000 1800 a000 b800, 0, -7.3, 0
        CVTQT CVTQS CVTQL, 1000 1800, 0, 4.9e-324, 0
        CVTQT, 1000 1800, 0, 0.1, 0
        """)
    void ordinaryOperandsNeedNoJava(String opcodes, String qualifiers, double a, double b, long flags) {
        for (String name : opcodes.split(" ", -1)) {
            for (String qualifier : qualifiers.split(" ", -1)) {
                int word = word(Opcode.valueOf(name), Integer.parseInt(qualifier, 16));
                load(word, a, b);
                rig.set(Registers.FPCR, Fpcr.ROUND_TO_NEAREST);
                IeeeControl.write(rig.state(), flags << 17);
                assertTrue(rig.run(decode(word)), name + " " + qualifier);
            }
        }
    }

    @Test
    void layoutsAsOps() {
        for (int i = 0; i < ROUNDS; i++) {
            int single = values.nextSingle();
            long register = random.nextLong();
            rig.set(FA, single);
            rig.set(FB, register);
            rig.run(ops -> ops.set(Register.fixed(FC), LayoutOps.fromS(ops, Register.fixed(FA))));
            assertEquals(Layouts.fromS(single), rig.get(FC));
            rig.run(ops -> ops.set(Register.fixed(FC), LayoutOps.narrow(ops, Register.fixed(FB))));
            assertEquals(Layouts.narrow(register), rig.get(FC));
        }
    }

    private static List<Op> decode(int word) {
        return InstructionRig.decode(ops -> AlphaIsa.INSTANCE.translate(word, ops));
    }

    private void load(int word, double a, double b) {
        rig.set(FA, encode(word, a));
        rig.set(FB, encode(word, b));
    }

    private static long encode(int word, double value) {
        return takesSingles(word)
                ? Layouts.fromS(Float.floatToRawIntBits((float) value))
                : Double.doubleToRawLongBits(value);
    }

    private static boolean takesSingles(int word) {
        return FloatWord.source(word) == FloatWord.FROM_NARROW || FloatWord.isWidening(word);
    }

    /** From $f1 and $f2 to $f3. */
    private static int word(Opcode opcode, int qualifiers) {
        return opcode.pattern().fill(1 << 21 | 2 << 16 | qualifiers | 3);
    }

    private int randomQualifiers() {
        return random.nextInt(3) == 0 ? SUD : random.nextInt(32) << 11;
    }

    private void randomSettings() {
        rig.set(Registers.FPCR, random.nextBoolean() ? Fpcr.ROUND_TO_NEAREST : random.nextLong());
        IeeeControl.write(rig.state(), random.nextLong() & (random.nextInt(3) == 0 ? -1 : 0x3f << 17));
    }

    private Outcome outcome(Helper.Body body, long a, long b, long word) {
        try {
            return new Outcome(body.apply(rig, a, b, word), rig.get(Registers.FPCR), -1);
        } catch (GuestFault fault) {
            return new Outcome(fault.address(), rig.get(Registers.FPCR), fault.code());
        }
    }

    /** An S is not always in its own layout. */
    private long operand(int word) {
        if (FloatWord.source(word) == FloatWord.FROM_INTEGER) {
            return values.nextInteger();
        }
        return takesSingles(word) && random.nextInt(8) != 0 ? Layouts.fromS(values.nextSingle()) : values.nextDouble();
    }
}
