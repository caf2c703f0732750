package dev.tdb.alpha.internal.fp;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.tdb.alpha.internal.isa.Opcode;
import dev.tdb.alpha.internal.state.Fpcr;
import dev.tdb.alpha.internal.state.IeeeControl;
import dev.tdb.alpha.internal.state.Registers;
import dev.tdb.sdt.internal.isa.CpuState;
import dev.tdb.sdt.internal.isa.Helper;
import dev.tdb.sdt.internal.memory.GuestFault;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

/** The two quicker tiers give the exact one's result, FPCR and trap, whatever the qualifiers and settings. */
class IeeeTiersTest {
    private static final int COMPLETES_AND_MAY_ROUND_TO_NEAREST = 0x9000;

    private final SplittableRandom random = new SplittableRandom(21_264);

    private record Outcome(long result, long fpcr, int trap) {}

    @Test
    void checkedTier() {
        compare(0, CheckedIeee::add, Opcode.ADDS, Opcode.SUBS, Opcode.ADDT, Opcode.SUBT);
        compare(0, CheckedIeee::multiply, Opcode.MULS, Opcode.MULT);
        compare(0, CheckedIeee::divide, Opcode.DIVS, Opcode.DIVT);
        compare(0, CheckedIeee::squareRoot, Opcode.SQRTS, Opcode.SQRTT);
        compare(0, CheckedIeee::compare, Opcode.CMPTUN, Opcode.CMPTEQ, Opcode.CMPTLT, Opcode.CMPTLE);
        compare(0, CheckedIeee::widen, Opcode.CVTST);
        compare(0, CheckedIeee::narrow, Opcode.CVTTS, Opcode.CVTTS_U);
        compare(0, CheckedIeee::fromInteger, Opcode.CVTQS, Opcode.CVTQT);
        compare(0, CheckedIeee::toInteger, Opcode.CVTTQ);
    }

    @Test
    void quickTier() {
        int qualifiers = COMPLETES_AND_MAY_ROUND_TO_NEAREST;
        compare(qualifiers, QuickIeee::addS, Opcode.ADDS);
        compare(qualifiers, QuickIeee::subtractS, Opcode.SUBS);
        compare(qualifiers, QuickIeee::multiplyS, Opcode.MULS);
        compare(qualifiers, QuickIeee::divideS, Opcode.DIVS);
        compare(qualifiers, QuickIeee::addT, Opcode.ADDT);
        compare(qualifiers, QuickIeee::subtractT, Opcode.SUBT);
        compare(qualifiers, QuickIeee::multiplyT, Opcode.MULT);
        compare(qualifiers, QuickIeee::divideT, Opcode.DIVT);
        compare(qualifiers, QuickIeee::narrow, Opcode.CVTTS, Opcode.CVTTS_U);
    }

    private void compare(int qualifiers, Helper.Body tier, Opcode... opcodes) {
        CpuState state = new CpuState();
        for (Opcode opcode : opcodes) {
            for (int i = 0; i < 5_000; i++) {
                long word = opcode.pattern().fill(random.nextInt() | qualifiers);
                long a = operand();
                long b = operand();
                state.set(Registers.FPCR, random.nextBoolean() ? Fpcr.ROUND_TO_NEAREST : random.nextLong());
                IeeeControl.write(state, random.nextLong() & (random.nextBoolean() ? 0x3f << 17 : -1));
                long fpcr = state.get(Registers.FPCR);
                Outcome expected = run(ExactIeee::execute, state, a, b, word);
                state.set(Registers.FPCR, fpcr);
                assertEquals(
                        expected,
                        run(tier, state, a, b, word),
                        () -> "%s %08x on %x and %x under %x".formatted(opcode, word, a, b, fpcr));
            }
        }
    }

    private static Outcome run(Helper.Body body, CpuState state, long a, long b, long word) {
        try {
            return new Outcome(body.apply(new RegistersOnly(state), a, b, word), state.get(Registers.FPCR), -1);
        } catch (GuestFault fault) {
            return new Outcome(fault.address(), state.get(Registers.FPCR), fault.code());
        }
    }

    private long operand() {
        long[] edges = {0, 2, 123, 897, 1023, 1023, 1023, 1047, 1076, 1086, 1150, 2046};
        long exponent = Math.min(2047, Math.max(0, edges[random.nextInt(edges.length)] + random.nextInt(-2, 3)));
        long fraction = random.nextInt(3) == 0 ? -random.nextLong(2) : random.nextLong() << random.nextInt(64);
        long value = random.nextLong(2) << 63 | exponent << 52 | fraction >>> 12;
        return random.nextInt(10) == 0 ? random.nextLong() >> random.nextInt(64) : value;
    }
}
