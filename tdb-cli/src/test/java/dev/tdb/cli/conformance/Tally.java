package dev.tdb.cli.conformance;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The counts of a run by ABI and suite, with the cases that were left out and those that failed. */
final class Tally {
    private static final class Counts {
        int cases;
        int built;
        int passOnQemu;
        int passOnTdb;
        int eager;
    }

    private final Map<String, Counts> groups = new TreeMap<>();
    private final Map<String, List<Case>> leftOut = new TreeMap<>();
    private final Map<Case, String> failures = new LinkedHashMap<>();

    /** {@code failure} is empty if tdb passed, or was not tried. */
    synchronized void add(Case test, Case.Reference reference, String failure) {
        Counts counts = groups.computeIfAbsent(test.abi() + " | " + test.suite(), group -> new Counts());
        counts.cases++;
        counts.built += reference.isBuilt() ? 1 : 0;
        if (!reference.passes()) {
            leftOut.computeIfAbsent(reference.problem(), problem -> new ArrayList<>())
                    .add(test);
            return;
        }
        counts.passOnQemu++;
        counts.eager += test.eager() ? 1 : 0;
        if (failure.isEmpty()) {
            counts.passOnTdb++;
        } else {
            failures.put(test, failure);
        }
    }

    synchronized List<String> failed() {
        return failures.keySet().stream().map(Case::toString).sorted().toList();
    }

    /** Markdown. */
    @Override
    public synchronized String toString() {
        StringBuilder text = new StringBuilder("""
                | ABI | Suite | Cases | Built | Pass on qemu | Of those, pass on tdb | Also run with a low threshold |
                |---|---|--:|--:|--:|--:|--:|
                """);
        groups.forEach((group, counts) -> text.append("| %s | %d | %d | %d | %d | %d |\n"
                .formatted(group, counts.cases, counts.built, counts.passOnQemu, counts.passOnTdb, counts.eager)));
        text.append('\n');
        leftOut.forEach((problem, tests) -> text.append("- Left out, %s: %s\n"
                .formatted(
                        problem,
                        String.join(
                                ", ",
                                tests.stream().map(Case::toString).sorted().toList()))));
        failures.forEach((test, failure) -> text.append("- FAILED " + test + ": " + failure + "\n"));
        int passed =
                groups.values().stream().mapToInt(counts -> counts.passOnTdb).sum();
        return text + "\n" + passed + " passed, " + failures.size() + " failed\n";
    }
}
