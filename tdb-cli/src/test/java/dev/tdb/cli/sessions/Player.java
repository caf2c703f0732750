package dev.tdb.cli.sessions;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Carries out the actions of a session, and shows each move to the oracles. Two breakpoints, the <em>fences</em>, keep
 * the program within {@code main} until it is let run to its end.
 */
final class Player {
    /** More changes than any argument has. */
    private static final int MOST_CHANGES = 8;

    private final Dialogue gdb;
    private final Session session;
    private final Program program;
    private final List<Oracle> oracles;
    private final List<Statement> statements;
    private final StopPoints points = new StopPoints();
    private final Clock clock = new Clock();
    private final long start;
    private String lastFence = "";
    private long end = Long.MAX_VALUE;
    private Place here;
    private Optional<Move> arrival = Optional.empty();

    /** Starts the program, and runs it to the first fence. */
    Player(Dialogue gdb, Session session, List<Oracle> oracles) {
        this.gdb = gdb;
        this.session = session;
        this.oracles = oracles;
        program = session.program();
        statements = program.statements();
        gdb.say(handle(true));
        setFences();
        gdb.say("run");
        here = gdb.look();
        start = here.time();
    }

    static String handle(boolean stop) {
        return "handle SIGUSR1 SIGUSR2 SIGSEGV " + (stop ? "stop print" : "nostop noprint");
    }

    /** Gives what gdb says when the program has ended. */
    String play() {
        session.actions().forEach(this::perform);
        gdb.order("delete");
        gdb.order(handle(false));
        return gdb.order("continue");
    }

    private void perform(Action action) {
        switch (action) {
            case Action.Go go -> {
                for (int i = 0; i < go.times(); i++) {
                    go(go.motion());
                }
            }
            case Action.Again again -> again(again.motion(), again.times());
            case Action.Select select -> select(select.thread());
            case Action.RoundTrip trip -> roundTrip(trip.motion());
            case Action.RunTo run -> {
                if (hasCode(run.target())) {
                    move(run.motion(), 0, run.target());
                }
            }
            case Action.Leave leave -> move(leave.motion(), leave.levels(), null);
            case Action.Break point -> {
                if (hasCode(point.where())) {
                    set(point);
                }
            }
            case Action.Watch point -> set(point);
            case Action.WatchArgument _ -> watchArgument();
            case Action.Delete _ -> delete();
            case Action.Call call -> call(call.argument());
            case Action.Browse browse -> browse(browse.levels());
            case Action.Handle handle -> gdb.order(handle(handle.stop()));
        }
    }

    /** Where there are no lines to step by, a user leaves the function. At the last fence, one goes back. */
    private void go(Motion motion) {
        if (clock.read(here).time() >= end && !motion.isBackward()) {
            move(Motion.REVERSE_NEXT, 0, null);
        } else if (motion.needsLines() && !here.top().isOwn()) {
            move(motion.isBackward() ? Motion.REVERSE_FINISH : Motion.FINISH, 0, null);
        } else {
            move(motion, 0, null);
        }
    }

    private void again(Motion motion, int times) {
        Place origin = here;
        for (int i = 0; i < times; i++) {
            if (move(motion, 0, null).filter(Move::leavesCountGoing).isEmpty()) {
                return;
            }
        }
        if (session.setting().bare()) {
            return;
        }
        Place goal = clock.read(here);
        gdb.order("tdb goto " + origin.time());
        lookAgain();
        Difference.unlessEqual(origin.time(), here.time(), "tdb goto arrives");
        // It selects the thread whose turn it was, and shows no signal or inlined call that gdb was about to enter.
        if (here.thread() == origin.thread()) {
            Difference.unlessEqual(origin.toString(), here.toString(), "tdb goto restores the frames and values");
            if (!program.is(Program.Trait.SIGNALS) && !program.is(Program.Trait.OPTIMISED)) {
                gdb.order(motion + " " + times);
                lookAgain();
                Difference.unlessEqual(goal.toString(), clock.read(here).toString(), motion + " takes a count");
            }
        }
    }

    /** gdb's own numbers depend on which of its stops have seen which threads. */
    private void select(int thread) {
        gdb.order("python for t in sorted(gdb.selected_inferior().threads(), key=lambda t: t.ptid)[:" + (thread + 1)
                + "]: t.switch()");
        lookAgain();
    }

    /** Takes note of a place that no move has led to. */
    private void lookAgain() {
        here = gdb.look();
        points.keep(here.points());
        arrival = Optional.empty();
    }

    private void roundTrip(Motion motion) {
        if (session.setting().bare()) {
            go(motion);
            go(motion.backward());
        } else {
            new RoundTrips(program, each -> move(each, 0, null)).travel(motion, arrival, points);
        }
    }

    private Optional<Move> move(Motion motion, int level, @Nullable Statement target) {
        if (!isPossible(motion, level)) {
            return Optional.empty();
        }
        if (level > 0) {
            gdb.order("up " + level);
        }
        Place from = clock.read(here);
        String command = motion + (target == null ? "" : " " + target);
        String answer = session.setting().bare() ? gdb.say(command) : gdb.order(command);
        Difference.unless(!answer.contains(") exited"), motion + " stops at the end of main at the latest", answer);
        here = gdb.look();
        Move move = new Move(motion, level, target, from, answer, clock.read(here));
        oracles.forEach(oracle -> oracle.judge(move, points));
        points.keep(here.points());
        if (answer.matches("(?s).*reakpoint " + lastFence + "[.,].*")) {
            end = move.to().time();
        }
        arrival = Optional.of(move);
        return arrival;
    }

    private boolean isPossible(Motion motion, int level) {
        long time = clock.read(here).time();
        boolean fenced = motion.isBackward() ? time <= start : time >= end;
        boolean outermost =
                motion.forward() == Motion.FINISH && level + 1 >= here.frames().size();
        return !fenced && !outermost && (here.top().isOwn() || !motion.needsLines());
    }

    private boolean hasCode(Statement statement) {
        return !program.is(Program.Trait.OPTIMISED)
                || gdb.say("info line " + statement).contains(" starts at address ");
    }

    private void setFences() {
        List<Statement> main = statements.stream().filter(Statement::inMain).toList();
        set(new Action.Break(main.getFirst(), Condition.NONE, false));
        lastFence = StopPoints.numberIn(set(new Action.Break(main.getLast(), Condition.NONE, false)));
    }

    private String set(Action.Point point) {
        String answer = gdb.order(point.command());
        points.add(point, answer);
        return answer;
    }

    private void delete() {
        gdb.order("delete");
        points.keep(List.of());
        setFences();
    }

    /** gdb learns that a variable is gone when its function returns, so a function that leaps is no use. */
    private void watchArgument() {
        boolean isSet = arrival.filter(move -> move.hitBreakpoint()).isPresent()
                && statements.stream().anyMatch(statement -> statement.hasN() && statement.isAt(here.top()));
        if (!isSet || program.is(Program.Trait.OPTIMISED) || program.is(Program.Trait.LEAPS)) {
            return;
        }
        delete();
        Place origin = here;
        String number = StopPoints.numberIn(gdb.order("watch n"));
        for (int i = 0; i < MOST_CHANGES && move(Motion.CONTINUE, 0, null).isPresent(); i++) {
            if (!here.points().contains(number)) {
                Difference.unless(
                        session.setting().bare() || origin.levelOf(here) == 1,
                        "a watchpoint on an argument ends in the caller",
                        "from: " + origin + "\n  to: " + here);
                return;
            }
        }
        Difference.unless(session.setting().bare(), "a watchpoint on an argument ends", origin);
        delete();
    }

    /** The function has no statement with a breakpoint, and changes nothing. */
    private void call(int argument) {
        Place before = here;
        long expected = argument * 3L + before.value("total") % 100 + before.value("cells[" + (argument & 3) + "]");
        String answer = gdb.order("print probe(" + argument + ")");
        Difference.unless(
                answer.endsWith(" = " + expected + "\n"), "a call gives its result", expected + ", " + answer);
        here = gdb.look();
        clock.noteCall(before.time(), here.time());
        // In the C library a bare gdb guesses the callers.
        int known = session.setting().bare() && !before.top().isOwn() ? 1 : Integer.MAX_VALUE;
        Difference.unlessEqual(
                before.stack().stream().limit(known).toList().toString(),
                here.stack().stream().limit(known).toList().toString(),
                "a call keeps the place");
    }

    private void browse(int levels) {
        if (levels < here.frames().size()) {
            gdb.order("up " + levels);
            gdb.say("backtrace");
            gdb.say("info threads");
            gdb.order("frame 0");
        }
    }
}
