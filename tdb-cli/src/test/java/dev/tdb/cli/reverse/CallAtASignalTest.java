package dev.tdb.cli.reverse;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tdb.cli.testkit.Abi;
import dev.tdb.cli.testkit.Command;
import dev.tdb.cli.testkit.Gdb;
import dev.tdb.cli.testkit.Guest;
import dev.tdb.cli.testkit.Transcript;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A function that is called at the stop for a signal neither takes the signal nor loses it. */
final class CallAtASignalTest {
    private static final Guest SIGNALS = Guest.of("sessions/signals.c");

    @ParameterizedTest
    @EnumSource
    void theSignalOutlastsACallAndAJourney(Abi abi) {
        Transcript session = Gdb.debug(SIGNALS.build(abi))
                .before(Gdb.SOURCE_PYTHON_FILE)
                .run(
                        "continue",
                        "print probe(2)",
                        "reverse-stepi",
                        "continue",
                        "continue",
                        "reverse-stepi",
                        "tdb goto end",
                        "print probe(1)",
                        "handle SIGUSR1 SIGUSR2 SIGSEGV nostop noprint",
                        "continue");

        assertThat(session.answers("continue").get(1)).as("%s", session).contains("SIGUSR1");
        assertThat(session.answers("continue").get(2)).as("%s", session).contains("SIGUSR2");
        assertThat(session.answer("print probe(1)")).endsWith("= 8");
        assertThat(session.tdb().status())
                .isEqualTo(
                        Command.of(SIGNALS.buildForHost()).unprivileged().run().status());
    }
}
