package dev.tdb.cli.sessions;

/** One thing that a user does. Each makes sense wherever the program stands. */
sealed interface Action {
    /** A breakpoint or a watchpoint on a global variable. */
    sealed interface Point extends Action {
        String command();
    }

    /** The same command some times over. */
    record Go(Motion motion, int times) implements Action {}

    /** A command some times over; then {@code tdb goto} the time before, and the command once, with a count. */
    record Again(Motion motion, int times) implements Action {}

    /** A forward command, and then its reverse. */
    record RoundTrip(Motion motion) implements Action {}

    /** {@code until} or {@code advance} with a location. */
    record RunTo(Motion motion, Statement target) implements Action {}

    /** {@code up}, and then {@code finish} or {@code reverse-finish} from there. */
    record Leave(Motion motion, int levels) implements Action {}

    record Break(Statement where, Condition condition, boolean temporary) implements Point {
        @Override
        public String command() {
            return (temporary ? "tbreak " : "break ") + where + condition.clause();
        }
    }

    record Watch(String variable, Condition condition, boolean byLocation) implements Point {
        @Override
        public String command() {
            return (byLocation ? "watch -l " : "watch ") + variable + condition.clause();
        }
    }

    /** Watches the argument {@code n} until its function returns. */
    record WatchArgument() implements Action {}

    /** Deletes the breakpoints and watchpoints that actions have set. */
    record Delete() implements Action {}

    /** Calls the program's function {@code probe}. */
    record Call(int argument) implements Action {}

    /** {@code up}, {@code backtrace}, {@code info threads} and {@code frame 0}. */
    record Browse(int levels) implements Action {}

    /** Selects a thread by its age: 0 is the oldest. */
    record Select(int thread) implements Action {}

    /** Whether gdb stops for the signals that the program handles. */
    record Handle(boolean stop) implements Action {}
}
