package dev.tdb.cli.sessions;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One run of a program in a gdb, with a record of what was typed and answered. */
final class Dialogue {
    private static final Pattern TROUBLE = Pattern.compile("(?i)warning|error|cannot|could not|couldn't"
            + "|python exception|traceback|backtrace stopped|remote (failure|connection closed)"
            + "|past was changed|SIGTRAP|SIGILL|SIGBUS");

    /** {@code place} is where the command left the program, if anyone looked. */
    record Exchange(String command, String answer, @Nullable Place place) {}

    private final Prompt gdb;
    private final Program program;
    private final List<Exchange> exchanges = new ArrayList<>();

    Dialogue(Prompt gdb, Program program) {
        this.gdb = gdb;
        this.program = program;
    }

    String say(String command) {
        // A command that is never answered belongs in the script too.
        exchanges.add(new Exchange(command, "", null));
        String answer = gdb.ask(command);
        exchanges.set(exchanges.size() - 1, new Exchange(command, answer, null));
        return answer;
    }

    /** Says something to which gdb can have no objection. */
    String order(String command) {
        String answer = say(command);
        Difference.unless(!TROUBLE.matcher(answer).find(), "gdb accepts " + command.split(" ", 2)[0], answer);
        return answer;
    }

    Place look() {
        Place place = Place.parse(gdb.ask("look"), program);
        Exchange last = exchanges.removeLast();
        exchanges.add(new Exchange(last.command(), last.answer(), place));
        return place;
    }

    List<Exchange> exchanges() {
        return List.copyOf(exchanges);
    }
}
