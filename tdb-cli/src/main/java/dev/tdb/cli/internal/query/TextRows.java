package dev.tdb.cli.internal.query;

import dev.tdb.analysis.internal.query.Row;
import dev.tdb.analysis.internal.symbols.Names;
import dev.tdb.analysis.internal.value.Table;
import dev.tdb.host.internal.ByteStrings;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** Rows in columns, for people. */
final class TextRows implements RowWriter {
    private static final int WRITTEN_AT_ONCE = 1 << 16;

    private final OutputStream out;
    private final int[] widths = {12, 7, 32};
    private final StringBuilder lines = new StringBuilder();
    private boolean begun;

    TextRows(OutputStream out) {
        this.out = out;
    }

    @Override
    public void write(Row row) throws IOException {
        if (!begun) {
            Table.append(lines, Table.HEADINGS, widths);
            begun = true;
        }
        Table.append(lines, row.cells(), widths);
        if (lines.length() >= WRITTEN_AT_ONCE) {
            flush();
        }
    }

    @Override
    public void write(Map<String, Optional<?>> facts) throws IOException {
        for (Map.Entry<String, Optional<?>> fact : facts.entrySet()) {
            String value = fact.getValue().map(TextRows::show).orElse("none");
            lines.append(String.format(Locale.ROOT, "%-13s %s\n", fact.getKey(), value));
        }
    }

    private static String show(Object value) {
        if (value instanceof List<?> words) {
            return words.stream()
                    .map(Object::toString)
                    .map(word -> word.matches("[\\w./=,:+@%-]+") ? word : ByteStrings.quote(word))
                    .collect(Collectors.joining(" "));
        }
        return value instanceof Boolean yes ? (yes ? "yes" : "no") : Names.printable(value.toString());
    }

    @Override
    public void flush() throws IOException {
        out.write(lines.toString().getBytes(StandardCharsets.UTF_8));
        lines.setLength(0);
    }
}
