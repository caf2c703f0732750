package dev.tdb.cli.gdb;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tdb.cli.testkit.Abi;
import dev.tdb.cli.testkit.Command;
import dev.tdb.cli.testkit.Gdb;
import dev.tdb.cli.testkit.Guest;
import dev.tdb.cli.testkit.Running;
import dev.tdb.cli.testkit.Tdb;
import dev.tdb.host.internal.real.Tools;
import java.nio.file.Path;
import java.util.stream.Collectors;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** How sessions begin and end, and what they do to the terminal. */
class SessionEdgesTest {
    private static final Guest EDGES = Guest.of("io/edges.c").with("-w");

    @ParameterizedTest
    @EnumSource
    void theLoaderCanBeRunAsTheProgram(Abi abi) {
        String folder = abi == Abi.SPARC64 ? "lib64" : abi == Abi.SPARC32 ? "lib32" : "lib";
        Path loader =
                Path.of(abi == Abi.ALPHA ? "/usr/alpha-linux-gnu" : "/usr/sparc64-linux-gnu", folder, "ld-linux.so.2");
        assertThat(Tdb.run(loader, EDGES.with("-no-pie").dynamic().build(abi)).checkedOut())
                .isEqualTo("loaded\n");
    }

    @ParameterizedTest
    @EnumSource
    void aChildsCrashWaitsForGdbAndItsParentThenGoesOn(Abi abi) {
        Path program = EDGES.build(abi);
        try (Running tdb = Tdb.command("run", "--wait-on-crash", program, "fork")
                .unprivileged()
                .start()) {
            String target = "target remote 127.0.0.1:" + Tdb.port(tdb);
            String said = Gdb.command(program, Gdb.script(target, "bt", "continue"))
                    .run()
                    .out();
            assertThat(said).contains("crash_in_child ()", "terminated with signal SIGSEGV");
            assertThat(tdb.finish().status()).isEqualTo(7);
        }
    }

    @Test
    void theTerminalIsTheUsersAtAStopAndTheProgramsWhenItGoesOn() {
        String said =
                onATerminal("terminal", "continue", echo("user"), "call getpid()", echo("after a call"), "continue");
        assertThat(said.lines()).containsSubsequence("user: echo", "after a call: echo", "program: -echo");
    }

    /** gdb is held at one of its own stops, in a condition, for as long as it takes to look. */
    @Test
    void theTerminalStaysTheProgramsAtStopsThatTheUserDoesNotSee() {
        String look = """
                python
                class Look(gdb.Function):
                    def invoke(self):
                        gdb.execute('%s')
                        return 0
                Look("look")
                end""".formatted(echo("unseen"));
        String said = onATerminal("terminal", look, "condition 1 (int) getpid() && $look()", "continue");
        assertThat(said.lines()).containsSubsequence("unseen: -echo", "program: -echo");
    }

    @Test
    void modesThatAHostProgramSetAreSwappedToo() {
        assertThat(onATerminal("host", "continue", echo("user"), "continue").lines())
                .containsSubsequence("user: echo", "program: -echo");
    }

    @Test
    void aStopIsReportedInWholeLinesOnARawTerminal() {
        assertThat(onATerminal("raw", "continue", "continue"))
                .containsPattern("Breakpoint 1, .*stop_here.*\r\n")
                .contains("program: -opost");
    }

    /** Not by {@code shell}, for which a newer gdb sets the modes itself. */
    private static String echo(String label) {
        return "python import termios as t; print(\"%s:\", \"echo\" if t.tcgetattr(0)[3] & t.ECHO else \"-echo\")"
                .formatted(label);
    }

    private static String onATerminal(String what, String... commands) {
        Command debug = Tdb.command("debug", "--batch", "-nx", "-ex", "break stop_here", Gdb.script(commands))
                .with(EDGES.build(Abi.SPARC64), what);
        String session = debug.words().stream().map(Tools::word).collect(Collectors.joining(" "));
        // Its input stays open: at the end of that, script would type something.
        try (Running script = Command.of("script", "-qec", session, "/dev/null")
                .env("SHELL", "/bin/sh")
                .start()) {
            return script.finish().checkedOut();
        }
    }

    @RepeatedTest(3)
    void aRequestToEndJustAfterGdbsKillIsNoError() {
        Path program = EDGES.build(Abi.ALPHA);
        try (Running tdb = Tdb.command("run", "-g", 0, program).start()) {
            String target = "target remote 127.0.0.1:" + Tdb.port(tdb);
            Gdb.command(program, Gdb.script(target, "kill", "python import os; os.kill(" + tdb.pid() + ", 15)"))
                    .run();
            assertThat(tdb.finish().err()).matches("(tdb: )?Listening on port \\d+\n");
        }
    }
}
