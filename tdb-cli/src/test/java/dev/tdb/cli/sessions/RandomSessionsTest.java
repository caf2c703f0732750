package dev.tdb.cli.sessions;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tdb.cli.testkit.Abi;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * A few seeds, of different programs; the last row has a bare gdb. Only {@code scripts/conformance} compares their
 * surveys with the host's, since a container may forbid the ptrace that the host's gdb needs.
 */
class RandomSessionsTest {
    @ParameterizedTest
    @CsvSource({"SPARC64, 1 14 19", "SPARC32, 4 13 47", "ALPHA, 9 12 26", "ALPHA, 5"})
    void showNoDifference(Abi abi, String seeds) {
        List<Session> sessions = Stream.of(seeds.split(" "))
                .map(seed -> Session.of(Long.parseLong(seed), List.of(abi), List.of(GdbVersion.SYSTEM)))
                .toList();
        Tester tester = new Tester(new Surveys(false));

        List<Failure> failures = tester.run(sessions, 1, failure -> {});

        assertThat(failures.stream().map(tester::report)).isEmpty();
    }
}
