package dev.tdb.cli.internal.verify;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * What gdb showed from one stop until the next.
 *
 * @param number from 1; 0 is the start of the program
 * @param nanos when gdb began to show it
 * @param shown the lines of each aspect
 */
record Stop(int number, long nanos, Map<Aspect, List<String>> shown) {
    List<String> lines(Aspect aspect) {
        return shown.getOrDefault(aspect, List.of());
    }

    /** The pc, as {@code 0x100840}. */
    String address() {
        return String.join("", lines(Aspect.ORDER)).replaceFirst(" .*", "");
    }

    /** Its function and source line, for messages. */
    String place() {
        String line = String.join("", lines(Aspect.LINE));
        String source = line.startsWith("Line ") ? line.replaceFirst("^Line (\\d+) of \"(.*?)\".*", ", $2:$1") : "";
        return number == 0 ? "the start" : "stop " + number + ", " + String.join("", lines(Aspect.ORDER)) + source;
    }

    /** The first aspect in which the subject's stop is not as this one. */
    Optional<Difference> compare(Stop subject, Set<Aspect> aspects, boolean sameAddresses) {
        for (Aspect aspect : aspects) {
            List<String> expected = sameAddresses ? lines(aspect) : withoutAddresses(lines(aspect));
            List<String> actual = sameAddresses ? subject.lines(aspect) : withoutAddresses(subject.lines(aspect));
            if (!expected.equals(actual)) {
                return Optional.of(new Difference(aspect, place(), expected, actual));
            }
        }
        return Optional.empty();
    }

    private static List<String> withoutAddresses(List<String> lines) {
        return lines.stream()
                .map(line -> line.replaceAll("0x\\p{XDigit}+ ?", ""))
                .toList();
    }
}
