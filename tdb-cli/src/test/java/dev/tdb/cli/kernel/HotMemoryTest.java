package dev.tdb.cli.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tdb.cli.testkit.Abi;
import dev.tdb.cli.testkit.Command;
import dev.tdb.cli.testkit.Guest;
import dev.tdb.cli.testkit.Result;
import dev.tdb.cli.testkit.Tdb;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Compiled code follows pages that are shared, that want the same slot, or whose arena is rebuilt. */
final class HotMemoryTest {
    private static final Guest PROGRAM = Guest.of("kernel/hot-memory.c").with("-O2");

    @ParameterizedTest
    @EnumSource
    void computesWhatTheHostDoes(Abi abi) {
        String expected = Command.of(PROGRAM.buildForHost()).run().checkedOut();

        assertThat(expected).hasLineCount(4);
        assertThat(Tdb.run(PROGRAM.build(abi))).isEqualTo(new Result(0, expected, ""));
    }
}
