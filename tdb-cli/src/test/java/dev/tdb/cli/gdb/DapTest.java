package dev.tdb.cli.gdb;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tdb.cli.testkit.Abi;
import dev.tdb.cli.testkit.Checkout;
import dev.tdb.cli.testkit.Command;
import dev.tdb.cli.testkit.Debuggers;
import dev.tdb.cli.testkit.Gdb;
import dev.tdb.cli.testkit.Guest;
import dev.tdb.cli.testkit.Running;
import dev.tdb.cli.testkit.Tdb;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Drives the DAP recipes of docs/ide.md as an editor would. They need a gdb that may have to be fetched. */
@Tag("conformance")
class DapTest {
    private static final Guest STREAMS = Guest.of("gdb/streams.c").dynamic();
    private static final Pattern RECIPE =
            Pattern.compile("(?s)\"adapter\": \\[(.*?)],\\s*\"request\": \"(\\w+)\",\\s*\"arguments\": (\\{.*?})");
    private static final String THREAD = "{\"threadId\": 1}";
    private static final int PRINTS = STREAMS.line("reads") + 1;

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"trixie", "sid"})
    void theRecipeGoesBackwardsAndEachMoveIsAStop(String suite) throws IOException {
        Matcher recipe = RECIPE.matcher(Files.readString(Checkout.root().resolve("docs/ide.md")));
        assertThat(recipe.find()).isTrue();
        String python = Gdb.SOURCE_PYTHON_FILE.substring("source ".length());
        List<String> adapter = Pattern.compile("\"(.*?)\"")
                .matcher(recipe.group(1))
                .results()
                .map(word -> word.group(1).replace("/usr/share/tdb/lib/tdb-gdb.py", python))
                .toList();
        String path = Path.of(Debuggers.of(suite)).getParent() + ":" + System.getenv("PATH");
        for (Abi abi : Abi.values()) {
            Path place = holding(abi);
            try (Running tdb = Tdb.command("run", "-g", 0, "./prog").in(place).start();
                    DapClient editor = new DapClient(
                            Command.of("env", adapter).env("PATH", path).in(place))) {
                tdb.feed("typed\n");
                configure(editor, recipe.group(2), recipe.group(3).replace(":1234", ":" + Tdb.port(tdb)));
                assertThat(editor.event("stopped")).contains("attach");
                editor.ask("continue", THREAD);
                travel(editor);
                assertThat(editor.adapter().out()).doesNotContain("Python", "Traceback");
                assertThat(tdb.finish().checkedOut()).isEqualTo("(typed)\n");
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"trixie", "sid"})
    void tdbDebugIsAnAdapter(String suite) throws IOException {
        Command debug = Tdb.command("debug", "--debugger", Debuggers.of(suite), "-i", "dap", "./prog");
        try (DapClient editor = new DapClient(debug.in(holding(Abi.ALPHA)))) {
            configure(editor, "launch", "{\"args\": [\"> x\"]}");
            travel(editor);
            assertThat(editor.adapter().out()).containsOnlyOnce("\"exitCode\"");
            editor.adapter().awaitErr("\\Q[> x]()\\E");
        }
    }

    private Path holding(Abi abi) throws IOException {
        Path place = Files.createDirectory(folder.resolve(abi.toString()));
        Files.copy(STREAMS.build(abi), place.resolve("prog"));
        return place;
    }

    private static void configure(DapClient editor, String request, String arguments) {
        editor.ask("initialize", "{\"adapterID\": \"gdb\"}");
        editor.send(request, arguments);
        editor.ask(
                "setBreakpoints",
                "{\"source\": {\"path\": \"streams.c\"}, \"breakpoints\": [{\"line\": %d}]}".formatted(PRINTS));
        editor.ask("configurationDone", "{}");
    }

    /** From a run that is on its way to the breakpoint, to the program's end. */
    private static void travel(DapClient editor) {
        editor.await("\"reason\": \"breakpoint\"");
        type(editor, "tdb bookmark here");
        type(editor, "reverse-next");
        expectStop(editor, PRINTS - 1);
        type(editor, "tdb goto here");
        expectStop(editor, PRINTS);
        editor.ask("next", THREAD);
        expectStop(editor, PRINTS + 1);
        type(editor, "reverse-continue");
        expectStop(editor, PRINTS);
        editor.ask("continue", THREAD);
        assertThat(editor.event("exited")).contains("\"exitCode\": 0");
    }

    private static void type(DapClient editor, String command) {
        editor.ask("evaluate", "{\"context\": \"repl\", \"expression\": \"%s\"}".formatted(command));
    }

    private static void expectStop(DapClient editor, int line) {
        editor.event("stopped");
        assertThat(editor.ask("stackTrace", "{\"threadId\": 1, \"levels\": 1}"))
                .contains("\"name\": \"main\"")
                .containsPattern("\"line\": " + line + "\\b");
    }
}
