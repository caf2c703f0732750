package dev.tdb.cli.gdb;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tdb.cli.testkit.Abi;
import dev.tdb.cli.testkit.Gdb;
import dev.tdb.cli.testkit.Guest;
import dev.tdb.cli.testkit.Result;
import dev.tdb.cli.testkit.Running;
import dev.tdb.cli.testkit.Tdb;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class AttachTest {
    private static final Guest PATIENT = Guest.of("gdb/patient.c");

    @ParameterizedTest
    @EnumSource
    void gdbComesAndGoes(Abi abi) throws IOException {
        Path program = PATIENT.build(abi);
        try (Running tdb = Tdb.command("run", "-g", 0, "--no-wait", program).start()) {
            int port = Tdb.port(tdb);
            tdb.awaitOut("spinning");
            assertThat(visit(program, port, "bt")).as("quitting detaches").contains("spin ()", "detached");

            try (Wire dropped = new Wire(port)) {
                dropped.ask("?");
                dropped.write(Wire.frame("c"));
            }
            String spins = "printf \"<%lu>\", spins";
            String first = visit(program, port, spins, "set breakpoint always-inserted on", "break got", "disconnect");
            String second = visit(program, port, spins, "set var released = 1", "detach");
            assertThat(second).as("it stayed stopped").contains(first.replaceAll("(?s).*(<\\d+>).*", "$1"));

            tdb.feed("on my own\n");
            Result result = tdb.finish();
            assertThat(result.out()).endsWith("got on my own\n");
            assertThat(result.status()).isEqualTo(5);
        }
    }

    @ParameterizedTest
    @EnumSource
    void aCrashWaitsForGdb(Abi abi) {
        Path program = PATIENT.build(abi);
        try (Running tdb =
                Tdb.command("run", "--wait-on-crash", program, "crash").start()) {
            String out = visit(program, Tdb.port(tdb), "bt", "info program", "continue");

            assertThat(out).containsSubsequence("crash (nowhere=0x10)", "in main (", "terminated with signal SIGSEGV");
            Result result = tdb.finish();
            assertThat(result.status()).isEqualTo(128 + 11);
            assertThat(result.err()).containsPattern("tdb: .*SIGSEGV.*0x10.*crash");
        }
    }

    @Test
    void aCrashWaitsWhileTheServerIsAlreadyOpen() {
        Path program = PATIENT.build(Abi.SPARC32);
        try (Running tdb = Tdb.command("run", "-g", 0, "--no-wait", "--wait-on-crash", program, "crash")
                .start()) {
            int port = Tdb.port(tdb);
            tdb.awaitErr("crashed in crash.* target remote 127.0.0.1:" + port);

            assertThat(visit(program, port, "bt")).contains("crash (nowhere=0x10)", "detached");
            assertThat(tdb.finish().status()).isEqualTo(128 + 11);
        }
    }

    @Test
    void aProgramThatDoesNotCrashIsNotKeptWaiting() {
        Result result =
                Tdb.run("-g", 0, "--wait-on-crash", Guest.of("gdb/echo.c").build(Abi.ALPHA), "x");

        assertThat(result.status()).isEqualTo(2);
        assertThat(result.out()).startsWith("[x]");
    }

    @Test
    void aWaitingServerEndsOnASignal() {
        try (Running tdb = Tdb.command("run", "-g", 0, PATIENT.build(Abi.ALPHA)).start()) {
            Tdb.port(tdb);
            tdb.signal("TERM");
            assertThat(tdb.finish().status()).isEqualTo(128 + 15);
        }
    }

    private static String visit(Path program, int port, String... commands) {
        return Gdb.command(program, "-ex", "target remote :" + port, Gdb.script(commands))
                .run()
                .out();
    }
}
