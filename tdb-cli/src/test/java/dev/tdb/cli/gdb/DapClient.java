package dev.tdb.cli.gdb;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tdb.cli.testkit.Command;
import dev.tdb.cli.testkit.Running;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;

/** An editor's side of the Debug Adapter Protocol. Messages are JSON text, as gdb writes it: in ASCII, on one line. */
final class DapClient implements AutoCloseable {
    private final Running adapter;
    private final List<String> unclaimed = new ArrayList<>();
    private int sequence;

    DapClient(Command command) {
        adapter = command.unset("DEBUGINFOD_URLS").start();
    }

    /** Sends a request, and does not wait for its response. */
    void send(String command, String arguments) {
        String message = "{\"seq\": %d, \"type\": \"request\", \"command\": \"%s\", \"arguments\": %s}"
                .formatted(++sequence, command, arguments);
        adapter.send("Content-Length: " + message.getBytes(StandardCharsets.UTF_8).length + "\r\n\r\n" + message);
    }

    /** The response to a request, which must succeed. */
    String ask(String command, String arguments) {
        send(command, arguments);
        String response = await("\"request_seq\": " + sequence + ",");
        assertThat(response).as("%s %s", command, arguments).contains("\"success\": true");
        return response;
    }

    /** The oldest event of this name that has not been asked for yet. */
    String event(String name) {
        return await("\"event\": \"" + name + "\"");
    }

    /** The same for any message that holds this text. */
    String await(String text) {
        while (unclaimed.stream().noneMatch(message -> message.contains(text))) {
            int length = Integer.parseInt(
                    adapter.awaitOut("Content-Length: (\\d+)\r\n\r\n").group(1));
            unclaimed.add(adapter.awaitOut("(?s).{" + length + "}").group());
        }
        String found = unclaimed.stream()
                .filter(message -> message.contains(text))
                .findFirst()
                .orElseThrow();
        unclaimed.remove(found);
        return found;
    }

    Running adapter() {
        return adapter;
    }

    @Override
    public void close() {
        adapter.close();
    }
}
