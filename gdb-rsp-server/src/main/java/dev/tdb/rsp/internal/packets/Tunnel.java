package dev.tdb.rsp.internal.packets;

import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Packets from inside gdb's unwinder, which may only search and read memory. One comes as the pattern of a search at
 * address 0, which "finds" the length of the reply; the next read at that address gives the reply.
 */
final class Tunnel {
    private static final String MARK = "\0tdb-packet\0";

    private final Map<String, Function<Fields, String>> handlers = new HashMap<>();
    private byte @Nullable [] reply;

    void answer(String name, Function<Fields, String> handler) {
        handlers.put(name, handler);
    }

    /** The reply to a search, or null if it is a real one. */
    @Nullable
    String search(long address, String pattern) {
        int colon = pattern.indexOf(':');
        if (address != 0 || !pattern.startsWith(MARK) || colon < 0) {
            return null;
        }
        Function<Fields, String> handler =
                handlers.getOrDefault(pattern.substring(MARK.length(), colon), _ -> PacketTable.ERROR);
        String text;
        try {
            text = handler.apply(new Fields(pattern, colon + 1));
        } catch (Refusal refusal) {
            // gdb takes a failed search for a hit.
            text = PacketTable.ERROR;
        }
        reply = text.getBytes(StandardCharsets.ISO_8859_1);
        return "1," + Integer.toHexString(reply.length);
    }

    /** What a read gives, or null if it is a real one. */
    byte @Nullable [] read(long address, int length) {
        byte[] waiting = reply;
        reply = null;
        return address == 0 && waiting != null && waiting.length == length ? waiting : null;
    }
}
