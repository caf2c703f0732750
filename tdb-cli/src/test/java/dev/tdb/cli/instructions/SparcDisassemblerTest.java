package dev.tdb.cli.instructions;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tdb.cli.testkit.Abi;
import dev.tdb.cli.testkit.Command;
import dev.tdb.sparc.internal.decode.Disassembler;
import dev.tdb.sparc.internal.decode.Opcode;
import dev.tdb.sparc.internal.state.Model;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SparcDisassemblerTest {
    /** These are only told apart from illegal instructions, and their operands are not decoded. */
    private static final Set<Opcode> PRIVILEGED = Set.of(Opcode.RDPR, Opcode.WRPR, Opcode.SAVED, Opcode.DONE);

    /** The GNU assembler is the outside witness for every row of the decode table. */
    @Test
    void theAssemblerTurnsTheTextBackIntoTheSameInstruction(@TempDir Path folder) throws IOException {
        SparcAssembler assembler = new SparcAssembler(new Random(1));
        List<Opcode> rows = new ArrayList<>();
        List<String> lines = new ArrayList<>();
        for (Opcode opcode : Opcode.values()) {
            for (int i = 0; i < 20 && !PRIVILEGED.contains(opcode); i++) {
                int word = assembler.draw(opcode);
                if (!SparcFlaws.hasReservedCondition(opcode, word)) {
                    rows.add(opcode);
                    lines.add(text(word));
                }
            }
        }
        // Every branch that is drawn goes 12 bytes ahead.
        Files.write(
                folder.resolve("all.s"),
                lines.stream()
                        .map(line -> line.replaceFirst("^(call|c.b.*|f?b(?!m|sh).*) 0xc$", "$1 .+12"))
                        .toList());
        Command.of(Abi.SPARC64.tool("as"), "-Av9m8", "-W", "all.s")
                .in(folder)
                .run()
                .checkedOut();
        Command.of(Abi.SPARC64.tool("objcopy"), "-O", "binary", "a.out")
                .in(folder)
                .run()
                .checkedOut();

        ByteBuffer words = ByteBuffer.wrap(Files.readAllBytes(folder.resolve("a.out")));
        for (int i = 0; i < lines.size(); i++) {
            int word = words.getInt();
            assertThat(Opcode.of(word) + " " + text(word)).isEqualTo(rows.get(i) + " " + lines.get(i));
        }
    }

    private static String text(int word) {
        return Disassembler.disassemble(Model.SPARC64, word, 0);
    }
}
