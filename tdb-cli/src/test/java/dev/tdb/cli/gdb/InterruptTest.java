package dev.tdb.cli.gdb;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tdb.cli.testkit.Abi;
import dev.tdb.cli.testkit.Command;
import dev.tdb.cli.testkit.Guest;
import dev.tdb.cli.testkit.Result;
import dev.tdb.cli.testkit.Running;
import dev.tdb.cli.testkit.Tdb;
import java.nio.file.Path;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class InterruptTest {
    @ParameterizedTest
    @EnumSource
    void anIdeInterruptsALoopAndARead(Abi abi) {
        Path program = Guest.of("gdb/patient.c").build(abi);
        try (Running tdb = Tdb.command("run", "-g", 0, "--compile-threshold", 50, program)
                        .start();
                Running gdb = Command.of("gdb-multiarch", "-nx", "--interpreter=mi", program)
                        .start()) {
            ask(gdb, "-gdb-set mi-async on", "\\^done");
            ask(gdb, "-gdb-set remotetimeout 60", "\\^done");
            ask(gdb, "-target-select remote :" + Tdb.port(tdb), "\\^connected");
            ask(gdb, "-exec-continue", "\\^running");
            tdb.awaitOut("spinning");
            assertThat(ask(gdb, "-exec-interrupt", "\\*stopped.*\n")).contains("SIGINT");

            ask(gdb, "-break-insert got", "\\^done");
            ask(gdb, "-data-evaluate-expression released=1", "\\^done");
            ask(gdb, "-exec-continue", "\\^running");
            tdb.awaitOut("reading");
            String where;
            do {
                assertThat(ask(gdb, "-exec-interrupt", "\\*stopped.*\n")).contains("SIGINT");
                where = ask(gdb, "-thread-info", "\\^done.*\n");
                assertThat(ask(gdb, "-data-evaluate-expression seven()", "\\^(done|error).*\n"))
                        .contains("value=\"7\"");
                ask(gdb, "-exec-continue", "\\^running");
            } while (!where.contains("in read"));

            tdb.send("a line\n");
            assertThat(gdb.awaitOut("\\*stopped.*\n").group()).contains("breakpoint-hit", "func=\"got\"", "a line");
            assertThat(ask(gdb, "-exec-continue", "\\*stopped.*\n")).contains("exit-code=\"05\"");
            Result result = tdb.finish();
            assertThat(result.out()).endsWith("got a line\n");
            assertThat(result.err()).as("read did not fail").hasLineCount(1);
        }
    }

    private static String ask(Running gdb, String command, String answer) {
        gdb.send(command + "\n");
        return gdb.awaitOut(answer).group();
    }
}
