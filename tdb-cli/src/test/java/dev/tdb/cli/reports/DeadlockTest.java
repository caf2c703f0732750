package dev.tdb.cli.reports;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tdb.cli.testkit.Abi;
import dev.tdb.cli.testkit.Gdb;
import dev.tdb.cli.testkit.Guest;
import dev.tdb.cli.testkit.Result;
import dev.tdb.cli.testkit.Running;
import dev.tdb.cli.testkit.Tdb;
import dev.tdb.cli.testkit.Transcript;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class DeadlockTest {
    private static final Guest LOCKS = Guest.of("reports/locks.c").dynamic().with("-pthread");
    private static final String STUCK = "tdb: deadlock: every thread waits, and nothing can wake any of them\n";
    private static final String FORWARDS = "forwards at locks.c:" + LOCKS.line("// forwards");
    private static final String BACKWARDS = "backwards at locks.c:" + LOCKS.line("// backwards");

    @TempDir
    Path folder;

    @ParameterizedTest
    @EnumSource
    void eachKindOfWaitIsNamedWithItsHolder(Abi abi) {
        Result result = Tdb.run(LOCKS.build(abi), "everything");
        String first = result.err().split("\\s+")[12 + 2];
        assertThat(result.status()).isEqualTo(123);
        assertThat(result.err().replaceAll(" at 0x\\w+", "").replace("thread " + first, "main"))
                .startsWith(STUCK)
                .containsSubsequence(
                        "main waits to join thread ",
                        "waits for the mutex 'robust', held by main\n",
                        "waits for the mutex 'inheriting', held by main\n",
                        "waits for the read-write lock 'table', held by main\n",
                        " reads at locks.c:",
                        "waits for the read-write lock 'table', held by main\n",
                        " writes at locks.c:",
                        "waits for the read-write lock 'shelf', held by 1 reader\n",
                        "waits for the mutex 'b', held by thread ",
                        ", which has ended\n",
                        "waits on the condition variable in 'ready'\n",
                        "with the same stack as thread ",
                        "'tokens'\n",
                        "(la?st) waits on the barrier in 'never'\n");
    }

    @ParameterizedTest
    @EnumSource
    void aChildThatIsStuckOnAPipeIsNamed(Abi abi) {
        Guest pipes = Guest.of("reports/pipes.c").dynamic();
        Result full = Tdb.run(pipes.build(abi), "full");
        assertThat(full.status()).isEqualTo(123);
        assertThat(full.err())
                .containsSubsequence(
                        STUCK,
                        "waits for a child",
                        "waits to write to the full pipe of descriptor 11",
                        "pipes.c:" + pipes.line("// fills"));
        assertThat(Tdb.run(pipes.build(abi), "open").err())
                .containsSubsequence(
                        STUCK,
                        "waits to read from the empty pipe of descriptor 10",
                        "pipes.c:" + pipes.line("// drains"));
    }

    @Test
    void aCycleEndsTheRunAndItsReplayAndStopsGdb() {
        Path recording = folder.resolve("run.rec");
        Path program = LOCKS.build(Abi.SPARC64);
        Result run = Tdb.run("--record", recording, program, "cycle");
        assertThat(run.status()).isEqualTo(123);
        assertThat(run.err())
                .containsPattern(
                        "(?s)thread (\\d+) waits for the mutex 'b' at \\w+, held by thread (\\d+)\n.*" + FORWARDS
                                + ".*thread \\2 waits for the mutex 'a' at \\w+, held by thread \\1\n.*" + BACKWARDS);
        assertThat(Tdb.command("replay", recording).run()).isEqualTo(run);

        Transcript gdb = Gdb.debug(program)
                .arguments("cycle")
                .before(Gdb.SOURCE_PYTHON_FILE)
                .run("continue", "thread apply all bt", "reverse-stepi", "cont", "c");
        assertThat(gdb.answer("continue")).contains(STUCK, FORWARDS, BACKWARDS, "stopped");
        assertThat(gdb.answer("thread apply all bt")).contains(" in forwards ", " in backwards ");
        assertThat(gdb.answer("cont")).contains(STUCK, "stopped");
        assertThat(gdb.answer("c")).contains("terminated");
        assertThat(gdb.tdb().status()).isEqualTo(123);
    }

    @Test
    void aParentThatWaitsForAStuckChildIsStuck() {
        Result result = Tdb.run(LOCKS.build(Abi.ALPHA), "child");
        assertThat(result.status()).isEqualTo(123);
        assertThat(result.err()).containsSubsequence(STUCK, "waits for a child", "'a' at ", "held by itself");
    }

    @ParameterizedTest
    @ValueSource(strings = {"sleeping", "spinning"})
    void aCycleBesideALiveThreadIsNamedOnceAndEndsNothing(String how) {
        Result result = Tdb.run(LOCKS.build(Abi.SPARC32), how);
        assertThat(result.status()).isZero();
        assertThat(result.err()).containsOnlyOnce("deadlock").contains("runs on", FORWARDS, BACKWARDS);
    }

    @Test
    void aWaitThatATimerOrInputOrASignalEndsIsNoDeadlock() {
        try (Running tdb = Tdb.command("run", LOCKS.build(Abi.ALPHA), "rescued").start()) {
            tdb.awaitOut("input\n");
            tdb.send("\n");
            tdb.awaitOut("signal\n");
            tdb.signal("USR1");
            assertThat(tdb.finish()).isEqualTo(new Result(0, "input\nsignal\n", ""));
        }
    }

    @Tag("conformance")
    @ParameterizedTest
    @ValueSource(strings = {"--no-wait", "--wait-on-crash"})
    void aStuckProgramWaitsForADebuggerThatMayCome(String option) {
        Path program = LOCKS.build(Abi.ALPHA);
        try (Running tdb =
                Tdb.command("run", "-g", "0", option, program, "cycle").start()) {
            int port = Tdb.port(tdb);
            tdb.awaitErr(BACKWARDS);
            List<String> script =
                    Gdb.script(Gdb.SOURCE_PYTHON_FILE, "target remote :" + port, "thread apply all bt", "kill");
            assertThat(Gdb.command(script, program).run().out()).contains(" in forwards ", " in backwards ");
        }
    }
}
