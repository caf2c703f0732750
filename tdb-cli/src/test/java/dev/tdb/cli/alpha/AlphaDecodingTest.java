package dev.tdb.cli.alpha;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tdb.alpha.internal.isa.AlphaIsa;
import dev.tdb.alpha.internal.isa.Opcode;
import dev.tdb.cli.testkit.Abi;
import dev.tdb.cli.testkit.Command;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AlphaDecodingTest {
    private static final int DRAWS = 200;

    @Test
    void noTwoRowsOverlap() {
        assertThat(AlphaIsa.TABLE.overlaps()).isEmpty();
    }

    /** objdump refuses reserved qualifiers and unused fields, and has more aliases; those draws are left out. */
    @Test
    void everyRowReadsAsObjdumpHasIt(@TempDir Path folder) throws IOException {
        ByteBuffer code = draw();
        Path file = Files.write(folder.resolve("code"), code.array());
        List<String> listing = Command.of(Abi.ALPHA.tool("objdump"), "-Dz", "-b", "binary", "-m", "alpha:ev6", file)
                .run()
                .checkedOut()
                .lines()
                .filter(line -> line.contains(":\t"))
                .toList();

        Set<Opcode> unseen = EnumSet.allOf(Opcode.class);
        for (int i = 0; i < listing.size(); i++) {
            int word = code.getInt(i * Integer.BYTES);
            String theirs = listing.get(i).split("\t", 3)[2].replace('\t', ' ').strip();
            if (!theirs.matches("(\\.long|call_pal|neg[stfg]).*")) {
                assertThat(AlphaIsa.INSTANCE.disassemble(word, (long) i * Integer.BYTES))
                        .isEqualTo(theirs.replaceFirst("\\),\\w+$", ")"));
                unseen.remove(AlphaIsa.TABLE.decode(word));
            }
        }
        assertThat(unseen).containsExactly(Opcode.CLRFEN);
    }

    private static ByteBuffer draw() {
        SplittableRandom random = new SplittableRandom(67);
        int[] fillers = {0, 0, 31 << 21, 31 << 16, 0x3ff << 16, -1};
        ByteBuffer code = ByteBuffer.allocate(Opcode.values().length * DRAWS * Integer.BYTES)
                .order(ByteOrder.LITTLE_ENDIAN);
        for (Opcode opcode : Opcode.values()) {
            for (int i = 0; i < DRAWS; i++) {
                code.putInt(opcode.pattern().fill(random.nextInt() | fillers[i % fillers.length]));
            }
        }
        return code;
    }
}
