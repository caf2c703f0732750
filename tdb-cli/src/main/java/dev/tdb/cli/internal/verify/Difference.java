package dev.tdb.cli.internal.verify;

import java.util.List;

/**
 * The first thing that the two sides did not agree on.
 *
 * @param aspect what differs
 * @param place when
 * @param expected the reference's lines
 * @param actual the subject's lines
 */
record Difference(Aspect aspect, String place, List<String> expected, List<String> actual) {
    private static final int MAX_LINES = 8;
    private static final int MAX_WIDTH = 200;

    String headline() {
        return "Difference in " + aspect.title() + " at " + place;
    }

    /** The lines that differ, as in a unified diff. */
    String diff(String reference, String subject) {
        StringBuilder text = new StringBuilder("--- " + reference + "\n+++ " + subject + "\n");
        int shown = 0;
        for (int i = 0; i < Math.max(expected.size(), actual.size()); i++) {
            if (i < expected.size() && i < actual.size() && expected.get(i).equals(actual.get(i))) {
                continue;
            }
            if (shown++ == MAX_LINES) {
                return text + "...\n";
            }
            text.append(line('-', expected, i)).append(line('+', actual, i));
        }
        return text.toString();
    }

    /** A program's bytes must not reach the terminal as control codes. */
    private static String line(char sign, List<String> lines, int index) {
        if (index >= lines.size()) {
            return "";
        }
        String line = lines.get(index).replaceAll("[\\p{Cntrl}&&[^\t]]", "?");
        return sign + (line.length() > MAX_WIDTH ? line.substring(0, MAX_WIDTH) + "..." : line) + "\n";
    }
}
