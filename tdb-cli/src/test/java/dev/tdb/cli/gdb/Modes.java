package dev.tdb.cli.gdb;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tdb.cli.testkit.Gdb;
import dev.tdb.cli.testkit.Transcript;
import java.nio.file.Path;
import java.util.List;

/** Runs one gdb session in each way that tdb can execute code. */
final class Modes {
    private static final List<List<String>> TRANSLATED =
            List.of(List.of("--compile-threshold", "20"), List.of("--cache-size", "4K"));

    private Modes() {}

    /** Native mode's transcript, once the others have been found to be the same. */
    static Transcript agreeOn(Path program, String... commands) {
        Transcript reference = Gdb.debug(program).options("--mode", "native").run(commands);
        for (List<String> options : TRANSLATED) {
            Transcript other = Gdb.debug(program).options(options).run(commands);
            assertThat(withoutPid(other)).as("with %s", options).isEqualTo(withoutPid(reference));
            assertThat(other.tdb().out()).isEqualTo(reference.tdb().out());
            assertThat(other.tdb().status()).isEqualTo(reference.tdb().status());
        }
        return reference;
    }

    private static String withoutPid(Transcript transcript) {
        return transcript.text().replaceAll("process \\d+", "process N");
    }
}
