package dev.tdb.alpha.internal.fp;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.tdb.alpha.internal.isa.Opcode;
import dev.tdb.sdt.internal.toy.InstructionRig;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

/** In a register a VAX value reads as the double four times as large, so the JVM can judge all but ties. */
class VaxArithmeticTest {
    private static final int CHOPPED = 0;
    private static final int NORMAL = 0x1000;

    private final SplittableRandom random = new SplittableRandom(780);

    @Test
    void agreesWithIeeeArithmeticOfTheSamePrecision() {
        for (int i = 0; i < 2_000; i++) {
            double a = random.nextDouble(-1e6, 1e6);
            double b = random.nextDouble(1e-3, 1e3);
            assertEquals(a * b, run(Opcode.MULG, NORMAL, a, b));
            assertEquals(a / b, run(Opcode.DIVG, NORMAL, a, b));
            assertEquals(Math.sqrt(b), run(Opcode.SQRTG, NORMAL, 0, b));
            assertEquals(a + b, run(Opcode.ADDG, NORMAL, a, b), Math.ulp(a + b));
            assertEquals((float) a, run(Opcode.CVTGF, NORMAL, 0, a));
            assertEquals((float) a / (float) b, run(Opcode.DIVF, NORMAL, (float) a, (float) b));
            assertEquals((float) Math.sqrt((float) b), run(Opcode.SQRTF, NORMAL, 0, (float) b));
            assertEquals(a < b ? 0.5 : 0, run(Opcode.CMPGLT, NORMAL, a, b));
        }
    }

    @Test
    void tiesGoAwayFromZeroUnlessChopped() {
        assertEquals(1 + 0x1p-52, run(Opcode.ADDG, NORMAL, 1, 0x1p-53));
        assertEquals(-1 - 0x1p-23, run(Opcode.SUBF, NORMAL, -1, 0x1p-24));
        assertEquals(1, run(Opcode.ADDG, CHOPPED, 1, 0x1.fp-53));
        assertEquals(2, run(Opcode.ADDF, NORMAL, 2 - 0x1p-23, 0x1p-24));
    }

    private static double run(Opcode opcode, int rounding, double a, double b) {
        long result = VaxArithmetic.execute(
                new InstructionRig(),
                Double.doubleToRawLongBits(4 * a),
                Double.doubleToRawLongBits(4 * b),
                opcode.pattern().fill(rounding));
        return Double.longBitsToDouble(result) / 4;
    }
}
