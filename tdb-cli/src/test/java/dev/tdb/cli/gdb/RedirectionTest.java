package dev.tdb.cli.gdb;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tdb.cli.testkit.Abi;
import dev.tdb.cli.testkit.Command;
import dev.tdb.cli.testkit.Debuggers;
import dev.tdb.cli.testkit.Gdb;
import dev.tdb.cli.testkit.Guest;
import dev.tdb.cli.testkit.Result;
import dev.tdb.cli.testkit.Running;
import dev.tdb.cli.testkit.Tdb;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The arguments of {@code run} are read as a shell reads them. The oracle is bash, with the host build. */
class RedirectionTest {
    private static final Guest STREAMS = Guest.of("gdb/streams.c");
    private static final List<String> LINES = List.of(
            "< in > a",
            "one<in>b 2>c two",
            "<in >>kept 2>&1",
            "2>&1 >d <in",
            "'>' in \\> in \">in\" '' 'a\\b' >e",
            "$WORDS \"$WORDS\" '$WORDS' i* {x,y} ~ $(echo ')' \">\" | tr ')' z) > \"f $WORDS\"",
            "<<< \"$WORDS\" &> g",
            "7>h 1>&7 <&- # > in",
            "naïve >> é 2>>/dev/stdout",
            "0<>in &>>kept");

    @TempDir
    Path folder;

    @ParameterizedTest
    @EnumSource
    void asInAShell(Abi abi) throws IOException {
        compareWithBash(Debuggers.INSTALLED, abi);
    }

    @Tag("conformance")
    @ParameterizedTest
    @ValueSource(strings = {"trixie", "sid"})
    void asInAShellWithTheGdbOf(String suite) throws IOException {
        for (Abi abi : Abi.values()) {
            compareWithBash(Debuggers.of(suite), abi);
        }
    }

    private void compareWithBash(String gdb, Abi abi) throws IOException {
        Path expected = prepared();
        Path actual = prepared();
        for (String line : LINES) {
            Command bash = Command.of(
                    "bash",
                    Guest.ofText("run.sh", "exec \"$1\" " + line).sources().get(0));
            bash.with(STREAMS.buildForHost())
                    .env("WORDS", "p  q")
                    .in(expected)
                    .run()
                    .checkedOut();
        }
        String script = "set environment WORDS=p  q\nset cwd " + actual + "\nrun " + String.join("\nrun ", LINES);
        Result result =
                debug("--debugger", gdb, Gdb.script(script), STREAMS.build(abi)).run();

        assertThat(contents(actual))
                .as("%s", result)
                .isEqualTo(contents(expected))
                .hasSize(11);
        assertThat(result.err()).doesNotContain("tdb:", "Python");
    }

    @Test
    void aFaultyLineIsRefusedAndNothingRunsOrIsLost() throws IOException {
        Path place = prepared();
        Path recording = Files.writeString(folder.resolve("run.tdb"), "");
        List<String> faulty = List.of("<absent >kept", ">kept | cat", ">kept 'open", ">*", ">&9", ">", ">../run.tdb");
        Map<String, String> before = contents(place);
        Result result = debug(
                        "--record",
                        recording,
                        Gdb.script(faulty.stream().map("run "::concat).toArray(String[]::new)))
                .with(STREAMS.build(Abi.ALPHA))
                .in(place)
                .run();

        assertThat(result.err().lines().filter(line -> line.startsWith("tdb: ")))
                .as("%s", result)
                .hasSameSizeAs(faulty)
                .first()
                .isEqualTo("tdb: cannot redirect 0<absent: No such file or directory");
        assertThat(result.out()).contains("exited with code 01").doesNotContain("exited normally");
        assertThat(contents(place)).isEqualTo(before);
    }

    @Test
    void historyAndRecordingsHoldWhatWasRedirected() throws IOException {
        Path place = prepared();
        List<String> script = Gdb.script(
                "set args word <in >out",
                "start",
                "break done",
                "continue",
                "tbreak " + STREAMS.line("reads"),
                "reverse-continue",
                "printf \"before: <%s>\\n\", input",
                "shell echo changed >in",
                "next",
                "printf \"after: <%s>\\n\", input",
                "delete",
                "continue");
        Result result = debug("--record", "run.tdb", script, STREAMS.build(Abi.SPARC32))
                .in(place)
                .run();

        assertThat(result.out()).containsSubsequence("before: <>", "after: <input\n>", "exited normally");
        assertThat(place.resolve("out")).hasContent("[word](input)");
        assertThat(Tdb.command("replay", "run.tdb").in(place).run().checkedOut())
                .isEqualTo("[word](input)\n");
        Tdb.command("replay", "--debug", "--batch", "-nx", "-ex", "run > again", "run.tdb")
                .in(place)
                .run();
        assertThat(place.resolve("again")).hasContent("[word](input)");
    }

    @Test
    void aServerRedirectsForAnIdeAndTellsABareGdbWhyNot() throws IOException {
        Path place = prepared();
        Path program = STREAMS.build(Abi.SPARC64);
        try (Running tdb = Tdb.command("serve", 0).in(place).start()) {
            tdb.feed("");
            String target = "extended-remote :" + Tdb.port(tdb);
            String named = "set remote exec-file " + program;
            String bare = Gdb.command(program, Gdb.script("target " + target, named, "run '>' kept", "run plain"))
                    .run()
                    .out();
            assertThat(bare).containsOnlyOnce("tdb: ").contains("tdb: '>' is only an argument", Gdb.SOURCE_PYTHON_FILE);
            tdb.awaitOut("\\Q[>][kept]()\\E");
            assertThat(place.resolve("kept")).hasContent("old");

            try (Running ide =
                    Command.of(Debuggers.INSTALLED, "-nx", "-i=mi", program).start()) {
                ide.send("-gdb-set remotetimeout 60\n%s\n-target-select %s\n%s\n"
                        .formatted(Gdb.SOURCE_PYTHON_FILE, target, named));
                ide.send("-exec-arguments \"a b\" <in >out\n-exec-run\n");
                ide.awaitOut("exited-normally");
                assertThat(ide.out()).doesNotContain("tdb: ");
            }
            assertThat(place.resolve("out")).hasContent("[a b](input)");
        }
    }

    private static Command debug(Object... words) {
        return Tdb.command("debug", "--batch", "-nx", words).unset("DEBUGINFOD_URLS");
    }

    private Path prepared() throws IOException {
        Path place = Files.createTempDirectory(folder, "place");
        Files.writeString(place.resolve("in"), "input\n");
        Files.writeString(place.resolve("kept"), "old\n");
        return place;
    }

    private static Map<String, String> contents(Path place) throws IOException {
        Map<String, String> contents = new TreeMap<>();
        try (Stream<Path> files = Files.list(place)) {
            for (Path file : files.toList()) {
                contents.put(file.getFileName().toString(), Files.readString(file));
            }
        }
        return contents;
    }
}
