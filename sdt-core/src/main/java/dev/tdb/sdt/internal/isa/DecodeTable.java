package dev.tdb.sdt.internal.isa;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds the instruction that a word encodes. The rows are usually the constants of an enum, one line each.
 *
 * @param <T> the type of a row
 */
public final class DecodeTable<T extends DecodeTable.Row> {
    private static final int WIDEST_FIELD = 8;

    /** One instruction of a table. */
    public interface Row {
        BitPattern pattern();
    }

    /** Switches on one field of the word; a leaf has no children and tries its rows in order. */
    private record Node<T>(int shift, int mask, List<Node<T>> children, List<T> rows) {}

    private final List<T> rows;
    private final Node<T> empty = new Node<>(0, 0, List.of(), List.of());
    private final Node<T> root;

    public DecodeTable(List<T> rows) {
        this.rows = List.copyOf(rows);
        root = build(this.rows);
    }

    /** The row that matches, or null for an illegal instruction. */
    public @Nullable T decode(int word) {
        Node<T> node = root;
        while (node.mask != 0) {
            node = node.children.get(word >>> node.shift & node.mask);
        }
        for (int i = 0; i < node.rows.size(); i++) {
            T row = node.rows.get(i);
            if (row.pattern().matches(word)) {
                return row;
            }
        }
        return null;
    }

    public List<T> rows() {
        return rows;
    }

    /** Names each pair of rows that some word matches. A sound table has none. */
    public List<String> overlaps() {
        List<String> pairs = new ArrayList<>();
        for (int i = 0; i < rows.size(); i++) {
            for (T other : rows.subList(0, i)) {
                if (rows.get(i).pattern().overlaps(other.pattern())) {
                    pairs.add(other + " and " + rows.get(i));
                }
            }
        }
        return pairs;
    }

    /** Splits on the highest field that all candidates fix and do not agree on. */
    private Node<T> build(List<T> candidates) {
        if (candidates.isEmpty()) {
            return empty;
        }
        int fixed = -1;
        int differing = 0;
        int first = candidates.get(0).pattern().bits();
        for (T row : candidates) {
            fixed &= row.pattern().mask();
            differing |= row.pattern().bits() ^ first;
        }
        if ((fixed & differing) == 0) {
            return new Node<>(0, 0, List.of(), candidates);
        }
        int above = Integer.numberOfLeadingZeros(fixed & differing);
        int width = Math.min(WIDEST_FIELD, Integer.numberOfLeadingZeros(~(fixed << above)));
        int shift = Integer.SIZE - above - width;
        int mask = (1 << width) - 1;

        List<List<T>> groups = new ArrayList<>();
        for (int value = 0; value <= mask; value++) {
            groups.add(new ArrayList<>());
        }
        for (T row : candidates) {
            groups.get(row.pattern().bits() >>> shift & mask).add(row);
        }
        List<Node<T>> children = new ArrayList<>();
        for (List<T> group : groups) {
            children.add(build(group));
        }
        return new Node<>(shift, mask, children, List.of());
    }
}
