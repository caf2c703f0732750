package dev.tdb.host.internal.real;

import dev.tdb.host.internal.Undo;
import java.io.IOException;
import java.util.List;
import java.util.function.Supplier;

/**
 * An undo, and the way to {@linkplain Undo#suspend suspend} its effect.
 *
 * @param undo takes the effect back for good
 * @param suspension hides the effect, and gives what shows it again
 */
record Suspendable(Undo undo, Supplier<Runnable> suspension) implements Undo {
    @Override
    public void apply(List<String> remaining) throws IOException {
        undo.apply(remaining);
    }

    @Override
    public Runnable suspend() {
        return suspension.get();
    }

    @Override
    public long bytes() {
        return undo.bytes();
    }

    @Override
    public void discard() {
        undo.discard();
    }
}
