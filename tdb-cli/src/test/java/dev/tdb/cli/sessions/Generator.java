package dev.tdb.cli.sessions;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/** Makes the actions of a session from its seed. */
final class Generator {
    static final int LENGTH = 14;

    private static final List<Motion> FINE = List.of(Motion.STEPI, Motion.NEXTI);
    private static final List<Motion> COUNTED = List.of(Motion.STEPI, Motion.NEXTI, Motion.STEP, Motion.NEXT);
    private static final List<Motion> FORWARD =
            List.of(Motion.STEP, Motion.STEP, Motion.NEXT, Motion.NEXT, Motion.UNTIL, Motion.FINISH, Motion.CONTINUE);
    private static final List<Motion> REVERSIBLE = List.of(
            Motion.STEPI,
            Motion.NEXTI,
            Motion.STEP,
            Motion.STEP,
            Motion.NEXT,
            Motion.NEXT,
            Motion.FINISH,
            Motion.CONTINUE);
    private static final List<String> WATCHED = List.of("total", "total", "cells[1]", "cells[3]");

    private final SplittableRandom random;
    private final Program program;
    private final List<Statement> statements;

    private Generator(long seed, Program program) {
        this.random = new SplittableRandom(seed);
        this.program = program;
        this.statements = program.statements();
    }

    static List<Action> actions(long seed, Program program) {
        return new Generator(seed, program).actions();
    }

    private List<Action> actions() {
        List<Action> actions = new ArrayList<>();
        if (program.is(Program.Trait.SIGNALS)) {
            actions.add(new Action.Handle(random.nextBoolean()));
        }
        // A few steps from the start of main would leave most of the program unseen.
        actions.add(breakpoint(true));
        actions.add(new Action.Go(Motion.CONTINUE, 1));
        while (actions.size() < LENGTH) {
            actions.add(action());
        }
        return List.copyOf(actions);
    }

    private Action action() {
        if (program.is(Program.Trait.THREADS) && random.nextInt(8) == 0) {
            return new Action.Select(random.nextInt(3));
        }
        return switch (random.nextInt(25)) {
            case 0, 1, 2, 3 -> go(pick(FORWARD), 3);
            case 4, 5, 6 -> go(pick(REVERSIBLE).backward(), 3);
            case 7, 8 -> go(random.nextInt(3) == 0 ? pick(FINE).backward() : pick(FINE), 8);
            case 9, 10, 11, 12, 13, 14 -> new Action.RoundTrip(pick(REVERSIBLE));
            case 15 -> new Action.RunTo(random.nextBoolean() ? Motion.UNTIL : Motion.ADVANCE, pick(statements));
            case 16 -> new Action.Leave(random.nextBoolean() ? Motion.FINISH : Motion.REVERSE_FINISH, levels());
            case 17, 18 -> breakpoint(random.nextInt(3) == 0);
            case 19 -> watch(pick(WATCHED));
            case 20 -> new Action.WatchArgument();
            case 21 -> new Action.Delete();
            case 22 -> new Action.Call(random.nextInt(10));
            case 23 -> again(pick(COUNTED));
            default -> new Action.Browse(levels());
        };
    }

    private Action go(Motion motion, int most) {
        if (motion == Motion.UNTIL && program.is(Program.Trait.RECURSIVE)) {
            // On the host too, this steps through its function in whichever frame, so there is nothing to hold it to.
            return go(Motion.NEXT, most);
        }
        boolean far = motion.forward() == Motion.CONTINUE || motion.forward() == Motion.FINISH;
        return new Action.Go(motion, far ? 1 : 1 + random.nextInt(most));
    }

    private Action again(Motion motion) {
        return new Action.Again(random.nextBoolean() ? motion : motion.backward(), 2 + random.nextInt(2));
    }

    private Action breakpoint(boolean temporary) {
        Statement where = pick(statements);
        // In optimised code an argument may be gone, and gdb then stops with an error.
        boolean onArgument = where.hasN() && !program.is(Program.Trait.OPTIMISED) && random.nextBoolean();
        return new Action.Break(where, condition(onArgument ? "n" : "total"), temporary);
    }

    private Action watch(String variable) {
        return new Action.Watch(variable, condition(variable), random.nextBoolean());
    }

    private Condition condition(String variable) {
        int modulus = 1 + random.nextInt(3);
        return new Condition(variable, modulus, random.nextInt(modulus));
    }

    private int levels() {
        return 1 + random.nextInt(3);
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
