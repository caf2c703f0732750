package dev.tdb.bench.internal;

import java.util.List;
import java.util.Locale;

/**
 * A table of ratios as an SVG bar chart. The first column labels a group of bars, each other column is a series, and a
 * dashed line marks 1.
 */
final class Chart {
    /** Okabe and Ito's colours, which stay apart for colour-blind readers. */
    private static final List<String> COLOURS =
            List.of("#0072b2", "#56b4e9", "#e69f00", "#009e73", "#cc79a7", "#d55e00");

    private static final int WIDTH = 760;
    private static final int LEFT = 190;
    private static final int TOP = 62;
    private static final int PLOT = 520;
    private static final int BAR = 13;
    private static final int GAP = 10;

    private final Table table;
    private final StringBuilder svg = new StringBuilder();
    private final double unit;

    private Chart(Table table) {
        this.table = table;
        unit = PLOT
                / table.rows().stream()
                        .flatMap(List::stream)
                        .mapToDouble(cell -> cell instanceof Number number ? number.doubleValue() : 1)
                        .filter(Double::isFinite)
                        .reduce(1, Math::max);
    }

    static String draw(Table table) {
        return new Chart(table).draw();
    }

    private String draw() {
        int series = table.columns().size() - 1;
        int bottom = TOP + table.rows().size() * (series * BAR + GAP);
        add("<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' font-family='sans-serif' font-size='12'>"
                .formatted(WIDTH, bottom + GAP));
        box(0, 0, WIDTH, bottom + GAP, "white");
        text(GAP, 22, "font-size='15' font-weight='bold'", table.title());
        int x = GAP;
        for (int i = 1; i <= series; i++) {
            box(x, 36, BAR, BAR, colour(i));
            text(x + BAR + 4, 47, "", table.columns().get(i));
            x += 3 * BAR + 7 * table.columns().get(i).length();
        }
        long one = LEFT + Math.round(unit);
        add("<path d='M" + one + " " + (TOP - 6) + "V" + bottom + "' stroke='#777' stroke-dasharray='4 3'/>");
        int y = TOP;
        for (List<Object> row : table.rows()) {
            group(row, y);
            y += series * BAR + GAP;
        }
        add("</svg>");
        return svg.toString();
    }

    private void group(List<Object> row, int top) {
        text(LEFT - 8, top + (row.size() - 1) * BAR / 2 + 4, "text-anchor='end'", row.get(0));
        for (int i = 1; i < row.size(); i++) {
            if (row.get(i) instanceof Number value && Double.isFinite(value.doubleValue())) {
                int length = (int) Math.round(value.doubleValue() * unit);
                int y = top + (i - 1) * BAR;
                box(LEFT, y, length, BAR - 1, colour(i));
                text(LEFT + length + 4, y + BAR - 3, "font-size='11'", value);
            }
        }
    }

    private static String colour(int series) {
        return COLOURS.get((series - 1) % COLOURS.size());
    }

    private void box(int x, int y, int width, int height, String fill) {
        add(String.format(
                Locale.ROOT, "<rect x='%d' y='%d' width='%d' height='%d' fill='%s'/>", x, y, width, height, fill));
    }

    private void text(int x, int y, String style, Object content) {
        String escaped = Table.show(content).replace("&", "&amp;").replace("<", "&lt;");
        add("<text x='" + x + "' y='" + y + "' " + style + ">" + escaped + "</text>");
    }

    private void add(String element) {
        svg.append(element).append('\n');
    }
}
