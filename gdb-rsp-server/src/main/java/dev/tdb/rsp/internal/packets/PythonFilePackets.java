package dev.tdb.rsp.internal.packets;

import java.nio.charset.StandardCharsets;
import java.util.List;

/** Whether a gdb has loaded tdb's Python file, and the advice for one that has not. */
final class PythonFilePackets implements Family {
    /** gdb announces this; other clients, which have no use for the file, do not. */
    private static final String MARK_OF_GDB = "qRelocInsn";

    private final Client client;
    private boolean loaded;
    private boolean advised;

    /** An argument of the latest start that looks like a redirection, unless the user has been told of it. */
    private String unread = "";

    PythonFilePackets(Client client) {
        this.client = client;
    }

    @Override
    public void register(PacketTable table) {
        table.answer("Qtdb.python", fields -> {
            fields.end();
            loaded = true;
            return client.target().launcher().sharesTerminal() ? "OK;terminal" : PacketTable.OK;
        });
        table.answer("Qtdb.stopped", fields -> {
            fields.end();
            client.target().launcher().yieldTerminal();
            return PacketTable.OK;
        });
    }

    /** The file says so as soon as it is loaded and there is a process, and so before any resume. */
    boolean isLoaded() {
        return loaded;
    }

    /** Hears of arguments that a program was started with, though no shell has read them. */
    void noteUnread(List<String> arguments) {
        unread = arguments.stream()
                .filter(word -> word.matches("(\\d*|&)[<>][ -~]*"))
                .findFirst()
                .orElse("");
    }

    /** Call this as a resume begins: gdb shows what a server says only then. */
    void advise() {
        if (loaded || (advised && unread.isEmpty()) || !client.supports(MARK_OF_GDB)) {
            return;
        }
        String gain = unread.isEmpty()
                ? "gdb can do more with tdb's Python file"
                : "'" + unread + "' is only an argument; this gdb redirects with tdb's Python file";
        advised = true;
        unread = "";
        client.target()
                .launcher()
                .pythonFile()
                .map(path -> "tdb: " + gain + ": source " + path + "\n")
                .ifPresent(line -> client.print(line.getBytes(StandardCharsets.ISO_8859_1)));
    }
}
