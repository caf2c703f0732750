package dev.tdb.cli.reverse;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tdb.cli.testkit.Abi;
import dev.tdb.cli.testkit.Command;
import dev.tdb.cli.testkit.Gdb;
import dev.tdb.cli.testkit.Guest;
import dev.tdb.cli.testkit.Tdb;
import dev.tdb.cli.testkit.Transcript;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** All of a run stays within reach: what a recording has not shown yet, its start, and a program that dies. */
final class ReachTest {
    private static final Guest GLUTTON = Guest.of("reverse/glutton.c").with("-w");

    @TempDir
    Path folder;

    @Test
    void anyPlaceInARecordingThatOutgrowsTheBudget() {
        String session = replay(
                Abi.ALPHA,
                "crash",
                600,
                "tdb record budget 4M",
                "break main",
                "tdb goto 1000",
                "tdb goto +50",
                "tdb goto -70",
                "tdb goto-output half way",
                "print blocks",
                "tdb goto 1000",
                "tdb goto 999999999999",
                "tdb when",
                "tdb goto end",
                "print twice(blocks)",
                "tdb goto-output half",
                "print blocks",
                "reverse-continue",
                "print blocks",
                "continue",
                "continue");

        assertThat(session)
                .containsSubsequence(
                        "time 1000 ",
                        "time 1050 ",
                        "time 980 ",
                        "$1 = 300",
                        "time 999999999999 is out of reach: history runs from 0 to",
                        "time 1000 ",
                        "/* crashes */",
                        "$2 = 1200",
                        "$3 = 300",
                        "Breakpoint 1, main",
                        "$4 = 0",
                        "received signal SIGSEGV",
                        "terminated with signal SIGSEGV")
                .containsOnlyOnce("full\n");
    }

    @Test
    void theEndOfEachProgramInARecording() {
        String session = replay(
                Abi.SPARC32,
                "x",
                1,
                "tdb goto end",
                "backtrace",
                "catch exec",
                "continue",
                "tdb goto end",
                "bt",
                "continue");

        assertThat(session)
                .containsSubsequence(
                        "another program starts there", "execve", "new program", "_exit", "exited with code 03");
    }

    @ParameterizedTest
    @CsvSource({"SPARC64, alarm, SIGALRM", "SPARC32, kill, SIGKILL", "ALPHA, crash, SIGSEGV"})
    void aStopBeforeDeathByASignal(Abi abi, String end, String signal) {
        Transcript session = Gdb.debug(GLUTTON.build(abi))
                .options("--stop-at-exit")
                .arguments(end, 2)
                .run(
                        "handle SIGSEGV nostop",
                        "continue",
                        "print twice(blocks)",
                        "watch blocks",
                        "reverse-continue",
                        "delete",
                        "continue",
                        "continue");

        assertThat(session.answers("continue").subList(0, 2))
                .allSatisfy(answer -> assertThat(answer).contains("about to die of a signal"));
        assertThat(session.answer("print twice(blocks)")).endsWith("= 4");
        assertThat(session.answer("reverse-continue")).contains("Old value = 2", "New value = 1");
        assertThat(session.answers("continue").get(2)).contains("terminated with signal " + signal);
        assertThat(session.tdb().out()).isEqualTo("full\n");
    }

    private String replay(Abi abi, String end, int blocks, String... commands) {
        Path recording = folder.resolve("run.tdb");
        Tdb.run("--record", recording, GLUTTON.build(abi), end, blocks);
        Command replay = Tdb.command("replay", "--debug", "--batch", "-nx");
        for (String command : commands) {
            replay = replay.with("-ex", command);
        }
        return replay.with(recording).merged().run().out();
    }
}
