package dev.tdb.cli.gdb;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tdb.cli.testkit.Abi;
import dev.tdb.cli.testkit.Command;
import dev.tdb.cli.testkit.Gdb;
import dev.tdb.cli.testkit.Guest;
import dev.tdb.cli.testkit.Running;
import dev.tdb.cli.testkit.Tdb;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Checks of what depends on the version of gdb, for the gdb at a given path. */
record GdbHabits(String gdb) {
    private static final Guest LEDGER = Guest.of("gdb/ledger.c").with("-pthread");
    private static final String IN_LIBRARY = "Breakpoint 1, twice (";

    /** Each watchpoint lets 300 writes or more go by, which must not reach gdb. */
    void conditionsAreHandedOver(Abi abi) {
        String said = session(
                Tdb.command("debug"),
                List.of(LEDGER.build(abi)),
                "set input-radix 16",
                "tbreak " + LEDGER.line("earns"),
                "continue",
                "watch balance if day == 12c",
                "set debug remote 1",
                "continue",
                "delete",
                "watch seal == 0xfeedfacecafef00d",
                "continue");
        assertThat(said.lines().filter(line -> !line.contains("[remote]")))
                .containsSubsequence("Old value = 600", "New value = 602", "Old value = 0", "New value = 1")
                .noneMatch(line -> line.contains("Python Exception") || line.contains("Target-supplied"));
        assertThat(said.lines().filter(line -> line.contains("received: T05watch")))
                .hasSizeBetween(2, 10);
    }

    /** Each garbling would give wrong bytecode if it were believed. gdb then tests the condition itself. */
    void aListingThatIsNotUnderstoodIsLeftToGdb(Abi abi) {
        String garble = """
                python
                import re
                real = gdb.execute
                def execute(command, *more, **named):
                    said = real(command, *more, **named)
                    return garbled(said) if command.startswith("maint agent-eval") else said
                gdb.execute = execute
                end""";
        List<String> garblings = List.of(
                "text.upper()",
                "re.sub(r'(const\\d+) (\\d+)', lambda found: '%s %#x' % (found[1], int(found[2])), text)",
                "re.sub(r'.* equal *\\n', '', text)",
                "text.replace('equal', 'same')");
        List<String> commands = new ArrayList<>(List.of(garble, "tbreak main", "continue", "set debug remote 1"));
        List<String> expected = new ArrayList<>();
        for (String garbling : garblings) {
            int balance = 10 * (expected.size() + 1);
            commands.addAll(List.of(
                    "python garbled = lambda text: " + garbling,
                    "watch balance if balance == " + balance,
                    "continue",
                    "delete"));
            expected.add("Old value = %d\nNew value = %d\n".formatted(balance - 2, balance));
        }
        String said = session(Tdb.command("debug"), List.of(LEDGER.build(abi)), commands.toArray(String[]::new));
        assertThat(said.replaceAll(".*\\[remote].*\n", ""))
                .containsSubsequence(expected)
                .doesNotContain("Python");
        assertThat(said.lines().filter(line -> line.contains("received: T05watch")))
                .as("every write reaches gdb")
                .hasSize(5 * garblings.size());
    }

    void movesInTimeAreStops(Abi abi) {
        String said = session(
                Tdb.command("debug"),
                List.of(LEDGER.build(abi)),
                "break " + LEDGER.line("opens"),
                "break " + LEDGER.line("audits"),
                "break " + LEDGER.line("closes"),
                "continue",
                "bookmark",
                "continue",
                "bookmark",
                "continue",
                "goto-bookmark 2",
                "printf \"in the second thread: %d, at stage %d\\n\", $_thread > 1, stage",
                "set exec-direction reverse",
                "goto-bookmark 1",
                "set exec-direction forward",
                "info breakpoints 1",
                "next",
                "printf \"stepped to stage %d\\n\", stage",
                "delete bookmark 1",
                "info bookmarks",
                "goto-bookmark 1",
                "watch stage",
                "goto-bookmark end",
                "continue",
                "printf \"caught %d\\n\", caught");
        assertThat(said)
                .containsSubsequence(
                        "Saved bookmark 1 at",
                        "Saved bookmark 2 at",
                        "SIGUSR1",
                        "in the second thread: 1, at stage 2",
                        "already hit 1 time",
                        "stepped to stage 1",
                        "   2       0x",
                        "No bookmark #1.",
                        "caught 1")
                .doesNotContain("Python Exception", "   1       0x", "New value");
    }

    void anIdeHearsOfAMove(Abi abi) {
        Path program = LEDGER.build(abi);
        try (Running tdb = Tdb.command("run", "-g", 0, program).start();
                Running ide =
                        Command.of(gdb, "-nx", "--interpreter=mi", program).start()) {
            ide.send("-gdb-set mi-async on\n-gdb-set remotetimeout 60\n" + Gdb.SOURCE_PYTHON_FILE + "\n");
            ide.send("-target-select remote 127.0.0.1:" + Tdb.port(tdb) + "\n");
            ide.awaitOut("\\^connected");
            ide.send("-break-insert " + LEDGER.line("opens") + "\n-exec-continue\n");
            ide.awaitOut("\\*stopped.*breakpoint-hit");
            ide.send("tdb bookmark here\n-exec-next\n");
            ide.awaitOut("\\*stopped.*end-stepping-range");
            ide.send("-interpreter-exec console \"tdb goto here\"\n");
            assertThat(ide.awaitOut("\\*stopped.*\n").group()).contains("line=\"" + LEDGER.line("opens") + "\"");
            ide.send("-exec-next\n");
            assertThat(ide.awaitOut("\\*stopped.*\n").group()).contains("line=\"" + LEDGER.line("follows") + "\"");
        }
    }

    void librariesAreFound(Abi abi, Path folder) throws IOException {
        Guest host = Guest.of("gdb/plugged.c");
        Path program = host.dynamic().build(abi);
        Path library = Files.copy(
                Guest.of("gdb/plug.c")
                        .dynamic()
                        .with("-shared", "-fPIC", "-nostdlib")
                        .build(abi),
                folder.resolve("plug"));
        Path loader = abi == Abi.SPARC64 ? abi.sysroot().resolve("lib64") : abi.libraries();
        for (List<?> words : List.of(
                List.of(program, "apart"),
                List.of(host.build(abi)),
                List.of(loader.resolve("ld-linux.so.2"), program))) {
            assertThat(breakInLibrary(Tdb.command("debug").in(folder), words))
                    .as("%s", words)
                    .contains(IN_LIBRARY);
        }

        Path recording = folder.resolve("run.tdb");
        Tdb.command("run", "--record", recording, program).in(folder).run().checkedOut();
        Files.delete(library);
        assertThat(breakInLibrary(Tdb.command("replay", "--debug"), List.of(recording)))
                .contains(IN_LIBRARY);
    }

    private String breakInLibrary(Command tdb, List<?> operands) {
        return session(tdb, operands, "set breakpoint pending on", "break twice", "continue");
    }

    private String session(Command tdb, List<?> operands, String... commands) {
        return tdb.with("--debugger", gdb, "--batch", "-nx", Gdb.script(commands), operands)
                .unset("DEBUGINFOD_URLS")
                .merged()
                .run()
                .out();
    }
}
