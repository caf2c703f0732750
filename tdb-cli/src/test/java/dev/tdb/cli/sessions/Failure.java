package dev.tdb.cli.sessions;

import java.util.List;
import java.util.stream.Collectors;

/** A session in which an oracle found a difference, with what was said until then. */
record Failure(Session session, Difference difference, List<String> preamble, List<Dialogue.Exchange> exchanges) {
    boolean isLike(Failure other) {
        return difference.promise().equals(other.difference.promise());
    }

    String headline() {
        return "FAILED " + session + ": expected that " + difference.promise();
    }

    /** All of it can be pasted into gdb: what is no command is a comment. */
    @Override
    public String toString() {
        StringBuilder text = new StringBuilder(comment("FAILED " + session + ": " + difference.getMessage()));
        preamble.forEach(command -> text.append(command).append('\n'));
        exchanges.forEach(
                exchange -> text.append(exchange.command()).append('\n').append(comment(exchange.answer())));
        return text.toString();
    }

    private static String comment(String text) {
        return text.lines()
                .filter(line -> !line.isBlank())
                .map(line -> "#   " + line + "\n")
                .collect(Collectors.joining());
    }
}
