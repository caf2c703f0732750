package dev.tdb.bench.internal;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Rows of labels and numbers under named columns. */
public final class Table {
    private final String title;
    private final List<String> columns;
    private final List<List<Object>> rows = new ArrayList<>();

    Table(String title, List<String> columns) {
        this.title = title;
        this.columns = columns;
    }

    /** Adds a row. A cell that is not a {@link Number} is shown as its text. */
    public void row(Object... cells) {
        if (cells.length != columns.size()) {
            throw new IllegalArgumentException(cells.length + " cells for the columns " + columns);
        }
        rows.add(List.of(cells));
    }

    String title() {
        return title;
    }

    List<String> columns() {
        return columns;
    }

    List<List<Object>> rows() {
        return rows;
    }

    /** Markdown, aligned so that it also reads well on a terminal. */
    String text() {
        List<StringBuilder> lines = new ArrayList<>();
        for (int i = 0; i < rows.size() + 2; i++) {
            lines.add(new StringBuilder("|"));
        }
        for (int column = 0; column < columns.size(); column++) {
            appendColumn(column, lines);
        }
        return "## " + title + "\n\n" + String.join("\n", lines) + "\n\n";
    }

    private void appendColumn(int column, List<StringBuilder> lines) {
        List<String> cells = new ArrayList<>(List.of(columns.get(column)));
        rows.forEach(row -> cells.add(show(row.get(column))));
        int width = cells.stream().mapToInt(String::length).reduce(3, Math::max);
        boolean numeric = rows.stream().anyMatch(row -> row.get(column) instanceof Number);
        cells.add(1, "-".repeat(width - 1) + (numeric ? ":" : "-"));
        for (int i = 0; i < cells.size(); i++) {
            String padding = " ".repeat(width - cells.get(i).length());
            lines.get(i)
                    .append(' ')
                    .append(numeric ? padding + cells.get(i) : cells.get(i) + padding)
                    .append(" |");
        }
    }

    static String show(Object cell) {
        if (cell instanceof Double number) {
            double size = Math.abs(number);
            return String.format(Locale.ROOT, size >= 100 ? "%,.0f" : size >= 0.1 ? "%.2f" : "%.2g", number);
        }
        return cell instanceof Number whole ? String.format(Locale.ROOT, "%,d", whole.longValue()) : cell.toString();
    }

    void writeTo(JsonGenerator json) throws IOException {
        json.writeStartObject();
        json.writeStringField("title", title);
        json.writeArrayFieldStart("rows");
        for (List<Object> row : rows) {
            json.writeStartObject();
            for (int i = 0; i < columns.size(); i++) {
                json.writeObjectField(
                        columns.get(i),
                        row.get(i) instanceof Number n ? n : row.get(i).toString());
            }
            json.writeEndObject();
        }
        json.writeEndArray();
        json.writeEndObject();
    }
}
