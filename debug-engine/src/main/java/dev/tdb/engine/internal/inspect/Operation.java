package dev.tdb.engine.internal.inspect;

import java.util.Locale;

/** The translation operation of the Tdb paper that a translated location came from. */
public enum Operation {
    /** The first op of an instruction. */
    REGULAR,
    /** A further op of an instruction, or one of a probe. */
    MANY,
    /** An instruction with no op. */
    DELETE,
    /** A way out of a fragment. */
    TRAMPOLINE;

    public String word() {
        return name().toLowerCase(Locale.ROOT);
    }
}
