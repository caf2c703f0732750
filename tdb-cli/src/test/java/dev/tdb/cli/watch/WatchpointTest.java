package dev.tdb.cli.watch;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tdb.cli.testkit.Abi;
import dev.tdb.cli.testkit.Gdb;
import dev.tdb.cli.testkit.Guest;
import dev.tdb.cli.testkit.StopLog;
import dev.tdb.cli.testkit.Transcript;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Every way of writing to watched memory, in one session for each ABI and mode. */
class WatchpointTest {
    private static final Guest STORES = Guest.of("watch/stores.c").with("-pthread");

    private final List<String> commands = new ArrayList<>(List.of("set max-value-size unlimited"));
    private final List<List<String>> expected = new ArrayList<>(List.of(List.of()));
    private int watchpointStops;

    static Stream<Arguments> settings() {
        return Stream.of(Abi.values())
                .flatMap(abi ->
                        Stream.of("--mode=native", "--compile-threshold=1").map(mode -> Arguments.of(abi, mode)));
    }

    @ParameterizedTest
    @MethodSource("settings")
    void stopsJustAfterEachWriteWithBothValues(Abi abi, String mode) {
        instructions(abi);
        kernelAndThreads();
        sizesAndNumbers();
        expressionsAndReads();
        say("delete");
        say("continue", "exited normally");

        Guest guest = STORES.with(abi == Abi.ALPHA ? "-mno-bwx" : "-mcpu=ultrasparc");
        try (StopLog log = new StopLog()) {
            Transcript transcript = Gdb.debug(guest.build(abi))
                    .options(mode)
                    .before(log.commands())
                    .run(commands.toArray(String[]::new));

            for (int i = 0; i < commands.size(); i++) {
                for (String text : expected.get(i)) {
                    assertThat(transcript.exchanges().get(i).answer())
                            .as("command %d of%n%s", i, transcript)
                            .contains(text);
                }
            }
            assertThat(transcript.tdb().out()).isEqualTo("30 hello, world 77\n");
            assertThat(log.watchpointStops()).as("stops that reached gdb").isEqualTo(watchpointStops);
        }
    }

    @Test
    void aValueTooLargeForGdbStillStops() {
        Transcript session = Gdb.debug(STORES.with("-mno-bwx").build(Abi.ALPHA))
                .run(
                        "tbreak indirect",
                        "continue",
                        "watch -l large",
                        "reverse-continue",
                        "continue",
                        "delete",
                        Gdb.SOURCE_PYTHON_FILE,
                        "watch -l large",
                        "reverse-continue");

        List<String> backwards = session.answers("reverse-continue");
        assertThat(backwards.get(0)).contains("1048576 watched bytes", "max-value-size", "large[200000] = 8");
        assertThat(session.answers("continue").get(1)).contains("max-value-size", "large_array ()");
        assertThat(backwards.get(1))
                .contains("New value = {0 <repeats 262144 times>}")
                .doesNotContain("SIGTRAP");
    }

    private void instructions(Abi abi) {
        enter("wide", "pair.parts.field");
        changes(0, 5, line("/* wide */", 1));

        enter("crossing", "pages[2048]");
        changes(0, 9);
        standsAt("after_crossing");

        enter("atomics", "counter");
        changes(10, 15);
        changes(15, 20);
        changes(20, 30);

        enter("block", "line[11]");
        changes(0, 44);
        if (abi != Abi.ALPHA) {
            standsAt("after_block");
        }

        enter("neighbours", "bytes[3]");
        changes("0 '\\000'", "65 'A'", line("/* the byte */", 1));

        enter("delay_slot", "delayed");
        changes(0, 3);
        standsAt("after_slot");
    }

    private void kernelAndThreads() {
        enter("from_read", "buffer[1]", "buffer[7]");
        changes("0 '\\000'", "101 'e'", "read");
        changes("0 '\\000'", "119 'w'", "read");

        enter("other_thread", "shared");
        changes(0, 77, "worker (", "Thread 2");

        enter("scoped", "local");
        changes(1, 2, "bump (");
        say("continue", "deleted because the program has left the block");
    }

    private void sizesAndNumbers() {
        enter("many");
        for (int i = 0; i < 64; i++) {
            say("watch slots[" + i + "].value", "Hardware watchpoint");
        }
        say("set breakpoint always-inserted on");
        for (int i = 0; i < 64; i++) {
            changes(0, 100 + i, "slots[" + i * 37 % 64 + "].value");
        }
        say("set breakpoint always-inserted off");

        enter("large_array", "large");
        changes("{0 <repeats 262144 times>}", "{0 <repeats 200000 times>, 8, 0 <repeats 62143 times>}");
    }

    private void expressionsAndReads() {
        enter("indirect", "*pointer");
        changes(1, 3);
        changes(3, 2);
        changes(2, 5);

        enter("reads");
        say("rwatch touched", "Hardware read watchpoint");
        say("continue", "Value = 6", line("/* the read */", 0));
        say("delete");
        say("awatch touched", "Hardware access (read/write) watchpoint");
        say("continue", "Value = 6", line("/* the silent write */", 1));
        watchpointStops += 2;
        say("delete");
        say("hbreak printf", "Hardware assisted breakpoint");
        say("continue", "printf (");
    }

    /** Goes to where a function of the guest is ready, and watches there. */
    private void enter(String function, String... expressions) {
        say("delete");
        say("tbreak ready");
        say("continue");
        say("finish", function + " ()");
        for (String expression : expressions) {
            say("watch " + expression, "Hardware watchpoint");
        }
    }

    private void changes(Object from, Object to, String... place) {
        String values = "Old value = " + from + "\nNew value = " + to + "\n";
        say("continue", Stream.concat(Stream.of(values), Stream.of(place)).toArray(String[]::new));
        watchpointStops++;
    }

    private void standsAt(String label) {
        say("output $pc == &" + label, "1");
    }

    private static String line(String marker, int linesOn) {
        return "\n" + (STORES.line(marker) + linesOn) + "\t";
    }

    private void say(String command, String... answer) {
        commands.add(command);
        expected.add(List.of(answer));
    }
}
