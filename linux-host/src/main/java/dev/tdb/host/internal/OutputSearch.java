package dev.tdb.host.internal;

import java.util.OptionalLong;
import java.util.function.Predicate;

/** Is shown entries in their order for as long as it wants more, and finds the write that completed a text. */
final class OutputSearch implements Predicate<Entry> {
    private final String text;
    private final long now;
    private OptionalLong found = OptionalLong.empty();
    private String tail = "";

    OutputSearch(String text, long now) {
        this.text = text;
        this.now = now;
    }

    /** The moment of the last such write up to now, or else of the next. */
    OptionalLong found() {
        return found;
    }

    @Override
    public boolean test(Entry entry) {
        if (entry.moment() > now && found.isPresent()) {
            return false;
        }
        if (entry.op() == HostOp.WRITE) {
            // A write may have taken only the first of its bytes.
            byte[] data = entry.reply().data();
            String window = tail + ByteStrings.of(data, Math.clamp(entry.reply().value(), 0, data.length));
            if (window.contains(text)) {
                found = OptionalLong.of(entry.moment());
            }
            tail = window.substring(Math.clamp(window.length() - text.length() + 1L, 0, window.length()));
        }
        return true;
    }
}
