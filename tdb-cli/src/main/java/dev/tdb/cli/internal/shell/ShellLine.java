package dev.tdb.cli.internal.shell;

import dev.tdb.cli.internal.user.Failure;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A line once it is expanded: a program's arguments, and its redirections in the order that they take effect. */
public record ShellLine(List<String> arguments, List<Redirection> redirections) {
    /** Expands a line with these variables, in a folder that is tdb's own if empty. It opens no file. */
    public static ShellLine read(String line, List<String> variables, String folder) {
        LineScanner scanned = new LineScanner(line);
        List<String> pieces = Stream.concat(
                        Stream.of(String.join(" ", scanned.words())),
                        scanned.redirections().stream().map(Redirection::target))
                .toList();
        List<List<String>> expanded = new Expander(variables, folder).expand(pieces);
        List<Redirection> redirections = new ArrayList<>();
        for (Redirection typed : scanned.redirections()) {
            List<String> targets = expanded.get(1 + redirections.size());
            if (targets.size() != 1 && typed.operator() != Redirection.Operator.TEXT) {
                throw new Failure(typed.target() + ": a redirection needs one name, and this makes " + targets.size());
            }
            redirections.add(new Redirection(typed.number(), typed.operator(), String.join(" ", targets)));
        }
        return new ShellLine(expanded.get(0), redirections);
    }
}
