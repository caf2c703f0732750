package dev.tdb.sparc.internal.semantics;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tdb.sdt.api.Operand;
import dev.tdb.sdt.internal.toy.EdgeValues;
import dev.tdb.sdt.internal.toy.InstructionRig;
import dev.tdb.sparc.internal.state.Ccr;
import dev.tdb.sparc.internal.state.Model;
import dev.tdb.sparc.internal.state.Registers;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

/** The ops agree with {@link Ccr} on each kind of record, whether or not the translator knows the kind. */
class ConditionCodesTest {
    private static final int ROUNDS = 20_000;
    /** Each has %g3 for rd, and %g1 and %g2 for any sources. */
    private static final int MOVCC = 0x87640002;

    private static final int RDCCR = 0x87408000;
    private static final int ADDCCC = 0x86c04002;
    private static final int SUBCCC = 0x86e04002;

    private final SplittableRandom random = new SplittableRandom(9);
    private final EdgeValues values = new EdgeValues(random);
    private final InstructionRig rig = new InstructionRig();

    @Test
    void testsEveryCondition() {
        for (int i = 0; i < ROUNDS; i++) {
            int ccr = randomCodes();
            int condition = random.nextInt(16);
            int extended = random.nextInt(2);
            rig.set(2, 1);
            rig.set(3, 0);
            run(MOVCC | condition << 14 | extended << 12);
            assertEquals(Ccr.holds(condition, ccr >> (extended * Ccr.XCC_SHIFT)), rig.get(3) == 1);
        }
    }

    @Test
    void readsTheFlags() {
        for (int i = 0; i < ROUNDS; i++) {
            int ccr = randomCodes();
            run(RDCCR);
            assertEquals(ccr, rig.get(3));
        }
    }

    @Test
    void addsAndSubtractsWithCarry() {
        for (int i = 0; i < ROUNDS; i++) {
            int carry = randomCodes() & Ccr.CARRY;
            long a = values.nextInteger();
            long b = values.nextInteger();
            boolean adds = random.nextBoolean();
            rig.set(1, a);
            rig.set(2, b);
            run(adds ? ADDCCC : SUBCCC);
            long result = adds ? a + b + carry : a - b - carry;
            assertEquals(result, rig.get(3));
            assertEquals(adds ? Ccr.ofSum(a, b, result) : Ccr.ofDifference(a, b, result), Ccr.get(rig.state()));
        }
    }

    private int randomCodes() {
        int kind = random.nextInt(3);
        rig.state().set(Registers.CC_A, kind == Ccr.FLAGS ? random.nextInt(256) : values.nextInteger());
        rig.state().set(Registers.CC_B, values.nextInteger());
        rig.state().set(Registers.CC_KIND, kind);
        return Ccr.get(rig.state());
    }

    private void run(int word) {
        assertTrue(rig.run(ops -> {
            if (random.nextBoolean()) {
                ops.set(Registers.CC_KIND, Operand.of(rig.state().get(Registers.CC_KIND)));
            }
            if (random.nextBoolean()) {
                ops.set(Registers.CC_B, Operand.of(rig.state().get(Registers.CC_B)));
            }
            Instruction.translate(Model.SPARC64, word, ops);
        }));
    }
}
