package dev.tdb.cli.sessions;

import java.util.List;
import java.util.stream.IntStream;

/**
 * Holds moves in both directions to the survey, whose visits are those of the host's build. Compilers disagree about
 * braces, loops and the rest of a line after a call, so a command may stop between visits. But it may not pass a visit
 * at which it would stop on the host, nor claim a breakpoint that would not stop there.
 */
record LineOracle(Survey survey) implements Oracle {
    @Override
    public void judge(Move move, StopPoints points) {
        List<Place> visits = survey.visits();
        for (Place visit : visits) {
            if (move.passed(visit.time())) {
                String evidence = move + "\npast: " + visit;
                boolean goal = isGoal(move, visit) && !beginsPresentLine(move, visit);
                Difference.unless(!goal, move.motion() + " passes no line that is its goal", evidence);
                Difference.unless(!breaksAt(points, visit), move.motion() + " passes no breakpoint", evidence);
            } else if (visit.time() == move.to().time()) {
                Difference.unlessEqual(visit.inSource(), move.to().inSource(), "a visit looks as it does on the host");
            }
        }
        if (move.hitBreakpoint()) {
            boolean due =
                    visits.stream().anyMatch(visit -> visit.time() == move.to().time() && breaksAt(points, visit));
            Difference.unless(due, "a breakpoint stops only where it would on the host", move);
        }
        for (int i = 1; i < visits.size(); i++) {
            judgeWatchpoints(move, points, visits.get(i - 1), visits.get(i));
        }
    }

    private static boolean isGoal(Move move, Place visit) {
        int level = move.from().levelOf(visit);
        boolean atTarget = move.target() != null && move.target().isAt(visit.top());
        return switch (move.motion().forward()) {
            case STEP, STEPI -> isInSight(move.from(), visit);
            case NEXT, NEXTI -> level >= 0;
            case FINISH -> level > move.level();
            case UNTIL -> level > 0 || (level == 0 && atTarget);
            case ADVANCE -> level > 0 || atTarget;
            default -> false;
        };
    }

    /** From the middle of a line, gdb goes back to its start or, as its manual has it, to the line before. */
    private boolean beginsPresentLine(Move move, Place visit) {
        Place from = move.from();
        return move.motion().isBackward()
                && move.motion().needsLines()
                && from.levelOf(visit) == 0
                && visit.top().line() == from.top().line()
                && survey.visits().stream()
                        .noneMatch(later ->
                                later.time() > visit.time() && later.time() <= from.time() && from.levelOf(later) == 0);
    }

    /** Whether only functions with line numbers lie between the visit and an activation of the place. */
    private static boolean isInSight(Place place, Place visit) {
        List<Frame> stack = visit.stack();
        return IntStream.range(0, stack.size())
                .takeWhile(level -> stack.get(level).isOwn())
                .anyMatch(level -> place.levelOf(visit, level) >= 0);
    }

    private static boolean breaksAt(StopPoints points, Place visit) {
        return points.breakpoints().stream()
                .anyMatch(point ->
                        point.where().isAt(visit.top()) && point.condition().holdsAt(visit));
    }

    /** A change between two visits must stop a move that covers both. */
    private static void judgeWatchpoints(Move move, StopPoints points, Place earlier, Place later) {
        if (move.passed(earlier.time()) && move.passed(later.time())) {
            for (Action.Watch watch : points.watchpoints()) {
                boolean due = earlier.value(watch.variable()) != later.value(watch.variable())
                        && watch.condition().holdsAt(move.motion().isBackward() ? earlier : later);
                Difference.unless(!due, move.motion() + " passes no watched change", move + "\npast: " + later);
            }
        }
    }
}
