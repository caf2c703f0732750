package dev.tdb.cli.reverse;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tdb.cli.testkit.Abi;
import dev.tdb.cli.testkit.Gdb;
import dev.tdb.cli.testkit.Guest;
import dev.tdb.cli.testkit.Transcript;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Going back through handlers, long jumps and callers that have no name, in the programs of the random sessions. */
final class HardWaysBackTest {
    private static final Guest SIGNALS = Guest.of("sessions/signals.c").dynamic();
    private static final Guest JUMPS = Guest.of("sessions/jumps.c");

    private static Gdb debug(Guest guest, Abi abi) {
        return Gdb.debug(guest.build(abi)).before(Gdb.SOURCE_PYTHON_FILE);
    }

    @ParameterizedTest
    @EnumSource
    void aStepBackFromALandingGoesToTheLongJump(Abi abi) {
        Transcript session =
                debug(JUMPS, abi).run("tbreak " + JUMPS.line("longjmp(*"), "continue", "step", "reverse-step");

        assertThat(session.answer("reverse-step")).as("%s", session).endsWith("longjmp(*target, 1);");
    }

    @Test
    void framesOutlastACallAndLeadBackOutOfAHandler() {
        Transcript session = debug(SIGNALS, Abi.ALPHA)
                .run(
                        "tbreak " + SIGNALS.line("raise(SIGUSR1)"),
                        "continue",
                        "reverse-step",
                        "continue",
                        "print probe(1)",
                        "monitor backtrace",
                        "stepi",
                        "reverse-finish");

        assertThat(session.answer("reverse-step")).as("%s", session).endsWith("i++) {");
        assertThat(session.answer("monitor backtrace")).contains("<main+");
        assertThat(session.answer("reverse-finish"))
                .contains("on_first", "in ?? ()")
                .doesNotContain("SIGTRAP");
    }

    @Test
    void theStackOfAThreadEndsWithoutAnError() {
        String depth = "interpreter-exec mi -stack-info-depth";
        Transcript session = debug(Guest.of("sessions/threads.c").dynamic(), Abi.SPARC64)
                .run("tbreak take_turn", "continue", depth, "backtrace");

        assertThat(session.answer(depth)).contains("depth=\"4\"");
        assertThat(session.answer("backtrace").lines()).hasSize(4);
    }

    @Test
    void aHandlerHasItsCallersFromItsFirstInstruction() {
        String depth = "interpreter-exec mi -stack-list-frames";
        Transcript session = debug(SIGNALS, Abi.SPARC64).run("continue", "stepi", depth);

        assertThat(session.answer(depth)).contains("on_first", "func=\"main\"");
    }
}
