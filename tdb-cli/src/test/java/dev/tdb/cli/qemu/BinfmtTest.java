package dev.tdb.cli.qemu;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tdb.cli.testkit.Abi;
import dev.tdb.cli.testkit.Checkout;
import dev.tdb.cli.testkit.Guest;
import dev.tdb.cli.testkit.Tdb;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Matches the binfmt.d files against real programs as Linux would. Nothing is registered. */
class BinfmtTest {
    private static final Guest EMPTY = Guest.ofText("empty.c", "int main(void) { return 0; }");
    private static final int OS_ABI = 7;
    private static final byte SOLARIS = 6;

    @ParameterizedTest
    @EnumSource
    void eachKindOfProgramGoesToItsCommandAlone(Abi abi) throws IOException {
        String command = "/usr/bin/" + Tdb.standIn(abi).getFileName();
        for (Path program :
                List.of(EMPTY.build(abi), EMPTY.dynamic().with("-fPIE", "-pie").build(abi))) {
            byte[] file = Files.readAllBytes(program);
            assertThat(interpreters(file)).containsExactly(command);
            file[OS_ABI] = SOLARIS;
            assertThat(interpreters(file)).isEmpty();
        }
        assertThat(interpreters(Files.readAllBytes(EMPTY.dynamic().with("-c").build(abi))))
                .isEmpty();
    }

    @Test
    void aPlainV8ProgramMatchesAndTheHostsDoesNot() throws IOException {
        Path v8 = EMPTY.with("-mcpu=v8", "-nostdlib", "-emain").build(Abi.SPARC32);
        assertThat(interpreters(Files.readAllBytes(v8))).containsExactly("/usr/bin/tdb-sparc32plus");
        assertThat(interpreters(Files.readAllBytes(EMPTY.buildForHost()))).isEmpty();
    }

    private static List<String> interpreters(byte[] file) throws IOException {
        List<String> interpreters = new ArrayList<>();
        for (File rules : Checkout.root().resolve("packaging/binfmt.d").toFile().listFiles()) {
            for (String line : Files.readAllLines(rules.toPath())) {
                if (!line.startsWith("#")) {
                    assertThat(line).matches(":tdb-\\w+:M::(\\\\x\\w\\w){20}:(\\\\x\\w\\w){20}:[^:]+:");
                    String[] fields = line.split(":");
                    byte[] magic = HexFormat.of().withPrefix("\\x").parseHex(fields[4]);
                    byte[] mask = HexFormat.of().withPrefix("\\x").parseHex(fields[5]);
                    if (IntStream.range(0, magic.length).allMatch(i -> ((file[i] ^ magic[i]) & mask[i]) == 0)) {
                        interpreters.add(fields[6]);
                    }
                }
            }
        }
        return interpreters;
    }
}
