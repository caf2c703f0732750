package dev.tdb.rsp.internal.packets;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;

/** The packets that the server knows, by name, and the features that it announces. */
final class PacketTable {
    static final String OK = "OK";
    static final String ERROR = "E01";

    /** The reply to a packet that the server does not know. */
    static final String UNSUPPORTED = "";

    /** No name is longer, so that finding one takes a few look-ups however long the packet is. */
    private static final int LONGEST_NAME = 32;

    private final Consumer<String> replies;
    private final Map<String, Consumer<Fields>> handlers = new HashMap<>();
    private final List<String> features = new ArrayList<>();
    private final Tunnel tunnel = new Tunnel();

    PacketTable(Consumer<String> replies) {
        this.replies = replies;
    }

    /** Adds a packet whose handler returns the reply. Its fields begin after the name and the one mark behind it. */
    void answer(String name, Function<Fields, String> handler) {
        handlers.put(name, fields -> replies.accept(handler.apply(fields)));
    }

    /** As {@link #answer}, for a packet that gdb sends only if it is announced under its own name. */
    void announce(String name, Function<Fields, String> handler) {
        answer(name, handler);
        feature(name + "+");
    }

    /** Adds a packet whose handler sees to the reply itself, now or later. */
    void defer(String name, Consumer<Fields> handler) {
        handlers.put(name, handler);
    }

    /** The packets that come inside searches of memory. */
    Tunnel tunnel() {
        return tunnel;
    }

    void feature(String feature) {
        features.add(feature);
    }

    String features() {
        return String.join(";", features);
    }

    Set<String> names() {
        return Set.copyOf(handlers.keySet());
    }

    /** Serves a packet. A name that begins with q, Q or v is a word, and ends at a mark; others are a letter or two. */
    void dispatch(String payload) {
        boolean word = !payload.isEmpty() && "qQv".indexOf(payload.charAt(0)) >= 0;
        for (int end = Math.min(payload.length(), word ? LONGEST_NAME : 2); end > 0; end--) {
            boolean atMark = word && end < payload.length() && ":;,".indexOf(payload.charAt(end)) >= 0;
            if (!word || atMark || end == payload.length()) {
                Consumer<Fields> handler = handlers.get(payload.substring(0, end));
                if (handler != null) {
                    handler.accept(new Fields(payload, atMark ? end + 1 : end));
                    return;
                }
            }
        }
        replies.accept(UNSUPPORTED);
    }
}
