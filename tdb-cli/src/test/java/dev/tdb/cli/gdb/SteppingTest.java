package dev.tdb.cli.gdb;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tdb.cli.testkit.Abi;
import dev.tdb.cli.testkit.Gdb;
import dev.tdb.cli.testkit.Guest;
import dev.tdb.cli.testkit.Transcript;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Steps end where they should, though gdb makes them out of breakpoints. */
class SteppingTest {
    private static final Guest STEPS = Guest.of("gdb/steps.c").with("-pthread");
    private static final String BACK_FROM_HANDLER = """
            set $steps = 0
            while $pc != $interrupted && $steps++ < 60
              stepi
            end""";

    @ParameterizedTest
    @EnumSource
    void noStepIsLost(Abi abi) {
        Transcript session = Gdb.debug(STEPS.build(abi))
                .run(
                        "break " + STEPS.line("first"),
                        "continue",
                        "break *$pc + 4 if total < 0",
                        "break *$pc + 8 if total < 0",
                        "break *$pc + 12 if total < 0",
                        "set $start = $pc",
                        "stepi",
                        "stepi",
                        "stepi",
                        "print $pc - $start",
                        "break " + STEPS.line("third") + " if total < 0",
                        "advance " + STEPS.line("second"),
                        "next",
                        "delete",
                        "next",
                        "next",
                        "next",
                        "continue",
                        "continue",
                        "set $interrupted = $pc",
                        "stepi",
                        "info symbol $pc",
                        BACK_FROM_HANDLER,
                        "print $pc == $interrupted && caught != 0",
                        "continue",
                        "tbreak sleeper",
                        "continue",
                        "step",
                        "next",
                        "tbreak " + STEPS.line("the call") + " thread 1",
                        "continue",
                        "step",
                        "finish",
                        "print $_thread",
                        "reverse-continue");

        List<String> nexts = session.answers("next");
        List<String> continues = session.answers("continue");
        assertThat(session.answer("print $pc - $start")).as("%s", session).endsWith("= 12");
        assertThat(nexts.get(0)).endsWith("/* third */");
        assertThat(nexts.get(3)).as("%s", session).endsWith("/* after the trap */");
        assertThat(continues.get(1)).contains("SIGTRAP");
        assertThat(continues.get(2)).contains("SIGUSR1");
        assertThat(session.answer("info symbol $pc")).startsWith("on_signal in");
        assertThat(session.answer("print $pc == $interrupted && caught != 0"))
                .as("%s", session)
                .endsWith("= 1");
        assertThat(continues.get(4)).contains("sleeper ()").doesNotContain("SIGTRAP");
        assertThat(nexts.get(4)).endsWith("/* after the sleep */");
        assertThat(session.answer("finish")).contains("lap (sleeps=1)");
        assertThat(session.answer("print $_thread")).endsWith("= 1");
        assertThat(session.answer("reverse-continue")).as("the turns replay").contains("SIGUSR1");
    }

    /** The other worker returns from the same call first, and then waits at the same instruction. */
    @ParameterizedTest
    @EnumSource
    void aStepOverAWaitOutlastsAnotherThreadsWait(Abi abi) {
        Guest workers = Guest.of("sessions/threads.c");
        Transcript session =
                Gdb.debug(workers.build(abi)).run("tbreak take_turn if n == 3", "continue", "next", "print $_thread");

        assertThat(session.answer("next")).as("%s", session).endsWith("cells[3] += work(n);");
        assertThat(session.answer("print $_thread")).endsWith("= 3");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aStepBackIsOfTheSelectedThread(boolean pythonFile) {
        String back = "reverse-stepi\nprint $_thread";
        Transcript session = Gdb.debug(Guest.of("sessions/threads.c").build(Abi.ALPHA))
                .before(pythonFile ? Gdb.SOURCE_PYTHON_FILE : "echo")
                .run(
                        "tbreak work if n == 5",
                        "continue",
                        "info threads",
                        back,
                        "thread 2",
                        "thread apply all bt",
                        back);

        assertThat(session.text()).doesNotContain("SIGTRAP");
        assertThat(session.answers(back).get(0)).endsWith("= 3");
        assertThat(session.answers(back).get(1)).endsWith("= 2");
    }

    @Test
    void aStepBackInAThreadThatHasNotRunStaysInIt() {
        Guest workers = Guest.of("sessions/threads.c");
        Transcript session = Gdb.debug(workers.build(Abi.SPARC64))
                .run(
                        "tbreak " + workers.line("pthread_join"),
                        "continue",
                        "thread 3",
                        "reverse-stepi",
                        "print $_thread");

        assertThat(session.answer("reverse-stepi")).as("%s", session).contains("history");
        assertThat(session.answer("print $_thread")).endsWith("= 3");
    }
}
