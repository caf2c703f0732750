package dev.tdb.cli.sessions;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What holds of any move in any program: its direction, the activation that it ends in, and one view of each time. */
final class FrameOracle implements Oracle {
    private final Program program;
    private final Map<Long, Place> seen = new HashMap<>();

    FrameOracle(Program program) {
        this.program = program;
    }

    @Override
    public void judge(Move move, StopPoints points) {
        Place to = move.to();
        Difference.unless(isWhole(to), "a backtrace reaches the start of its stack", to);
        seen.putIfAbsent(move.from().time(), move.from());
        Place before = seen.putIfAbsent(to.time(), to);
        if (before != null && before.thread() == to.thread()) {
            Difference.unlessEqual(before.toString(), to.toString(), "a time has the same frames and values again");
        }
        if (move.reachedStartOfHistory()) {
            // The fences are nearer than the start of the program, but not than that of a thread.
            boolean stays = program.is(Program.Trait.THREADS) && move.from().thread() == to.thread();
            Difference.unless(stays, move.motion() + " stops at the birth of its thread at the latest", move);
            return;
        }
        long progress = (to.time() - move.from().time()) * (move.motion().isBackward() ? -1 : 1);
        // A step into or out of an inlined function runs nothing.
        boolean moved =
                progress > 0 || (progress == 0 && (move.wasInterrupted() || program.is(Program.Trait.OPTIMISED)));
        Difference.unless(moved, move.motion() + " moves in its direction", move);
        if (!move.wasInterrupted() && !entersHandler(move) && !leavesItsStack(move)) {
            judgeArrival(move);
        }
    }

    /** As on a native target, a step from where a signal is about to be taken ends in its handler. */
    private static boolean entersHandler(Move move) {
        Place to = move.to();
        return !move.motion().isBackward() && to.levelOf(move.from()) == 2 && to.callerOf(0) == 2;
    }

    /** Before the first function of a thread or a coroutine there is no caller to come back to. */
    private boolean leavesItsStack(Move move) {
        return program.is(Program.Trait.MANY_STACKS)
                && move.motion().isBackward()
                && !move.to().top().isOwn()
                && move.from().stack().stream().skip(move.level() + 1L).noneMatch(Frame::isOwn)
                && move.from().stack().size() == move.level() + 2;
    }

    private boolean isWhole(Place place) {
        List<Frame> frames = place.frames();
        return program.is(Program.Trait.MANY_STACKS)
                || frames.getLast().function().equals("main");
    }

    private void judgeArrival(Move move) {
        Motion motion = move.motion();
        Place from = move.from();
        Place to = move.to();
        Difference.unless(from.thread() == to.thread(), motion + " stays in its thread", move);
        int level = from.levelOf(to);
        switch (motion.forward()) {
            case CONTINUE -> throw new Difference(motion + " says why it stops", move);
            case NEXT, UNTIL ->
                Difference.unless(level >= 0 || isTailCall(from, to), motion + " ends in its frame or a caller", move);
            case NEXTI ->
                Difference.unless(
                        to.stack().size() <= from.stack().size() || program.is(Program.Trait.LEAPS),
                        motion + " enters no call",
                        move);
            case FINISH -> judgeFinish(move, level);
            default -> {}
        }
    }

    private boolean isTailCall(Place from, Place to) {
        return program.is(Program.Trait.OPTIMISED) && to.stack().size() > 1 && from.levelOf(to, 1) == 1;
    }

    private void judgeFinish(Move move, int level) {
        List<Frame> frames = move.from().frames();
        if (!frames.stream().limit(move.level() + 1L).allMatch(Frame::isReal)) {
            return;
        }
        int caller = move.motion().isBackward() ? move.from().callerOf(move.level()) : move.level() + 1;
        boolean leapt = program.is(Program.Trait.LEAPS) && !move.motion().isBackward();
        Difference.unless(level == caller || (leapt && level > caller), move.motion() + " ends in the caller", move);
        if (move.motion().isBackward() && frames.get(caller).isReal()) {
            Difference.unlessEqual(
                    frames.get(caller).source(),
                    move.to().top().source(),
                    "reverse-finish ends on the line of the call");
        }
    }
}
