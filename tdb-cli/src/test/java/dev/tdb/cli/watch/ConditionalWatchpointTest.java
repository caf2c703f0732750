package dev.tdb.cli.watch;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tdb.cli.testkit.Abi;
import dev.tdb.cli.testkit.Gdb;
import dev.tdb.cli.testkit.Guest;
import dev.tdb.cli.testkit.StopLog;
import dev.tdb.cli.testkit.Transcript;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** With tdb's Python file, a session shows just what it shows without, and far fewer stops reach gdb. */
class ConditionalWatchpointTest {
    private static final Guest CONDITIONS = Guest.of("watch/conditions.c");
    private static final String SESSION = """
            define again
              delete
              tbreak ready
              continue
              finish
            end
            again
            # The value at each stop is the same as at the one before.
            watch level if level == 7 && pass > 20
            continue
            continue
            # The condition holds for the old value too, and is about a local of the frame.
            delete
            next
            watch table if i >= 50
            continue
            continue
            again
            watch *target if *target %% 25 == 24
            continue
            continue
            continue
            again
            watch total if total == 90
            watch -l table[3] if table[3] > 40
            continue
            # A call at such a stop draws no warning.
            call ready()
            continue
            condition $bpnum
            continue
            again
            watch pass > 60
            continue
            # Stepping onto a write whose condition holds, after others have been dropped.
            delete
            watch level if pass == 70
            tbreak %d if i == 70
            continue
            next
            next
            again
            awatch level if pass == 30
            rwatch passes if pass == 35
            continue
            continue
            again
            # Two on one variable, and a condition that has no bytecode.
            watch level if pass == 3
            watch level if ratio > 4.5
            continue
            continue
            again
            watch level if pass == 5 && *nowhere
            continue
            info watchpoints
            delete
            watch level if level == 3 && pass < 50
            reverse-continue
            reverse-continue
            delete
            watch *target if *target == 20
            reverse-continue
            """.formatted(CONDITIONS.line("pass = i;"));

    @Test
    void showsTheSameWithFewerStops() {
        compare(Abi.SPARC64, "--compile-threshold=1");
    }

    @Tag("conformance")
    @ParameterizedTest
    @CsvSource({"SPARC32, --mode=native", "ALPHA, --compile-threshold=1"})
    void doesSoOnEveryAbi(Abi abi, String mode) {
        compare(abi, mode);
    }

    private static void compare(Abi abi, String mode) {
        try (StopLog slow = new StopLog();
                StopLog fast = new StopLog()) {
            Transcript plain = debug(abi, mode).before(slow.commands()).run(SESSION);
            Transcript passedDown = debug(abi, mode)
                    .before(fast.commands())
                    .before(Gdb.SOURCE_PYTHON_FILE)
                    .run(SESSION);

            assertThat(plain.text())
                    .contains(
                            "Old value = 6\nNew value = 7",
                            "Old value = 87\nNew value = 90",
                            "stop only if",
                            "Old value = 21\nNew value = 20")
                    .doesNotContain("Error in sourced");
            assertThat(passedDown.text()).isEqualTo(plain.text());
            assertThat(slow.watchpointStops()).isGreaterThan(300);
            assertThat(fast.watchpointStops()).isLessThan(35);
        }
    }

    private static Gdb debug(Abi abi, String mode) {
        return Gdb.debug(CONDITIONS.build(abi)).options(mode).arguments(100);
    }
}
