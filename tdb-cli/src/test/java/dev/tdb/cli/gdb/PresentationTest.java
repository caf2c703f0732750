package dev.tdb.cli.gdb;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tdb.cli.testkit.Abi;
import dev.tdb.cli.testkit.Command;
import dev.tdb.cli.testkit.Guest;
import dev.tdb.cli.testkit.Tdb;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The faces that gdb can show under {@code tdb debug}, and how it prints status words. */
class PresentationTest {
    private static final Guest FLAGS = Guest.of("gdb/flags.c");

    @ParameterizedTest
    @CsvSource({"SPARC64, $ccr", "SPARC32, $psr"})
    void conditionCodesPrintAsFlags(Abi abi, String register) {
        String said = Tdb.command("debug", "--batch", "-nx", "-ex", "break *compared", "-ex", "continue")
                .with("-ex", "print " + register, "-ex", "print $fsr", FLAGS.build(abi))
                .run()
                .checkedOut();
        assertThat(said).contains("icc.c icc.n", "xcc.c xcc.n", "$2 = [ NXA fcc0=1 RD=0 ");
    }

    @ParameterizedTest
    @ValueSource(strings = {"-i=mi", "--interpreter=mi3"})
    void aFrontEndCanDriveIt(String option) {
        String said = Tdb.command("debug", "-nx", option, FLAGS.build(Abi.SPARC64))
                .stdin("-break-insert main\n-exec-continue\n-exec-next\n-exec-next --reverse\n-gdb-exit\n")
                .run()
                .checkedOut();
        assertThat(said).containsSubsequence("breakpoint-hit", "line=\"4\"", "line=\"5\"", "line=\"4\"", "^exit");
    }

    @Test
    void theTextWindowsShowTheSource() {
        String session = "stty rows 40 cols 150; \"$T\" debug -nx --tui -ex 'set confirm off' -ex 'break main'"
                + " -ex continue -ex refresh -ex quit \"$P\"";
        String said = Command.of("script", "-qec", session, "/dev/null")
                .env("SHELL", "/bin/sh")
                .env("TERM", "xterm")
                .env("T", Tdb.launcher())
                .env("P", FLAGS.build(Abi.SPARC64))
                .run()
                .checkedOut();
        assertThat(said).containsSubsequence("[ No Source Available ]", "third", "fcmpd");
    }
}
