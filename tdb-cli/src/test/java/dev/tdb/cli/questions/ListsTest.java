package dev.tdb.cli.questions;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tdb.cli.testkit.Abi;
import dev.tdb.cli.testkit.Command;
import dev.tdb.cli.testkit.Gdb;
import dev.tdb.cli.testkit.Guest;
import dev.tdb.cli.testkit.Result;
import dev.tdb.cli.testkit.Tdb;
import dev.tdb.cli.testkit.Transcript;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Writes, calls, switches and heap blocks, in gdb and from a recording. */
class ListsTest {
    private static final Guest LISTS =
            Guest.of("questions/lists.cc").with("-O2", "-pthread", "-w").dynamic();
    private static final Pattern TIME = Pattern.compile("^time (\\d+)", Pattern.MULTILINE);

    @TempDir
    Path folder;

    @Test
    void agreeWithAWatchpointAndABreakpoint() {
        checkInGdb(Abi.SPARC64);
    }

    @Tag("conformance")
    @ParameterizedTest
    @EnumSource(names = {"SPARC32", "ALPHA"})
    void soTheyDoOnTheOtherAbis(Abi abi) {
        checkInGdb(abi);
    }

    @Test
    void aStoreOfAByteOnAlphaIsNoWriteOfItsNeighbours() {
        Path recording = folder.resolve("neighbours.tdb");
        Tdb.run("--record", recording, Guest.of("questions/neighbours.c").build(Abi.ALPHA))
                .checkedOut();
        String rows =
                Tdb.command("query", recording, "writes", "packed+1,1").run().checkedOut();
        assertThat(rows.lines().skip(1).map(row -> row.replaceAll("^[ \\d]+(\\w+) .*  (\\S.*)", "$1 $2")))
                .containsExactly("put 0 -> 1", "set_second 1 -> 1", "put 1 -> 1", "set_second 1 -> 1");
    }

    private static void checkInGdb(Abi abi) {
        Transcript session = Gdb.debug(LISTS.build(abi))
                .stdin("\1\1\1\1\1\1\1\1")
                .options("--compile-threshold", 20)
                .before(Gdb.SOURCE_PYTHON_FILE)
                .run(
                        "break make",
                        "continue",
                        "delete",
                        "watch -l total",
                        "reverse-continue",
                        "monitor when",
                        "reverse-continue",
                        "monitor when",
                        "delete",
                        "break add",
                        "reverse-continue",
                        "monitor when",
                        "print n",
                        "delete",
                        "tdb writes -n 6 total",
                        "tdb calls -n 3 add",
                        "monitor when",
                        "break stop",
                        "continue",
                        "tdb heap block",
                        "continue",
                        "tdb heap block + 2",
                        "tdb heap &total",
                        "tdb calls risky::attempt",
                        "tdb calls mix",
                        "tdb calls nosuch");
        List<String> times = session.answers("monitor when").stream()
                .map(answer ->
                        TIME.matcher(answer).results().findFirst().orElseThrow().group(1))
                .toList();
        assertThat(session.answer("tdb writes -n 6 total"))
                .contains("... 1997 earlier ...", "2003 writes")
                .containsPattern("=> now.*\n *" + times.get(1) + " .*add.* at lists.cc:" + LISTS.line("/* adds */")
                        + " +1996998 -> 1998997\n *" + times.get(0) + " .*read, called by main.*, by read\n");
        assertThat(session.answer("print n")).isEqualTo("$1 = 1999");
        assertThat(session.answer("tdb calls -n 3 add"))
                .contains("2002 calls")
                .containsPattern("called by main.* \\(1999\\) = 1998997");
        // Alpha's common entry is two instructions on from where gdb may stop.
        long entered = Long.parseLong(
                session.answer("tdb calls -n 3 add").replaceFirst("(?s).*\n *(\\d+) [^\n]*\\(1999\\).*", "$1"));
        assertThat(entered - Long.parseLong(times.get(2))).isBetween(0L, abi == Abi.ALPHA ? 2L : 0L);
        assertThat(times.get(3)).isEqualTo(times.get(2));
        assertThat(session.answer("tdb heap block"))
                .contains(
                        "0 bytes inside a block of 40 bytes",
                        "in use",
                        "make() at lists.cc:" + LISTS.line("/* allocates */"))
                .doesNotContain("Freed");
        assertThat(session.answer("tdb heap block + 2"))
                .containsSubsequence(
                        "has been freed",
                        "Allocated by malloc",
                        "Freed by free",
                        "drop() at lists.cc:" + LISTS.line("/* frees */"),
                        "main at");
        assertThat(session.answer("tdb heap &total")).endsWith("is in no heap block.");
        assertThat(session.answer("tdb calls risky::attempt"))
                .containsSubsequence("(0) = 0", "(1) has not returned", "(2) has not returned", "(3) = 3", "4 calls");
        assertThat(session.answer("tdb calls mix")).contains("(-1, 2.5, 1099511627776, 0.1) = 1.0995116277776E12");
        assertThat(session.answer("tdb calls nosuch"))
                .contains("have a function 'nosuch'")
                .hasLineCount(1);
    }

    @Test
    void aRecordingAnswersWithNoGdb() {
        checkRecording(Abi.ALPHA);
    }

    @Tag("conformance")
    @ParameterizedTest
    @EnumSource(names = {"SPARC64", "SPARC32"})
    void soItDoesOnTheOtherAbis(Abi abi) {
        checkRecording(abi);
    }

    private void checkRecording(Abi abi) {
        Path recording = folder.resolve("run.tdb");
        Path program = LISTS.build(abi);
        assertThat(Tdb.run("--record", recording, "--schedule-seed", 5, program, "a\"b\n")
                        .status())
                .isEqualTo(3);
        assertThat(rows(
                        recording,
                        "writes total",
                        "len(rows), [(r['function'], r['old'], r['new']) for r in rows[:3]],"
                                + " rows[-1]['new'] - rows[-1]['old'],"
                                + " len({r['process'] for r in rows}), len({r['thread'] for r in rows})"))
                .isEqualTo("2009 [('add(long)', 0, -2), ('add(long)', -2, -3), ('add(long)', -3, -3)] 7 2 3");
        assertThat(rows(
                        recording,
                        "calls add",
                        "len(rows), rows[0]['arguments'], rows[0]['result'], rows[0]['caller']['function'],"
                                + " all(a['time'] < b['time'] for a, b in zip(rows, rows[1:]))"))
                .isEqualTo("2009 [-2] -2 main True");
        assertThat(rows(
                        recording,
                        "calls malloc",
                        "sum(r['arguments'][0] == 40 and r['caller']['function'] == 'make()' for r in rows)"))
                .isEqualTo("1");
        assertThat(rows(
                        recording,
                        "switches",
                        "len(rows) > 4, all(a['thread'] == b['from'] for a, b in zip(rows, rows[1:]))"))
                .isEqualTo("True True");
        assertThat(rows(
                        recording,
                        "info",
                        "rows[0]['command'][1:], rows[0]['seed'], rows[0]['status'], rows[0]['length'] > 9999"))
                .isEqualTo("['a\"b\\n'] 5 3 True");
        assertThat(Tdb.command("query", recording, "writes", "big").run().checkedOut())
                .endsWith(" 0 -> 4294967295\n");
        Result refused = Tdb.command("query", recording, "writes", "nosuch").run();
        assertThat(refused.status()).isEqualTo(125);
        assertThat(refused.err()).isEqualTo("tdb: neither the program nor its libraries have a symbol 'nosuch'\n");
    }

    @Test
    void aNameStaysText() {
        Path recording = folder.resolve("odd.tdb");
        Path plain = Guest.ofText("odd.c", "long total; void odd(void) { total = 1; } int main(void) { odd(); }")
                .with("-g0")
                .build(Abi.SPARC64);
        Path odd = folder.resolve("odd");
        Command.of(Abi.SPARC64.tool("objcopy"), "--redefine-sym", "odd=a\"b\033[2J", plain, odd)
                .run()
                .checkedOut();
        Tdb.run("--record", recording, odd).checkedOut();
        assertThat(rows(recording, "writes total", "ascii(rows[0]['function'])"))
                .isEqualTo("'a\"b\\x1b[2J'");
        assertThat(Tdb.command("query", recording, "writes", "total").run().checkedOut())
                .contains("a\"b?[2J");
    }

    /** What Python prints of the rows. */
    private static String rows(Path recording, String question, String expression) {
        String json = Tdb.command("query", "--json", recording)
                .with((Object[]) question.split(" "))
                .run()
                .checkedOut();
        return Command.of(
                        "python3",
                        "-c",
                        "import json, sys; rows = [json.loads(line) for line in sys.stdin]; print(" + expression + ")")
                .stdin(json)
                .run()
                .checkedOut()
                .strip();
    }

    @Test
    void ctrlCStopsAListAndLeavesTheSessionAsItWas() {
        Guest guest = Guest.ofText("busy.c", """
                volatile long total;
                void stop(void) {}
                int main(void) { for (long i = 0; i < 100000000; i++) total++; stop(); return 7; }
                """);
        Transcript session = Gdb.debug(guest.build(Abi.SPARC64))
                .before(Gdb.SOURCE_PYTHON_FILE)
                .run(
                        "break stop",
                        "continue",
                        "up",
                        "python import os; os.system('(sleep 0.5; kill -INT %d) &' % os.getpid())",
                        "tdb writes total",
                        "frame",
                        "print total",
                        "continue");
        assertThat(session.answer("tdb writes total")).containsPattern("Interrupted: \\d+ writes");
        assertThat(session.answer("frame")).startsWith("#1 ");
        assertThat(session.answer("print total")).isEqualTo("$1 = 100000000");
        assertThat(session.answers("continue").getLast()).contains("exited with code 07");
    }
}
