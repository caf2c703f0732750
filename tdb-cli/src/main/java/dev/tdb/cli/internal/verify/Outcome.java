package dev.tdb.cli.internal.verify;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * What a comparison found.
 *
 * @param difference the first one, if any
 * @param reference how the reference went
 * @param subject how the subject went
 * @param stopsAt how many of the reference's stops were at each address, as gdb wrote it
 * @param hit the numbers of the breakpoints that the reference stopped at
 * @param pending those whose location gdb could not find when they were set
 */
record Outcome(
        Optional<Difference> difference,
        Run reference,
        Run subject,
        Map<String, Integer> stopsAt,
        Set<Integer> hit,
        Set<Integer> pending) {
    /** A side's stops, and its time from attaching until the last of them. */
    record Run(String name, int stops, double seconds) {
        String line() {
            return String.format(Locale.ROOT, "%s: %d stops in %.2f s\n", name, stops, seconds);
        }
    }

    String diff() {
        return difference
                .map(found -> found.diff(reference.name(), subject.name()))
                .orElse("");
    }

    /** The verdict for the user, with a table of the breakpoints if tdb chose them. */
    String text(List<Site> sites) {
        if (difference.isPresent()) {
            return difference.get().headline() + "\n" + diff();
        }
        return (sites.isEmpty() ? "" : table(sites)) + reference.line() + subject.line() + "No difference\n";
    }

    private String table(List<Site> sites) {
        String format = "%-15s %5s %5s %7s\n";
        StringBuilder text = new StringBuilder(format.formatted("Breakpoints at", "set", "hit", "stops"));
        for (SiteKind kind : SiteKind.values()) {
            List<Integer> stops = sites.stream()
                    .filter(site -> site.kind() == kind)
                    .map(site -> stopsAt.getOrDefault(site.location().substring(1), 0))
                    .toList();
            long hit = stops.stream().filter(count -> count > 0).count();
            int total = stops.stream().mapToInt(Integer::intValue).sum();
            text.append(format.formatted(kind.title(), stops.size(), hit, total));
        }
        return text.toString();
    }
}
