package dev.tdb.host.internal;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Takes back one outside effect when the past is changed. Undos run newest first. */
@FunctionalInterface
public interface Undo {
    /** Collects the undos of a request. */
    interface Log {
        void add(Undo undo);

        /** Whether they are all sure to run, so that what cannot be undone had better not be done. */
        default boolean isTemporary() {
            return false;
        }
    }

    /** Undoes the effect, and adds a phrase to {@code remaining} for what stays done. */
    void apply(List<String> remaining) throws IOException;

    /**
     * Hides the effect from the guest, and from nobody else, until the result is run. Undos are suspended newest first
     * and resumed oldest first. Null if there is nothing to hide, or no way to.
     */
    default @Nullable Runnable suspend() {
        return null;
    }

    /** The memory that it holds, counted against the history's budget. */
    default long bytes() {
        return 0;
    }

    /** Lets go of what it holds: it has run, or never will. */
    default void discard() {}
}
