package dev.tdb.host.internal.real;

import dev.tdb.host.internal.Undo;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An effect that can only be reported.
 *
 * @param what a phrase for it
 */
record Irreversible(String what) implements Undo {
    static final Irreversible OUTPUT = new Irreversible("output already written");
    static final Irreversible WATCHES = new Irreversible("a change to the watches of inotify");

    @Override
    public void apply(List<String> remaining) {
        remaining.add(what);
    }

    void addTo(Undo.@Nullable Log undos) {
        if (undos != null) {
            undos.add(this);
        }
    }
}
