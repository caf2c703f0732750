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
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Conditions of breakpoints, and agent-style {@code dprintf}, tested in the target. */
class ConditionTest {
    private static final Guest CONDITIONS = Guest.of("watch/conditions.c");
    private static final int PASSES = 20_000;

    /** Malformed and endless bytecode, in hexadecimal. */
    private static final List<String> BAD = List.of(
            "210000", // goto itself
            "2201200000220127", // a loop
            "0227", // add, on an empty stack
            "27", // no value
            "2201", // no end
            "2400", // an operand cut short
            "ff27", // no such opcode
            "210004220127", // into an operand
            "21ffff", // out of the program
            "22012201200009220227", // paths with different stacks
            "2201320527", // pick below the stack
            "2201160027"); // ext 0

    static Stream<Arguments> settings() {
        return WatchpointTest.settings();
    }

    @ParameterizedTest
    @MethodSource("settings")
    void stopsOnlyWhereTheConditionHoldsOrFails(Abi abi, String mode) {
        String step = "break " + CONDITIONS.line("in step");
        List<String> malformed = BAD.stream()
                .map(code -> "eval \"maint packet Z0,%%lx,4;X%x,%s\", (long) $pc".formatted(code.length() / 2, code))
                .toList();
        List<String> commands = new ArrayList<>(malformed);
        commands.addAll(List.of(
                step + " if twice == 10000 && node->key < 0",
                "continue",
                "condition 1 (node->flags == 2 ? n % 1000 : 0) == 777 || -n >> 1 == -9999999",
                "continue",
                "delete",
                "tbreak " + CONDITIONS.line("the call"),
                "continue",
                // gdb sends none of its own breakpoints at an address that has one of these.
                "break step if n < 0",
                step + " if n < 0",
                "break " + (CONDITIONS.line("in step") + 1) + " if n < 0",
                "step",
                "next",
                "next",
                "up",
                "break *$pc if pass < 0",
                "down",
                "set breakpoint always-inserted on",
                "finish",
                "set breakpoint always-inserted off",
                "tbreak " + CONDITIONS.line("the call") + " if pass == 5900",
                "continue",
                "next",
                "print pass",
                "delete",
                step + " if 1 / (n - 6000) == 5",
                "continue",
                "delete",
                step + " if n == 7000 && *nowhere",
                "continue",
                "delete",
                "set dprintf-style agent",
                "dprintf step,\"%d: %-6s|%#x|%5ld|%c 100%%\\n\", n, node->name, n, (long) node->key, 65",
                "condition $bpnum n % 4001 == 0",
                "hbreak " + CONDITIONS.line("the call") + " if pass == 19999",
                "continue",
                "delete",
                "dprintf step,\"%s\\n\", (char *) 8",
                "continue"));

        try (StopLog log = new StopLog()) {
            Transcript transcript = Gdb.debug(CONDITIONS.build(abi))
                    .options(mode)
                    .arguments(PASSES)
                    .before(log.commands())
                    .run(commands.toArray(String[]::new));

            malformed.forEach(packet -> assertThat(transcript.answer(packet)).contains("received: \"E"));
            List<String> stops = transcript.answers("continue");
            assertThat(stops.get(0)).contains("step (n=5000,");
            assertThat(stops.get(1)).contains("step (n=5777,");
            assertThat(transcript.answer("step")).startsWith("step (n=5778,");
            assertThat(transcript.answers("next").get(0)).endsWith("/* in step */");
            assertThat(transcript.answers("next").get(1)).endsWith("}");
            assertThat(transcript.answer("finish")).contains("Value returned is $1 = 11552");
            assertThat(transcript.answer("print pass")).endsWith("= 5900");
            assertThat(stops.get(4)).contains("Division by zero", "step (n=6000,");
            assertThat(stops.get(5)).contains("Cannot access memory at address 0x0", "step (n=7000,");
            assertThat(stops.get(6)).startsWith("""
                            8002: left  |0x1f42|   -4|A 100%
                            12003: right |0x2ee3|    9|A 100%
                            16004: left  |0x3e84|   -4|A 100%
                            """).contains("calls ()");
            assertThat(stops.get(7)).contains("the dprintf here cannot be evaluated", "step (n=19999,");
            assertThat(log.stops()).as("stops that reached gdb").isBetween(10L, 150L);
        }
    }
}
