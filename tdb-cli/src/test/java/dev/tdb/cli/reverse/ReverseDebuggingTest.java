package dev.tdb.cli.reverse;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tdb.cli.testkit.Abi;
import dev.tdb.cli.testkit.Gdb;
import dev.tdb.cli.testkit.Guest;
import dev.tdb.cli.testkit.Result;
import dev.tdb.cli.testkit.Tdb;
import dev.tdb.cli.testkit.Transcript;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Going backwards in real gdb. */
final class ReverseDebuggingTest {
    private static final Guest STORY = Guest.of("reverse/story.c").with("-w");
    private static final Guest SMASH = Guest.of("reverse/smash.c").with("-fno-stack-protector");
    private static final Guest RACE = Guest.of("reverse/race.c").with("-pthread");
    private static final Guest CROWD = Guest.of("reverse/crowd.c").with("-O1", "-w");
    private static final String START = "No more reverse-execution history";

    @TempDir
    Path folder;

    @ParameterizedTest
    @EnumSource
    void eachReverseCommand(Abi abi) {
        Transcript session = story(abi)
                .run(
                        "tbreak " + STORY.line("returns"),
                        "continue",
                        "reverse-next 3",
                        "print total",
                        "reverse-step 2",
                        "reverse-finish",
                        "info registers",
                        "stepi 40",
                        "reverse-stepi 40",
                        "info registers",
                        "reverse-nexti",
                        "break square if n == 2",
                        "reverse-continue",
                        "print total",
                        "delete",
                        "watch -l input[1]",
                        "reverse-continue",
                        "backtrace",
                        "continue",
                        "delete",
                        "reverse-continue",
                        "continue");

        assertThat(session.answer("reverse-next 3")).contains("/* scales */");
        assertThat(session.answer("reverse-step 2")).contains("square (n=5)");
        assertThat(session.answer("reverse-finish")).contains("/* adds */");
        assertThat(session.answers("info registers").get(1))
                .isEqualTo(session.answers("info registers").get(0));
        assertThat(session.answer("reverse-nexti")).contains("/* adds */");
        assertThat(session.answers("print total")).containsExactly("$1 = 55", "$2 = 1");
        List<String> backwards = session.answers("reverse-continue");
        assertThat(backwards.get(0)).contains("square (n=2)");
        assertThat(backwards.get(1)).contains("Old value = 101 'e'", "New value = 0");
        assertThat(session.answer("backtrace")).contains("read", "story.c:" + STORY.line("reads"));
        assertThat(session.answers("continue").get(1)).contains("Old value = 0", "New value = 101 'e'");
        assertThat(backwards.get(2)).contains(START);
        assertThat(session.tdb().out()).isEqualTo("got hello\nsum 110\n");
        assertThat(folder.resolve("log")).hasContent("opened\ntotal 110\n");
    }

    @ParameterizedTest
    @EnumSource
    void callsKeepTheFutureAndEditsChangeIt(Abi abi) {
        Transcript session = story(abi)
                .options("--stop-at-exit")
                .before(Gdb.SOURCE_PYTHON_FILE)
                .run(
                        "tbreak " + STORY.line("reads"),
                        "continue",
                        "tdb bookmark early",
                        "tbreak " + STORY.line("scales"),
                        "continue",
                        "print square(3)",
                        "reverse-next",
                        "set var factor = 10",
                        "continue",
                        "tdb goto-output \"got hel\"",
                        "backtrace",
                        "print noisy(\"four\")",
                        "print crash()",
                        "reverse-continue",
                        "continue",
                        "print total",
                        "tdb goto early",
                        "set var label = \"new\"",
                        "continue",
                        "tdb goto nowhere",
                        "continue");

        assertThat(session.answer("print square(3)")).endsWith("= 9");
        assertThat(session.answer("reverse-next")).contains("for (int i");
        assertThat(session.answer("backtrace")).contains("write", "story.c:" + STORY.line("echoes"));
        assertThat(session.answer("print noisy(\"four\")")).endsWith("= 4");
        assertThat(session.answer("print crash()")).contains("SIGSEGV");
        assertThat(session.answer("reverse-continue")).contains(START);
        assertThat(session.answers("continue").get(3))
                .contains("about to exit with status 0")
                .doesNotContain("changed");
        assertThat(session.answer("print total")).endsWith("= 550");
        assertThat(session.answers("continue").get(4)).contains("the past was changed", "cannot undo output");
        assertThat(session.answer("tdb goto nowhere")).contains("no bookmark is named 'nowhere'");
        // The input was read again, and the edit of factor went with the old future.
        assertThat(session.tdb().out()).isEqualTo("got hello\nsum 550\ngot hello\nnew 110\n");
        assertThat(folder.resolve("log")).hasContent("opened\ntotal 110\n");
    }

    @ParameterizedTest
    @EnumSource
    void fromASmashedStackToTheStoreThatDidIt(Abi abi) {
        Transcript session = Gdb.debug(SMASH.build(abi))
                .run(
                        "tbreak victim",
                        "continue",
                        "set $words = &words[0]",
                        "continue",
                        "watch -l $words[40]",
                        "reverse-continue",
                        "print i",
                        "delete",
                        "break fill",
                        "reverse-continue",
                        "backtrace",
                        "delete",
                        "continue",
                        "monitor goto start",
                        "maint flush register-cache",
                        "break main",
                        "continue");

        assertThat(session.answers("continue").get(1)).containsPattern("SIGSEGV|SIGBUS");
        assertThat(session.answers("reverse-continue").get(0)).contains("Old value = 1077952576", "/* overruns */");
        assertThat(session.answer("print i")).endsWith("= 40");
        assertThat(session.answer("backtrace")).contains("in victim", "in main");
        // gdb passes the signal that it last saw, which must not strike at the start.
        assertThat(session.answers("continue").get(3)).contains("main ()");
    }

    @Test
    void aRaceIsFoundBySeedAndReplayed() {
        Path program = RACE.build(Abi.SPARC64);
        Path recording = folder.resolve("race.tdb");
        Result failure = IntStream.range(0, 10)
                .mapToObj(seed -> Tdb.run("--schedule-seed", seed, "--record", recording, program))
                .filter(result -> result.status() != 0)
                .findFirst()
                .orElseThrow();
        assertThat(Tdb.run(program).checkedOut()).isEqualTo("60000\n");
        assertThat(Tdb.command("replay", recording).run()).isEqualTo(failure);

        Result session = Tdb.command("replay", "--debug", "--batch", "-nx")
                .with("-ex", "continue", "-ex", "watch counter", "-ex", "reverse-continue", recording)
                .run();
        assertThat(session.out())
                .contains("SIGABRT", "Old value = " + failure.out().strip(), "/* races */");
    }

    @Test
    void aHotBreakpointAForkAndASmallBudget() {
        Transcript session = Gdb.debug(CROWD.build(Abi.ALPHA))
                .run(
                        "monitor record off",
                        "tbreak main",
                        "continue",
                        "reverse-stepi",
                        "monitor record on",
                        "tbreak settled",
                        "continue",
                        "break visit",
                        "reverse-continue",
                        "reverse-continue",
                        "delete",
                        "tbreak forked",
                        "reverse-continue",
                        "reverse-next",
                        "reverse-next",
                        "monitor record budget 2M",
                        "monitor record spacing 20000",
                        "tbreak finished",
                        "continue",
                        "monitor record",
                        "reverse-continue",
                        "continue");

        assertThat(session.answer("reverse-stepi")).contains("history is off");
        List<String> backwards = session.answers("reverse-continue");
        assertThat(backwards.get(0)).contains("=299999)");
        assertThat(backwards.get(1)).contains("=299998)");
        assertThat(backwards.get(2)).contains("forked (status=768)");
        assertThat(session.answer("monitor record")).containsPattern("[0-2]\\.\\d MiB used; budget 2 MiB");
        assertThat(backwards.get(3)).contains("tdb: history begins at time", START);
        assertThat(session.tdb().out()).isEqualTo("child\n");
        assertThat(session.tdb().status()).isZero();
    }

    @Test
    void aStepBackKeepsTheHistoryOfAProgramThatOutgrewItsBudget() {
        Transcript session = Gdb.debug(
                        Guest.of("reverse/restless.c").with("-O1").build(Abi.SPARC64))
                .run(
                        "monitor record budget 16M",
                        "break rested",
                        "continue",
                        "monitor record",
                        "monitor when",
                        "reverse-stepi",
                        "monitor when",
                        "continue",
                        "monitor record budget 1M",
                        "monitor record budget 99999G",
                        "monitor record budget auto",
                        "continue",
                        "monitor when",
                        "reverse-continue",
                        "print rounds");

        assertThat(session.answer("monitor record")).containsPattern(" 1?\\d\\.\\d MiB used; budget 16 MiB");
        List<String> times = session.answers("monitor when");
        long end = Long.parseLong(times.get(0).split(" ", -1)[1]);
        assertThat(times.get(1)).isEqualTo(times.get(0).replace("time " + end, "time " + (end - 1)));
        assertThat(session.answer("monitor record budget 1M")).contains("cannot be met: this history needs");
        assertThat(session.answer("monitor record budget 99999G")).contains("cannot be met: tdb has room for");
        assertThat(session.answer("monitor record budget auto")).containsPattern("budget 6[4-9]\\d MiB");
        assertThat(session.answer("print rounds")).isEqualTo("$1 = 2");
    }

    @Tag("conformance") // gdb steps through the whole of the dynamic loader's lookup.
    @ParameterizedTest
    @EnumSource
    void backOverALazilyBoundCall(Abi abi) {
        Transcript session = Gdb.debug(STORY.dynamic().build(abi))
                .arguments(folder.resolve("log"))
                .run(
                        "tbreak " + STORY.line("returns"),
                        "continue",
                        "reverse-next 3",
                        "break printf",
                        "reverse-continue",
                        "reverse-continue",
                        "continue");

        assertThat(session.answer("reverse-next 3")).contains("/* scales */");
        assertThat(session.answers("reverse-continue").get(1)).contains(START);
        assertThat(session.answers("continue").get(1)).contains("printf");
    }

    private Gdb story(Abi abi) {
        return Gdb.debug(STORY.build(abi)).arguments(folder.resolve("log")).stdin("hello world");
    }
}
