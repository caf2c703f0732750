package dev.tdb.cli.internal.args;

import java.util.Collection;
import java.util.Comparator;
import java.util.Optional;

/** Finds what a mistyped word was meant to be. Picocli's own hints go by the first two letters only. */
final class Spelling {
    private Spelling() {}

    /** The known word that {@code typed} begins, or else the one fewest slips away, if any is near. */
    static Optional<String> nearest(String typed, Collection<String> known) {
        int tolerance = (typed.replace("-", "").length() + 1) / 3;
        return known.stream()
                .filter(word -> (typed.length() > 3 && word.startsWith(typed)) || slips(typed, word) <= tolerance)
                .min(Comparator.comparingInt(word -> slips(typed, word)));
    }

    /** How many letters must be added, dropped, changed or swapped with a neighbour. */
    private static int slips(String a, String b) {
        int[][] cost = new int[a.length() + 1][b.length() + 1];
        for (int i = 0; i <= a.length(); i++) {
            for (int j = 0; j <= b.length(); j++) {
                if (i == 0 || j == 0) {
                    cost[i][j] = i + j;
                    continue;
                }
                int change = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                cost[i][j] = Math.min(change, Math.min(cost[i - 1][j], cost[i][j - 1]) + 1);
                if (i > 1 && j > 1 && a.charAt(i - 1) == b.charAt(j - 2) && a.charAt(i - 2) == b.charAt(j - 1)) {
                    cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
                }
            }
        }
        return cost[a.length()][b.length()];
    }
}
