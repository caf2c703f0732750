package dev.tdb.cli.gdb;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tdb.cli.testkit.Abi;
import dev.tdb.cli.testkit.Gdb;
import dev.tdb.cli.testkit.Guest;
import dev.tdb.cli.testkit.Transcript;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Steps pass over every kind of call, both ways, and go back to the call that made a frame. */
class OverCallsTest {
    private static final Guest STATIC = Guest.of("gdb/callees.c").with("-pthread");
    private static final Guest CALLEES = STATIC.dynamic();
    private static final Guest TOUR = Guest.of("gdb/libc-tour.cc").dynamic();

    static Stream<Arguments> builds() {
        return Stream.of(Abi.values())
                .flatMap(abi ->
                        Stream.of(Arguments.of(abi, CALLEES, List.of()), Arguments.of(abi, STATIC, List.of("hot"))));
    }

    @ParameterizedTest
    @MethodSource("builds")
    void nextAndItsReverseVisitEachLineOnce(Abi abi, Guest guest, List<String> arguments) {
        int first = guest.line("first */");
        int last = guest.line("last */");
        List<String> script = new ArrayList<>(List.of("tbreak " + first, "continue"));
        script.addAll(Collections.nCopies(last - first, "next"));
        script.addAll(Collections.nCopies(last - first, "reverse-next"));
        Transcript session = Gdb.debug(guest.build(abi))
                .arguments(arguments)
                .before(Gdb.SOURCE_PYTHON_FILE, "handle SIGUSR1 nostop noprint")
                .run(script.toArray(String[]::new));
        for (int step = 0; step < last - first; step++) {
            assertThat(session.answers("next").get(step)).startsWith(first + step + 1 + "\t");
            assertThat(session.answers("reverse-next").get(step)).startsWith(last - step - 1 + "\t");
        }
    }

    @ParameterizedTest
    @EnumSource
    void aBareGdbGoesBackOverRecursionTailCallsAndSkippedPrologues(Abi abi) {
        Transcript session = Gdb.debug(CALLEES.build(abi))
                .before("handle SIGUSR1 nostop noprint")
                .run(
                        "tbreak " + CALLEES.line("recursive"),
                        "continue",
                        "reverse-next",
                        "tbreak " + CALLEES.line("on the way up") + " if depth == 2",
                        "continue",
                        "reverse-next",
                        "print depth",
                        "next",
                        "reverse-finish",
                        "print depth",
                        "tbreak plain",
                        "continue",
                        "reverse-finish",
                        "tbreak " + CALLEES.line("escapes"),
                        "continue",
                        "next",
                        "backtrace",
                        "tbreak " + CALLEES.line("in scope"),
                        "continue",
                        "watch local",
                        "continue",
                        "continue");
        assertThat(session.answers("reverse-next").get(0)).contains("/* plain */");
        assertThat(session.answers("reverse-next").get(1)).contains("/* deeper */");
        assertThat(session.answers("print depth").get(0)).contains("= 2");
        assertThat(session.answers("print depth").get(1)).contains("= 3");
        assertThat(session.answers("reverse-finish").get(1)).contains("/* tail call */");
        assertThat(session.answer("backtrace")).containsPattern("#0 .*trap_and_escape");
        assertThat(session.answers("continue").get(6)).contains("left the block", "main (");
    }

    @ParameterizedTest
    @EnumSource
    void reverseFinishLeavesTheSelectedFrameAndReverseNextALongJump(Abi abi) {
        Transcript session = Gdb.debug(CALLEES.build(abi))
                .before(Gdb.SOURCE_PYTHON_FILE)
                .run(
                        "tbreak order",
                        "continue",
                        "frame function main",
                        "down",
                        "reverse-finish",
                        "tbreak " + CALLEES.line("landed"),
                        "continue",
                        "reverse-next");
        assertThat(session.answer("reverse-finish")).contains("/* sorts */");
        assertThat(session.answer("reverse-next")).contains("/* escapes */");
    }

    @ParameterizedTest
    @EnumSource
    void aStepOverAThrowStopsAtTheCatch(Abi abi) {
        Transcript session = Gdb.debug(TOUR.build(abi))
                .arguments("tt", "t")
                .before(Gdb.SOURCE_PYTHON_FILE)
                .run(
                        "tbreak " + TOUR.line("thrower(7)"),
                        "continue",
                        "next",
                        "tbreak " + TOUR.line("from here"),
                        "continue",
                        "tbreak thrower",
                        "continue",
                        "finish",
                        "reverse-next");
        assertThat(session.answer("next")).contains("has not returned", "catch (int value)");
        assertThat(session.answer("finish")).contains("has not returned", "catch (int value)");
        assertThat(session.answer("reverse-next")).contains("thrower(7)");
    }

    @ParameterizedTest
    @EnumSource
    void aStepBackOntoTheLastInstructionOfACalleeShowsItsTrueRegisters(Abi abi) {
        Transcript session = Gdb.debug(CALLEES.build(abi))
                .before(Gdb.SOURCE_PYTHON_FILE)
                .run(
                        "tbreak plain",
                        "continue",
                        "finish",
                        "reverse-stepi",
                        "output/x {(long) $pc, (long) $sp, (long) $fp}",
                        "backtrace",
                        "reverse-stepi",
                        "stepi",
                        "output/x {(long) $pc, (long) $sp, (long) $fp}");
        assertThat(session.answers("output/x {(long) $pc, (long) $sp, (long) $fp}")
                        .get(0))
                .startsWith("{0x")
                .isEqualTo(session.answers("output/x {(long) $pc, (long) $sp, (long) $fp}")
                        .get(1));
        assertThat(functionsOf(session.answer("backtrace"))).containsExactly("plain", "main");
    }

    private static List<String> functionsOf(String backtrace) {
        return backtrace
                .lines()
                .map(line -> line.replaceAll("^#\\d+ +(0x\\w+ in )?(\\w+).*", "$2"))
                .toList();
    }
}
