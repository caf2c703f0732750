package dev.tdb.cli.sessions;

import java.util.Optional;
import java.util.function.Function;

/** Goes forward by one command and back by its reverse, and checks that the user has the same place again. */
final class RoundTrips {
    private final Program program;
    private final Function<Motion, Optional<Move>> mover;

    /** {@code mover} makes a move, unless that is impossible where the program stands. */
    RoundTrips(Program program, Function<Motion, Optional<Move>> mover) {
        this.program = program;
        this.mover = mover;
    }

    /** {@code arrival} is the move that came before, if there was one. */
    void travel(Motion motion, Optional<Move> arrival, StopPoints points) {
        boolean lasting =
                points.watchpoints().isEmpty() && points.breakpoints().stream().noneMatch(Action.Break::temporary);
        Move out = mover.apply(motion).orElse(null);
        if (out == null) {
            return;
        }
        if (motion == Motion.CONTINUE) {
            boolean atBreakpoint = arrival.filter(Move::hitBreakpoint).isPresent()
                    && points.breakpoints().stream()
                            .anyMatch(point -> point.where().isAt(out.from().top())
                                    && point.condition().holdsAt(out.from()));
            mover.apply(motion.backward())
                    .filter(back -> lasting && atBreakpoint)
                    .ifPresent(back -> expectSameTime(out, back));
        } else if (!out.wasInterrupted()) {
            switch (motion) {
                case STEPI, NEXTI -> byInstruction(out);
                case FINISH -> byFunction(out);
                default -> byLine(out, arrival.filter(this::endsAtStartOfLine).isPresent());
            }
        }
    }

    private Optional<Move> undisturbed(Motion motion) {
        return mover.apply(motion).filter(move -> !move.wasInterrupted());
    }

    /** After {@code nexti} has returned from a function, its reverse passes over the whole call. */
    private void byInstruction(Move out) {
        undisturbed(out.motion().backward())
                .filter(back ->
                        out.motion() == Motion.STEPI || (out.from().levelOf(out.to()) == 0 && !isInStub(out.from())))
                .ifPresent(back -> expectSameTime(out, back));
    }

    /** Going back, gdb takes a stub of the linkage table for a part of the call. */
    private static boolean isInStub(Place place) {
        return place.top().function().contains("plt");
    }

    /** One instruction before its return a function is still there, and {@code reverse-finish} finds its call. */
    private void byFunction(Move out) {
        if (program.is(Program.Trait.LEAPS) || !out.from().top().isReal()) {
            return;
        }
        undisturbed(Motion.REVERSE_STEPI)
                .flatMap(inside -> undisturbed(Motion.REVERSE_FINISH))
                .ifPresent(back -> Difference.unless(
                        out.from().levelOf(back.to()) == out.from().callerOf(0)
                                && back.to().time() < out.from().time(),
                        "reverse-finish finds the call that finish left",
                        out + "\nback: " + back.to()));
    }

    /**
     * One reverse command brings back the line and the frames. It goes to the start of a line, so the values come back
     * if that is where the move began; but a loop's line has several starts. If the move left its function,
     * {@code reverse-next} passes over that call and it is the caller's line that comes back, while
     * {@code reverse-step} may stop on that line first.
     */
    private void byLine(Move out, boolean fromStartOfLine) {
        Motion reverse = out.motion().backward();
        Place origin = out.from();
        int level = out.motion() == Motion.NEXT ? origin.levelOf(out.to()) : 0;
        // It may have entered a signal handler or made a tail call. And going back, gdb does not stop in a prologue.
        if (level < 0 || program.isAtOpeningBrace(origin.top())) {
            return;
        }
        for (int stops = 0; stops <= origin.stack().size(); stops++) {
            Place place = undisturbed(reverse).map(Move::to).orElse(null);
            // Optimised lines interleave, and gdb has other rules for them in each direction.
            if (place == null || program.is(Program.Trait.OPTIMISED)) {
                return;
            }
            String evidence = out + "\nback: " + place;
            if (isInHandler(out, place) || (!fromStartOfLine && isBeforeReturn(out, place))) {
                return;
            }
            if (isInPrologue(out, place)) {
                continue;
            }
            int found = origin.levelOf(place);
            boolean onTheWay = out.motion() == Motion.STEP && found > 0 && place.time() > origin.time();
            Difference.unless(
                    (found == level || onTheWay)
                            && origin.stack().get(found).line() == place.top().line(),
                    reverse + " restores the line and the frames",
                    evidence);
            if (!onTheWay) {
                boolean exact = fromStartOfLine && level == 0;
                Difference.unless(!exact || place.time() == origin.time(), reverse + " restores the values", evidence);
                return;
            }
        }
        throw new Difference(reverse + " restores the line and the frames", out);
    }

    /**
     * The middle of a line may be where a call has returned to, so that the way back to its start leads into the
     * callee. Or it may be where a leap has landed, and what came before is the line that was left.
     */
    private boolean isBeforeReturn(Move out, Place place) {
        int level = place.levelOf(out.from());
        boolean sameLine =
                level > 0 && place.stack().get(level).line() == out.from().top().line();
        return place.time() < out.from().time()
                && (out.motion() == Motion.STEP ? level >= 0 && place.top().isOwn() : level == 0)
                && (sameLine || program.is(Program.Trait.LEAPS));
    }

    /**
     * {@code step} passes over the handler of a signal that comes meanwhile, whose last line is still the last that
     * ran.
     */
    private static boolean isInHandler(Move out, Place place) {
        return out.motion() == Motion.STEP
                && place.time() > out.from().time()
                && place.callerOf(0) == 2
                && place.levelOf(out.from()) == 2;
    }

    /** The prologue of a variadic function has lines of its own, and {@code step} stops at the second. */
    private boolean isInPrologue(Move out, Place place) {
        return out.from().levelOf(out.to()) < 0 && out.to().levelOf(place) == 0 && !isAtStatement(out.to());
    }

    private boolean isAtStatement(Place place) {
        return program.statements().stream().anyMatch(statement -> statement.isAt(place.top()));
    }

    private boolean endsAtStartOfLine(Move move) {
        // gdb shows an address if a step ends in the middle of a line, as where a long jump lands.
        boolean stepped = (move.motion() == Motion.NEXT || move.motion() == Motion.STEP)
                && !move.answer().contains("0x");
        boolean started = move.hitBreakpoint()
                || (stepped && !move.wasInterrupted() && move.from().levelOf(move.to()) == 0);
        return started && isAtStatement(move.to());
    }

    /** A thread may stand at one instruction for many times, while others run or a handler does. */
    private void expectSameTime(Move out, Move back) {
        Difference.unless(
                (program.is(Program.Trait.THREADS) || program.is(Program.Trait.SIGNALS))
                                && out.motion() != Motion.CONTINUE
                        ? back.to().stack().toString().equals(out.from().stack().toString())
                        : back.to().time() == out.from().time(),
                back.motion() + " undoes " + out.motion(),
                out + "\nback: " + back.to());
    }
}
