package dev.tdb.cli.testkit;

import java.util.ArrayList;
import java.util.List;

/** What gdb said on connecting and in answer to each command, and how tdb ended, with the guest's output. */
public record Transcript(String greeting, List<Exchange> exchanges, Result tdb) {
    /** Echoed between commands, to cut gdb's output into answers. */
    static final String SEPARATOR = "<<next>>";

    public record Exchange(String command, String answer) {}

    static Transcript of(List<String> commands, String output, Result tdb) {
        String[] parts = withoutAdvice(output).split(SEPARATOR, -1);
        List<Exchange> exchanges = new ArrayList<>();
        for (int i = 0; i < commands.size() && i + 1 < parts.length; i++) {
            exchanges.add(new Exchange(commands.get(i), parts[i + 1]));
        }
        return new Transcript(parts[0], exchanges, tdb);
    }

    /** Leaves out the line that tells a bare gdb of the Python file. */
    public static String withoutAdvice(String output) {
        return output.replaceFirst("tdb: gdb can do more .*\n", "");
    }

    /** The answer to the first use of a command, without the white space around it. */
    public String answer(String command) {
        return answers(command).stream()
                .findFirst()
                .orElseThrow(() -> new AssertionError("gdb did not run " + command + ":\n" + this));
    }

    /** The answers to every use of a command. */
    public List<String> answers(String command) {
        return exchanges.stream()
                .filter(exchange -> exchange.command().equals(command))
                .map(exchange -> exchange.answer().strip())
                .toList();
    }

    /** The session as a user would see it, from the first command on. */
    public String text() {
        StringBuilder text = new StringBuilder();
        exchanges.forEach(exchange -> text.append("(gdb) " + exchange.command() + "\n" + exchange.answer()));
        return text.toString();
    }

    @Override
    public String toString() {
        return greeting + text() + "--- tdb ended with " + tdb;
    }
}
