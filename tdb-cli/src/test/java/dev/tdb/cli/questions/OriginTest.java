package dev.tdb.cli.questions;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tdb.cli.testkit.Abi;
import dev.tdb.cli.testkit.Debuggers;
import dev.tdb.cli.testkit.Gdb;
import dev.tdb.cli.testkit.Guest;
import dev.tdb.cli.testkit.Tdb;
import dev.tdb.cli.testkit.Transcript;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Each kind of origin, and each kind of fault. */
class OriginTest {
    private static final Guest FAULTS =
            Guest.of("questions/faults.c").with("-w", "-fno-stack-protector").dynamic();
    private static final String LINE = "info line *$pc";

    @ParameterizedTest
    @CsvSource({"SPARC64, -O2, gdb-multiarch"})
    void aFaultLeadsToWhatMadeItsPointer(Abi abi, String level, String gdb) {
        checkFaults(abi, level, gdb, "rinjt");
    }

    @Tag("conformance")
    @ParameterizedTest
    @CsvSource({
        "SPARC64, -O0, trixie",
        "SPARC64, -O2, sid",
        "SPARC32, -O0, sid",
        "SPARC32, -O2, gdb-multiarch",
        "ALPHA, -O0, gdb-multiarch",
        "ALPHA, -O2, trixie"
    })
    void soItDoesEverywhere(Abi abi, String level, String gdb) {
        checkFaults(abi, level, gdb, "riunsxjotd");
    }

    private static void checkFaults(Abi abi, String level, String gdb, String ways) {
        Path program = FAULTS.with(level).build(abi);
        List<String> commands = new ArrayList<>(List.of("set confirm off"));
        for (char way : ways.toCharArray()) {
            commands.addAll(List.of(
                    "run " + way + " <" + Guest.resource("questions/faults.c"), "tdb origin", LINE, "echo ----\\n"));
        }
        String debugger = gdb.equals(Debuggers.INSTALLED) ? gdb : Debuggers.of(gdb);
        String[] answers = Tdb.command("debug", "--batch", "-nx", "--debugger", debugger)
                .with(commands.stream()
                        .flatMap(command -> Stream.of("-ex", command))
                        .toArray())
                .with(program)
                .merged()
                .run()
                .checkedOut()
                .split("----\n");
        for (int i = 0; i < ways.length(); i++) {
            assertThat(answers[i]).contains(expected(ways.charAt(i)));
        }
    }

    private static String[] expected(char way) {
        return switch (way) {
            case 'r' ->
                new String[] {"by the system call read", "called by main at faults.c:" + FAULTS.line("case 'r'")};
            case 'i' -> new String[] {"comes from the image of faults", "<in_image>", at("case 'i'")};
            case 'u' -> new String[] {"memory that nothing wrote", at("case 'u'")};
            case 'n', 's' -> new String[] {"is a constant", at("/* null */")};
            case 'x' -> new String[] {"was computed", at("/* index */")};
            case 'j' -> new String[] {"the jump's target 0x50", at("/* target */")};
            case 'd' -> new String[] {"the divisor 0", at("/* divisor */")};
            case 'o' -> new String[] {"was computed", at("/* overrun */")};
            default -> new String[] {"Another part was computed", at("/* terminator */")};
        };
    }

    private static String at(String marker) {
        return "Line " + FAULTS.line(marker) + " of";
    }

    @ParameterizedTest
    @EnumSource(names = {"SPARC32", "ALPHA"})
    void followsARegisterOfAnOuterFrameAndRefusesWhatLiesNowhere(Abi abi) {
        Transcript session = Gdb.debug(FAULTS.with("-O2").build(abi))
                .arguments("k")
                .before(Gdb.SOURCE_PYTHON_FILE)
                .run(
                        "break *stop+8",
                        "continue",
                        "tdb origin",
                        "tdb origin 1+2",
                        "monitor origin *8",
                        "monitor origin $nope",
                        "up",
                        "tdb origin held",
                        LINE,
                        "continue");
        assertThat(session.answer("tdb origin"))
                .startsWith("tdb: the program has not stopped for a bad")
                .hasLineCount(1);
        assertThat(session.answer("tdb origin 1+2")).contains("lies nowhere").hasLineCount(1);
        assertThat(session.answer("monitor origin *8")).contains("there is no memory at 0x8");
        assertThat(session.answer("monitor origin $nope")).contains("$nope is no register");
        assertThat(session.answer("tdb origin held")).contains("Following 0x7 in $");
        assertThat(session.answer(LINE)).startsWith(at("/* made */"));
        assertThat(session.answers("continue").getLast()).contains("Breakpoint 1");
    }

    @Test
    void followsBitFieldsAndFloatsAfterTheProgramHasEnded() {
        String output =
                debug(Abi.ALPHA, "b", "continue", "tdb origin table[0]", LINE, "tdb goto end", "tdb origin real", LINE);
        assertThat(output).containsSubsequence(at("/* made */"), at("/* half */"));
    }

    @Test
    void blamesTheDebuggerForWhatItSet() {
        String output = debug(
                Abi.SPARC64, "e", "break stop", "continue", "set var main::pointer = 16", "continue", "tdb origin");
        assertThat(output).containsPattern("It was put there by the debugger.* in stop at");
    }

    private static String debug(Abi abi, String way, String... commands) {
        return Tdb.command("debug", "--batch", "-nx")
                .with(Stream.of(commands)
                        .flatMap(command -> Stream.of("-ex", command))
                        .toArray())
                .with(FAULTS.with("-O0").build(abi), way)
                .merged()
                .run()
                .checkedOut();
    }

    @Test
    void goesOnFromAStopOfTheMemoryChecker() {
        Guest guest = Guest.ofText("stale.c", """
                        #include <stdlib.h>
                        volatile long one = 1;
                        void idle(void) { for (int i = 0; i < 900; i++) one = 1; }
                        int main(void) {
                            long **list = malloc(64);
                            list[2] = malloc(16); /* allocates */
                            idle();
                            list = realloc(list, 4000);
                            idle();
                            free(list[2]);
                            if (list[5]) one = 2; /* undefined */
                            return *list[2];
                        }
                        """).dynamic();
        Transcript session = Gdb.debug(guest.build(Abi.SPARC64))
                .options("--check")
                .before(Gdb.SOURCE_PYTHON_FILE)
                .run("continue", "tdb origin", "continue", "continue", "tdb heap list[2]", "tdb origin");
        assertThat(session.answers("tdb origin").getFirst())
                .contains("decides this branch", "memory that nothing wrote");
        assertThat(session.answer("tdb heap list[2]")).contains("16 bytes", "has been freed");
        assertThat(session.answers("tdb origin").getLast())
                .containsSubsequence(
                        "moved by realloc", "returned by malloc", "main at stale.c:" + guest.line("allocates"));
    }
}
