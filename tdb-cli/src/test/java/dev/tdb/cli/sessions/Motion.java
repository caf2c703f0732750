package dev.tdb.cli.sessions;

import java.util.Locale;

/** gdb's commands that run the program. */
enum Motion {
    STEPI,
    NEXTI,
    STEP,
    NEXT,
    FINISH,
    CONTINUE,
    UNTIL,
    ADVANCE,
    REVERSE_STEPI,
    REVERSE_NEXTI,
    REVERSE_STEP,
    REVERSE_NEXT,
    REVERSE_FINISH,
    REVERSE_CONTINUE;

    private static final String REVERSE = "REVERSE_";

    boolean isBackward() {
        return name().startsWith(REVERSE);
    }

    /** The same command, forwards. */
    Motion forward() {
        return valueOf(name().replace(REVERSE, ""));
    }

    /** The same command, backwards. {@code until} and {@code advance} have none. */
    Motion backward() {
        return valueOf(REVERSE + forward().name());
    }

    boolean needsLines() {
        return forward() == STEP || forward() == NEXT || this == UNTIL || this == ADVANCE;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
