package dev.tdb.cli.sessions;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/**
 * A line that starts once each time it runs, whatever the compiler. Those of loops, labels, jumps and braces are not
 * such: they may have no code, or several pieces.
 *
 * @param hasN whether its function has the argument {@code n}
 */
record Statement(String file, int line, boolean inMain, boolean hasN) {
    private static final Pattern HEADING = Pattern.compile("\\w.*\\)");
    private static final Pattern PLAIN = Pattern.compile(" +(?!break;|continue;|volatile |va_)(\\S.*;|if \\(.*\\{)");

    static List<Statement> of(String file, List<String> lines) {
        List<Statement> statements = new ArrayList<>();
        String heading = "";
        for (int i = 0; i < lines.size(); i++) {
            String text = lines.get(i);
            if (HEADING.matcher(text).matches()) {
                heading = text;
            } else if (text.equals("}")) {
                heading = "";
            } else if (!heading.isEmpty() && PLAIN.matcher(text).matches()) {
                statements.add(
                        new Statement(file, i + 1, heading.contains(" main("), heading.matches(".*int n[,)].*")));
            }
        }
        return statements;
    }

    boolean isAt(Frame frame) {
        return line == frame.line() && file.equals(frame.file());
    }

    @Override
    public String toString() {
        return file + ":" + line;
    }
}
