package dev.tdb.rsp.internal.packets;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class PacketTableTest {
    private final List<String> replies = new ArrayList<>();
    private final PacketTable table = new PacketTable(replies::add);

    @Test
    void aNameMatchesOnlyAsAWholeWord() {
        for (String name : List.of("qC", "qCRC", "vCont", "vCont?", "c", "bc")) {
            table.answer(name, fields -> name + "(" + fields.until('#') + ")");
        }
        List.of("qC", "qCRC:1,2", "qCX", "vCont;c", "vCont?", "vContinue", "c10", "bc", "b", "")
                .forEach(table::dispatch);

        assertThat(replies)
                .containsExactly("qC()", "qCRC(1,2)", "", "vCont(c)", "vCont?()", "", "c(10)", "bc()", "", "");
    }

    @Test
    @SuppressWarnings("NullAway") // Registering a family does not use its client.
    void theManualListsExactlyThePacketsServed() throws IOException {
        Families.of(null, new PythonFilePackets(null)).forEach(family -> family.register(table));
        Path manual = Path.of(Files.exists(Path.of("docs")) ? "docs" : "../docs", "protocol.md");
        List<String> listed = Files.readAllLines(manual).stream()
                .filter(line -> line.startsWith("| `"))
                .flatMap(line -> Pattern.compile("`([^`]+)`")
                        .matcher(line.substring(0, line.indexOf(" |")))
                        .results())
                .map(name -> name.group(1))
                .toList();

        assertThat(listed).containsExactlyInAnyOrderElementsOf(table.names());
    }
}
