package dev.tdb.cli.instructions;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tdb.sparc.internal.state.Model;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** {@code -Dtdb.seed=N} draws other instructions. */
class RandomInstructionsTest {
    private static final long SEED = Long.getLong("tdb.seed", 1);
    private static final int MORE_SEEDS = 10;

    static List<Subject> subjects() {
        return List.of(new SparcSubject(Model.SPARC64), new SparcSubject(Model.SPARC32), new AlphaSubject());
    }

    @ParameterizedTest
    @MethodSource("subjects")
    void everyModeAgreesWithQemu(Subject subject, @TempDir Path folder) throws IOException {
        assertThat(String.join("", new Trials(subject, SEED, folder).differences()))
                .isEmpty();
    }

    @Tag("conformance")
    @ParameterizedTest
    @MethodSource("subjects")
    void andDoesSoOnMoreSeeds(Subject subject, @TempDir Path folder) throws IOException {
        for (long seed = SEED + 1; seed <= SEED + MORE_SEEDS; seed++) {
            assertThat(new Trials(subject, seed, folder).differences())
                    .as("seed %d", seed)
                    .isEmpty();
        }
    }
}
