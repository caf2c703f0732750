package dev.tdb.sparc.internal.decode;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tdb.sparc.internal.state.Model;
import java.util.Random;
import org.junit.jupiter.api.Test;

class OpcodeTest {
    @Test
    void noTwoPatternsOverlap() {
        assertThat(Opcode.TABLE.overlaps()).isEmpty();
    }

    @Test
    void everyWordOfARowDecodesToItAndHasText() {
        Random random = new Random(1);
        for (Opcode opcode : Opcode.values()) {
            for (int i = 0; i < 20; i++) {
                int word = opcode.pattern().fill(random.nextInt());
                assertThat(Opcode.of(word)).isEqualTo(opcode);
                assertThat(Disassembler.disassemble(Model.SPARC32, word, 0)).matches("[a-z].*");
            }
        }
    }

    @Test
    void zeroIsIllegal() {
        assertThat(Disassembler.disassemble(Model.SPARC64, 0, 0)).isEqualTo(".word 0x0");
    }
}
