package dev.tdb.cli.gdb;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tdb.cli.testkit.Abi;
import dev.tdb.cli.testkit.Command;
import dev.tdb.cli.testkit.Gdb;
import dev.tdb.cli.testkit.Guest;
import dev.tdb.cli.testkit.Running;
import dev.tdb.cli.testkit.Tdb;
import java.nio.file.Path;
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
        String session = "\"$T\" debug --batch -nx -ex 'break stop_here' -ex continue"
                + " -ex 'shell echo user: $(stty -a | grep -o -- \"-*echo \")' -ex continue \"$P\" terminal";
        String said = Command.of("script", "-qec", session, "/dev/null")
                .env("SHELL", "/bin/sh")
                .env("T", Tdb.launcher())
                .env("P", EDGES.build(Abi.SPARC64))
                .run()
                .checkedOut();
        assertThat(said.lines()).containsSubsequence("user: echo", "program: -echo");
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
