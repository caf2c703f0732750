package dev.tdb.cli.sessions;

import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A command that ran the program, and what came of it. The times of its places are the {@link Clock}'s.
 *
 * @param level the frame that was selected
 * @param target the location of {@code until} or {@code advance}
 */
record Move(Motion motion, int level, @Nullable Statement target, Place from, String answer, Place to) {
    private static final Pattern BREAKPOINT = Pattern.compile("reakpoint [\\d.]+, ");
    private static final Pattern WATCHPOINT = Pattern.compile("atchpoint \\d+");

    boolean hitBreakpoint() {
        return BREAKPOINT.matcher(answer).find();
    }

    boolean reachedStartOfHistory() {
        return answer.contains(" history");
    }

    /** Whether something else than the command's own goal may have ended it. */
    boolean wasInterrupted() {
        return hitBreakpoint()
                || answer.contains("received signal")
                || reachedStartOfHistory()
                || WATCHPOINT.matcher(answer).find();
    }

    /** A stop that tdb makes and explains, where gdb would lose a long jump, is the goal too. But it ends a count. */
    boolean leavesCountGoing() {
        return !wasInterrupted() && !answer.contains(" stopped.");
    }

    /** Whether it went past a time, from strictly before it. */
    boolean passed(long time) {
        return Math.min(from.time(), to.time()) < time && time < Math.max(from.time(), to.time());
    }

    @Override
    public String toString() {
        return "from: " + from + "\n  to: " + to;
    }
}
