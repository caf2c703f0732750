package dev.tdb.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tdb.cli.testkit.Abi;
import dev.tdb.cli.testkit.Command;
import dev.tdb.cli.testkit.Guest;
import dev.tdb.cli.testkit.Result;
import dev.tdb.cli.testkit.Running;
import dev.tdb.cli.testkit.Tdb;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** However tdb ends, it does so as other commands do, and leaves nothing behind. */
class EndingTest {
    private final Path program = Guest.of("gdb/untidy.c").build(Abi.ALPHA);

    @Test
    void aClosedPipeAndAFullDisk() {
        Result result = Command.shell("""
                        "$1" run "$2" flood | head -c 3; echo " ${PIPESTATUS[0]}"
                        "$1" run "$2" flood > /dev/full; echo $?
                        "$1" --help > /dev/full; echo $?
                        "$1" --version
                        """, Tdb.launcher(), program)
                .env("TDB_JAVA_OPTS", "-XX:TieredStopAtLevel=1")
                .run();

        assertThat(result.out()).startsWith("yyy 141\n1\n125\ntdb ");
        assertThat(result.err()).isEqualTo("flood: No space left on device\ntdb: cannot write to standard output\n");
    }

    @ParameterizedTest
    @CsvSource({"TERM, 143", "INT, 130"})
    void aSignalLeavesNoChild(String signal, int status) {
        try (Running tdb = Tdb.command("run", program, "child")
                .under("env", "--default-signal")
                .start()) {
            tdb.awaitOut("ready");
            List<ProcessHandle> children =
                    ProcessHandle.of(tdb.pid()).orElseThrow().descendants().toList();
            tdb.signal(signal);

            assertThat(tdb.finish().status()).isEqualTo(status);
            assertThat(children)
                    .isNotEmpty()
                    .noneMatch(child -> child.info().command().isPresent());
        }
    }

    @Test
    void controlCRestoresTheTerminal() {
        String session =
                "trap : INT; stty -g; '%s' run '%s' raw; echo status $?; stty -g".formatted(Tdb.launcher(), program);
        try (Running terminal = onTerminal(session)) {
            String before = terminal.awaitOut("[0-9a-f:]{20,}\r").group();
            terminal.awaitOut("ready");
            terminal.send("\003");

            assertThat(terminal.finish().out()).endsWith("status 130\r\n" + before + "\n");
        }
    }

    @Test
    void debugSharesItsTerminalBetweenGdbAndTheProgram() {
        Path patient = Guest.of("gdb/patient.c").build(Abi.SPARC64);
        try (Running terminal = onTerminal("exec '%s' debug -nx '%s'".formatted(Tdb.launcher(), patient))) {
            type(terminal, "\\(gdb\\) ", "continue\n");
            type(terminal, "spinning", "\003");
            type(terminal, "(?s)SIGINT.*\\(gdb\\) ", "set var released = 1\n");
            type(terminal, "\\(gdb\\) ", "continue\n");
            type(terminal, "reading", "\003");
            type(terminal, "(?s)SIGINT.*\\(gdb\\) ", "output 6 * 7\n");
            type(terminal, "42\\(gdb\\) ", "continue\n");
            type(terminal, "Continuing", "typed\n");
            type(terminal, "(?s)got typed.*code 05.*\\(gdb\\) ", "quit\n");

            assertThat(terminal.finish().status()).isZero();
        }
    }

    private static void type(Running terminal, String prompt, String keys) {
        terminal.awaitOut(prompt);
        terminal.send(keys);
    }

    private static Running onTerminal(String shellLine) {
        return Command.of("env", "--default-signal", "script", "-qec", shellLine, "/dev/null")
                .env("SHELL", "/bin/bash")
                .env("TERM", "dumb")
                .env("TDB_JAVA_OPTS", "-XX:TieredStopAtLevel=1")
                .start();
    }
}
