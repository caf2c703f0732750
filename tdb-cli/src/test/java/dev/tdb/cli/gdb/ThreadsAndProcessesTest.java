package dev.tdb.cli.gdb;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tdb.cli.testkit.Abi;
import dev.tdb.cli.testkit.Gdb;
import dev.tdb.cli.testkit.Guest;
import dev.tdb.cli.testkit.Transcript;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ThreadsAndProcessesTest {
    private static final Guest THREADS = Guest.of("gdb/threads.c").with("-pthread");
    private static final Guest FAMILY = Guest.of("gdb/family.c");

    @ParameterizedTest
    @EnumSource
    void threads(Abi abi) {
        String stepAtomic =
                "python\nfor _ in range(60):\n  if gdb.selected_frame().name() == 'bump': gdb.execute('stepi')\nend";
        String each = "thread apply 2 3 -q printf \"%ld %d\\n\", mine, (int) errno";
        Transcript gdb = Gdb.debug(THREADS.build(abi))
                .run(
                        "tbreak bump",
                        "continue",
                        stepAtomic,
                        "printf \"%ld %d\\n\", shared, $_caller_is(\"main\", 0)",
                        "tbreak all_running",
                        "continue",
                        "info threads",
                        each,
                        "thread apply all bt",
                        "break tick thread 3",
                        "continue",
                        "continue",
                        "set scheduler-locking on",
                        "set $a = counts[0], $b = counts[1]",
                        "continue 5",
                        "printf \"%ld %ld\\n\", counts[0] - $a, counts[1] - $b",
                        "delete",
                        "set var finish = 1",
                        "continue",
                        "thread 1",
                        "set scheduler-locking off",
                        "continue");

        assertThat(gdb.answer("printf \"%ld %d\\n\", shared, $_caller_is(\"main\", 0)"))
                .isEqualTo("1 1");
        assertThat(gdb.answer("info threads")).contains("\"threads\"", "\"worker-a\"", "\"b<&\"");
        assertThat(gdb.answer(each)).isEqualTo("100 20\n101 21");
        assertThat(gdb.answer("thread apply all bt")).contains("work (argument=0x1)", "work (argument=0x0)", "main ()");
        List<String> stops = gdb.answers("continue");
        assertThat(stops.subList(2, 4)).allMatch(stop -> stop.contains("Thread 3 ") && stop.contains("tick (id=1)"));
        assertThat(gdb.answer("printf \"%ld %ld\\n\", counts[0] - $a, counts[1] - $b"))
                .isEqualTo("0 5");
        assertThat(stops.get(4)).contains("No unwaited-for children left");
        assertThat(stops.get(5)).contains("exited normally");
        assertThat(gdb.tdb().out()).isEqualTo("shared=1\n");
    }

    @ParameterizedTest
    @EnumSource
    void followingTheParent(Abi abi) {
        // gdb itself cannot catch system calls on Alpha.
        String catchCall = abi == Abi.ALPHA ? "echo" : "catch syscall chdir";
        Transcript gdb = Gdb.debug(FAMILY.build(abi))
                .run(
                        "break in_child",
                        "break in_parent",
                        "catch fork",
                        "catch vfork",
                        catchCall,
                        "continue",
                        "continue",
                        "continue",
                        "continue",
                        "continue",
                        "continue");

        assertThat(gdb.text())
                .containsSubsequence(
                        "(forked process",
                        "Detaching after fork from child",
                        "(vforked process",
                        "Detaching after vfork from child",
                        "in_parent (forked=7, vforked=8)",
                        "exited normally")
                .doesNotContain("in_child ()");
        if (abi != Abi.ALPHA) {
            assertThat(gdb.text()).containsSubsequence("(call to syscall chdir)", "(returned from syscall chdir)");
        }
    }

    @ParameterizedTest
    @EnumSource
    void followingTheChild(Abi abi) {
        Transcript gdb = Gdb.debug(FAMILY.dynamic().build(abi))
                .run(
                        "set follow-fork-mode child",
                        "break in_child",
                        "break in_new_image",
                        "catch exec",
                        "continue",
                        "continue",
                        "continue",
                        "bt",
                        "continue");

        assertThat(gdb.text())
                .containsSubsequence(
                        "Attaching after",
                        "in_child ()",
                        "is executing new program",
                        "(exec'd ",
                        "in_new_image ()",
                        "main (argc=2",
                        "exited with code 07");
        assertThat(gdb.tdb().out()).as("the parent runs on").isEqualTo("forked=7 vforked=8\n");
        assertThat(gdb.tdb().status()).isZero();
    }

    @ParameterizedTest
    @EnumSource
    void keepingBothSidesOfAFork(Abi abi) {
        Transcript gdb = Gdb.debug(FAMILY.build(abi))
                .run(
                        "set detach-on-fork off",
                        "set schedule-multiple on",
                        "break in_child",
                        "break in_parent",
                        "continue",
                        "info inferiors",
                        "continue",
                        "set detach-on-fork on",
                        "inferior 1",
                        "continue");

        assertThat(gdb.answer("info inferiors")).containsPattern("1 +process \\d+.*\n\\* 2 +process \\d+");
        assertThat(gdb.text())
                .containsSubsequence("in_child ()", "exited with code 07", "in_parent (forked=7, vforked=8)");
    }
}
