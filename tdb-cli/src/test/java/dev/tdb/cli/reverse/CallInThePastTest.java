package dev.tdb.cli.reverse;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tdb.cli.testkit.Abi;
import dev.tdb.cli.testkit.Command;
import dev.tdb.cli.testkit.Gdb;
import dev.tdb.cli.testkit.Guest;
import dev.tdb.cli.testkit.Tdb;
import dev.tdb.cli.testkit.Transcript;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A function that gdb calls in the past sees the world of that time, and takes nothing from the present. */
final class CallInThePastTest {
    private static final Guest FICKLE = Guest.of("reverse/fickle.c").with("-w");
    private static final String BACK = "break before;break after;continue;continue;reverse-continue;";
    private static final String LETTERS = "printf \"got %c%c\\n\", letter(0), letter(0);";
    private static final String LAST_LINE = "y d 5108 -1 -1 3110";

    @TempDir
    Path folder;

    /** On SPARC an argument and the result share a register, which gdb then finds no need to restore. */
    @Test
    void aResultThatEqualsWhatItsRegisterHeldChangesNothing() {
        Guest loops = Guest.of("sessions/loops.c");
        Transcript session = Gdb.debug(loops.build(Abi.SPARC64))
                .run(
                        "tbreak " + loops.line("return (total"),
                        "continue",
                        "tbreak *steps",
                        "reverse-continue",
                        "print steps(32) == $o0",
                        "finish");

        assertThat(session.answer("print steps(32) == $o0")).endsWith("= 1");
        assertThat(session.answer("finish")).contains("Value returned").doesNotContain("the past was changed");
    }

    @ParameterizedTest
    @CsvSource({"SPARC64, '\"$@\" <input'", "ALPHA, 'cat input | \"$@\"'"})
    void inputFilesAndClocks(Abi abi, String feeding) throws IOException {
        Files.writeString(folder.resolve("input"), "abcdef");
        String commands = BACK + "print seconds();" + LETTERS + "print/c letter(0);print/c letter(held);"
                + "print look(0);print look(1);print look(2);print look(3);print listed();"
                + "print/c letter(pair[0]);print/c letter(pair[0]);print hang_up();"
                + "stepi;" + LETTERS + "delete;continue";

        String session = Command.shell(feeding, Tdb.launcher(), "debug")
                .with(batch(commands))
                .with(FICKLE.build(abi), folder)
                .in(folder)
                .merged()
                .run()
                .out();

        assertThat(session)
                .containsSubsequence("$1 = 0", "got bc", "'d'", "'B'", "$4 = 2065", "$5 = 2065", "$6 = 2065", "$7 = -1")
                .containsSubsequence("$8 = 1110", "'x'", "'y'", "$11 = 0", "got bc")
                .contains(LAST_LINE)
                .doesNotContain("changed");
    }

    @Test
    void inARecording() {
        Path recording = folder.resolve("run.tdb");
        Tdb.command("run", "--record", recording, FICKLE.build(Abi.SPARC32), folder)
                .stdin("abcdef")
                .run();

        String session = Tdb.command("replay", "--debug")
                .with(batch("break before;continue;print seconds();" + LETTERS + "continue"))
                .with(recording)
                .merged()
                .run()
                .out();

        assertThat(session).contains("$1 = 0", "got bc", LAST_LINE);
    }

    private static Object[] batch(String commands) {
        List<String> words = new ArrayList<>(List.of("--batch", "-nx"));
        for (String command : commands.split(";", -1)) {
            words.addAll(List.of("-ex", command));
        }
        return words.toArray();
    }
}
