package dev.tdb.cli.watch;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tdb.cli.testkit.Abi;
import dev.tdb.cli.testkit.Gdb;
import dev.tdb.cli.testkit.Guest;
import dev.tdb.cli.testkit.Transcript;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Watchpoints see the calls that change memory by changing what is mapped. */
class RemappingTest {
    private static final Guest MAPPINGS = Guest.of("watch/mappings.c");
    private static final String GONE = "<unreadable>";
    private static final List<String> FORWARDS = List.of("0", "2", "0", GONE, "3", GONE, "0", GONE);
    private static final List<String> BACKWARDS = List.of("4", GONE, "3", GONE, "0", "2", "0", "1");

    @ParameterizedTest
    @EnumSource
    void stopsAtEachChangeInBothDirections(Abi abi) {
        List<String> commands = new ArrayList<>(
                List.of("tbreak " + MAPPINGS.line("watched from here"), "cont", "watch -l *word", "watch -l *heap"));
        commands.addAll(Collections.nCopies(FORWARDS.size(), "continue"));
        commands.addAll(Collections.nCopies(BACKWARDS.size(), "reverse-continue"));

        Transcript session = Gdb.debug(MAPPINGS.build(abi)).run(commands.toArray(String[]::new));

        assertThat(newValues(session, "continue")).as("%s", session).isEqualTo(FORWARDS);
        assertThat(newValues(session, "reverse-continue")).as("%s", session).isEqualTo(BACKWARDS);
    }

    private static List<String> newValues(Transcript session, String command) {
        return session.answers(command).stream()
                .map(answer -> answer.replaceAll("(?s).*New value = (\\S+).*", "$1"))
                .toList();
    }
}
