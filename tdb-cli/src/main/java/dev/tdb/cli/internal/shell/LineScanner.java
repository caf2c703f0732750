package dev.tdb.cli.internal.shell;

import dev.tdb.cli.internal.user.Failure;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Cuts a line into words and redirections, which keep their quotes and are yet to be expanded. */
final class LineScanner {
    private static final Pattern OPERATOR = Pattern.compile("(\\d{1,9})?(<<<|<[<>&]?|>[>|&]?)|&>>?");
    private static final String BLANKS = " \t";
    private static final String BREAKS = BLANKS + "\n<>&|;()";

    /** Far deeper than anyone nests quotes, and far less deep than the stack. */
    private static final int MAX_DEPTH = 100;

    private final String line;
    private final List<String> words = new ArrayList<>();
    private final List<Redirection> redirections = new ArrayList<>();
    private int at;

    LineScanner(String line) {
        this.line = line;
        Matcher operator = OPERATOR.matcher(line);
        while (hasMore()) {
            if (operator.region(at, line.length()).lookingAt()) {
                at = operator.end();
                redirections.add(redirection(operator));
            } else {
                words.add(word());
            }
        }
    }

    List<String> words() {
        return words;
    }

    List<Redirection> redirections() {
        return redirections;
    }

    private Redirection redirection(Matcher found) {
        String sign = found.group(2) == null ? found.group() : found.group(2);
        Redirection.Operator operator = Redirection.Operator.of(sign).orElseThrow(() -> unsupported(sign));
        if (!hasMore()) {
            throw new Failure("the arguments end in '" + found.group() + "', with no name after it");
        }
        String number = found.group(1);
        return new Redirection(
                number == null ? OptionalInt.empty() : OptionalInt.of(Integer.parseInt(number)), operator, word());
    }

    /** Passes blanks, and tells whether anything but a comment follows. */
    private boolean hasMore() {
        while (at < line.length() && BLANKS.indexOf(line.charAt(at)) >= 0) {
            at++;
        }
        return at < line.length() && line.charAt(at) != '#';
    }

    private String word() {
        int start = at;
        while (at < line.length() && BREAKS.indexOf(line.charAt(at)) < 0) {
            passOne(false, 0);
        }
        if (at == start) {
            throw unsupported(line.substring(at, at + 1));
        }
        // A backslash at the very end stands for itself.
        return at > line.length() ? line.substring(start) + "\\" : line.substring(start, at);
    }

    /** Passes a character, or all that it opens. */
    private void passOne(boolean inDoubleQuotes, int depth) {
        char c = line.charAt(at++);
        char next = at < line.length() ? line.charAt(at) : 0;
        if (c == '\\') {
            at++;
        } else if (c == '\'' && !inDoubleQuotes) {
            passFlat(c, false);
        } else if (c == '`') {
            passFlat(c, true);
        } else if (c == '"') {
            passNested(c, depth + 1);
        } else if (c == '$' && next == '\'' && !inDoubleQuotes) {
            at++;
            passFlat(next, true);
        } else if (c == '$' && (next == '(' || next == '{')) {
            at++;
            passNested(next == '(' ? ')' : '}', depth + 1);
        }
    }

    private void passFlat(char closer, boolean hasEscapes) {
        while (!closes(closer)) {
            at += hasEscapes && line.charAt(at) == '\\' ? 2 : 1;
        }
    }

    private void passNested(char closer, int depth) {
        if (depth > MAX_DEPTH) {
            throw new Failure("the arguments are nested too deeply");
        }
        while (!closes(closer)) {
            if (closer == ')' && line.charAt(at) == '(') {
                at++;
                passNested(closer, depth + 1);
            } else {
                passOne(closer == '"', depth);
            }
        }
    }

    /** Passes the closer if it comes next. */
    private boolean closes(char closer) {
        if (at >= line.length()) {
            throw new Failure("the arguments lack a closing " + closer);
        }
        boolean found = line.charAt(at) == closer;
        at += found ? 1 : 0;
        return found;
    }

    private static Failure unsupported(String sign) {
        return new Failure("run takes arguments and redirections, and '" + sign + "' is neither; quote it to pass it");
    }
}
