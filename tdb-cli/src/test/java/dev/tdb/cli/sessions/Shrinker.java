package dev.tdb.cli.sessions;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** Cuts ever smaller pieces out of a failing list, until no single element can go. */
final class Shrinker {
    private Shrinker() {}

    static <T> List<T> shrink(List<T> failing, Predicate<List<T>> fails) {
        List<T> best = failing;
        for (int size = Math.max(1, best.size() / 2); size > 1; size /= 2) {
            best = cut(best, size, fails);
        }
        int before;
        do {
            before = best.size();
            best = cut(best, 1, fails);
        } while (best.size() < before);
        return best;
    }

    /** Works from the end, since what follows a failure never matters. */
    private static <T> List<T> cut(List<T> failing, int size, Predicate<List<T>> fails) {
        List<T> best = failing;
        for (int end = best.size(); end > 0; end -= size) {
            List<T> shorter = new ArrayList<>(best);
            shorter.subList(Math.max(0, end - size), end).clear();
            if (fails.test(shorter)) {
                best = shorter;
            }
        }
        return best;
    }
}
