package dev.tdb.cli.sessions;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The breakpoints and watchpoints of a session, by gdb's numbers. */
final class StopPoints {
    private static final Pattern NUMBER = Pattern.compile("(?:reakpoint|atchpoint) (\\d+)");

    private final Map<String, Action.Point> points = new HashMap<>();

    /** The number that gdb gave in answer to a command that sets a point. */
    static String numberIn(String answer) {
        Matcher number = NUMBER.matcher(answer.replaceAll("Note: .*", ""));
        Difference.unless(number.find(), "gdb sets a breakpoint or watchpoint", answer);
        return number.group(1);
    }

    void add(Action.Point point, String answer) {
        points.put(numberIn(answer), point);
    }

    /** Forgets those that gdb no longer has. */
    void keep(Collection<String> numbers) {
        points.keySet().retainAll(numbers);
    }

    List<Action.Break> breakpoints() {
        return all(Action.Break.class);
    }

    List<Action.Watch> watchpoints() {
        return all(Action.Watch.class);
    }

    private <T> List<T> all(Class<T> kind) {
        return points.values().stream().filter(kind::isInstance).map(kind::cast).toList();
    }
}
