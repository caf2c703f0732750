package dev.tdb.cli.sessions;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Where a program stands, as the command {@code look} prints it.
 *
 * @param thread its id, which differs from run to run
 * @param points the numbers of the breakpoints and watchpoints that exist
 * @param frames the newest first
 */
record Place(long time, int thread, Map<String, String> globals, List<String> points, List<Frame> frames) {
    static Place parse(String look, Program program) {
        Map<String, String> fields = new HashMap<>();
        List<Frame> frames = new ArrayList<>();
        for (String line : look.lines().toList()) {
            String[] words = line.split("\t", -1);
            if (words[0].equals("frame")) {
                frames.add(new Frame(
                        Frame.Kind.valueOf(words[1]),
                        Long.parseUnsignedLong(words[2], 16),
                        words[3],
                        program.files().contains(words[4]) ? words[4] : "",
                        Integer.parseInt(words[5]),
                        variables(words[6])));
            } else if (words.length == 2) {
                fields.put(words[0], words[1]);
            }
        }
        Difference.unless(!frames.isEmpty(), "gdb can say where the program is", look);
        Difference.unlessEqual("", fields.getOrDefault("notice", ""), "a session leaves the past as it was");
        return new Place(
                Long.parseLong(fields.getOrDefault("time", "")),
                Integer.parseInt(fields.getOrDefault("thread", "")),
                variables(fields.getOrDefault("globals", "")),
                List.of(fields.getOrDefault("points", "").split(",")),
                frames);
    }

    private static Map<String, String> variables(String text) {
        Map<String, String> variables = new LinkedHashMap<>();
        for (String pair : text.split(",")) {
            int equals = pair.indexOf('=');
            if (equals > 0) {
                variables.put(pair.substring(0, equals), pair.substring(equals + 1));
            }
        }
        return variables;
    }

    Place at(long otherTime) {
        return new Place(otherTime, thread, globals, points, frames);
    }

    Frame top() {
        return frames.getFirst();
    }

    List<Frame> stack() {
        return frames.stream().filter(Frame::isReal).toList();
    }

    /** The value of a global variable, or of one in the newest frame. */
    long value(String name) {
        return Long.parseLong(globals.getOrDefault(name, top().variables().getOrDefault(name, "")));
    }

    /** The level at which a frame's call was made. A handler's trampoline runs only after it, and so is passed over. */
    int callerOf(int level) {
        List<Frame> stack = stack();
        return level + (level + 1 < stack.size() && stack.get(level + 1).kind() == Frame.Kind.SIGNAL ? 2 : 1);
    }

    /** How far up this stack the newest activation of another place is, or -1 if it is not here. */
    int levelOf(Place other) {
        return levelOf(other, 0);
    }

    /** The same for the activation that is {@code level} frames up in the other place. */
    int levelOf(Place other, int level) {
        List<Frame> mine = stack();
        List<Frame> theirs = other.stack().subList(level, other.stack().size());
        int found = mine.size() - theirs.size();
        boolean same = thread == other.thread
                && found >= 0
                && mine.get(found).function().equals(theirs.getFirst().function())
                && IntStream.range(1, theirs.size())
                        .allMatch(i -> mine.get(found + i).pc() == theirs.get(i).pc());
        return same ? found : -1;
    }

    /** What must not depend on how the code is run. Local variables may: before they are set, they hold anything. */
    String outline() {
        // As it ends, an exception's unwinder has two callers: the one that called it, and the one it will return to.
        return describe(top().function().startsWith("_Unwind_") ? frames.subList(0, 1) : frames);
    }

    private String describe(List<Frame> shown) {
        return "time " + time + ", " + shown + ", " + globals;
    }

    /** What another build of the program must show at the same visit. */
    String inSource() {
        List<String> own = frames.stream()
                .filter(Frame::isOwn)
                .map(frame -> frame.source() + "(" + frame.variables().getOrDefault("n", "") + ")")
                .toList();
        return own + ", " + globals;
    }

    /** All that belongs to the time. Whether gdb shows an inlined function depends on how it came there. */
    @Override
    public String toString() {
        return describe(stack()) + ", " + stack().stream().map(Frame::variables).toList();
    }
}
