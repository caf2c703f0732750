package dev.tdb.cli.sessions;

import java.util.Map;

/**
 * A line of a backtrace.
 *
 * @param file empty unless it is one of the program's own
 * @param variables the arguments and local variables that are integers
 */
record Frame(Kind kind, long pc, String function, String file, int line, Map<String, String> variables) {
    enum Kind {
        NORMAL,
        INLINE,
        TAIL_CALL,
        SIGNAL
    }

    boolean isOwn() {
        return !file.isEmpty();
    }

    /** Whether it is on the stack, and not something that gdb infers from debug information. */
    boolean isReal() {
        return kind == Kind.NORMAL || kind == Kind.SIGNAL;
    }

    /** The function and the line, which another build of the program would show too. */
    String source() {
        return isOwn() ? function + ":" + line : function;
    }

    @Override
    public String toString() {
        return source() + "@" + Long.toHexString(pc);
    }
}
