package dev.tdb.cli.reverse;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tdb.cli.testkit.Abi;
import dev.tdb.cli.testkit.Command;
import dev.tdb.cli.testkit.Gdb;
import dev.tdb.cli.testkit.Guest;
import dev.tdb.cli.testkit.Result;
import dev.tdb.cli.testkit.Tdb;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** History brings back a program that has ended. */
final class RevivalTest {
    private static final Guest MORTAL = Guest.of("reverse/mortal.c").with("-pthread");

    @TempDir
    Path folder;

    @ParameterizedTest
    @EnumSource
    void afterAnExit(Abi abi) {
        Result result = debug("""
                        tbreak add
                        continue
                        bookmark
                        watch total if total == 99
                        continue
                        tdb when
                        monitor goto start
                        tdb goto nowhere
                        info inferiors
                        goto-bookmark 1
                        backtrace
                        watch local
                        tdb goto end
                        break add
                        reverse-continue
                        next
                        next
                        print total
                        continue
                        delete bookmark 1
                        tdb bookmark
                        tdb goto-output "sum 3"
                        print total""").with(MORTAL.dynamic().build(abi)).run();

        assertThat(result.out())
                .containsSubsequence(
                        "exited with code 06",
                        "the program has ended; history runs from 0",
                        "'tdb goto 0' brings it back",
                        "no bookmark is named 'nowhere'",
                        "<null>",
                        "#0  add (n=1)",
                        " in main (",
                        "add (n=3)",
                        "$1 = 6",
                        "exited with code 06",
                        "no bookmarks",
                        "$2 = 3")
                .containsOnlyOnce("sum 1")
                .containsOnlyOnce("sum 6")
                .containsOnlyOnce("deleted because")
                .doesNotContain("Python Exception", "Error in");
        assertThat(folder.resolve("log")).hasContent("1 2 3 ");
        assertThat(result.status()).isZero();
    }

    @Test
    void afterADeathUntilTheNextRun() {
        String said = debug("""
                        tbreak add
                        continue
                        tdb bookmark first
                        continue
                        continue
                        tdb goto end
                        print argc
                        continue
                        run
                        tdb goto first
                        kill
                        tdb goto start""").with(MORTAL.build(Abi.ALPHA), "crash").run().out();

        assertThat(said)
                .containsSubsequence(
                        "terminated with signal SIGSEGV",
                        "$1 = 2",
                        "terminated with signal SIGSEGV",
                        "sum 1",
                        "no bookmark is named 'first'",
                        "there is no program")
                .containsOnlyOnce("was killed by SIGSEGV");
    }

    @Test
    void theRecordingIsWholeAndQuittingEndsANewFuture() {
        Result result = debug("""
                        continue
                        tdb goto start
                        tbreak add
                        continue
                        set var total = 40
                        next""")
                .with("--record", "run.tdb", MORTAL.build(Abi.SPARC32))
                .run();

        assertThat(result.out()).contains("a new future").doesNotContain("sum 41", "the recording ends");
        Result replay = Tdb.command("replay", "run.tdb").in(folder).run();
        assertThat(replay.out()).isEqualTo("sum 1\nsum 3\nsum 6\n");
        assertThat(replay.status()).isEqualTo(6);
    }

    private Command debug(String lines) {
        return Tdb.command("debug", "--batch", "-nx", Gdb.script(lines.split("\n")))
                .in(folder)
                .merged();
    }
}
