package dev.tdb.linux.internal.file;

import dev.tdb.linux.internal.state.Copier;
import dev.tdb.linux.internal.state.Copyable;

/** The session whose terminal this is, and its process group in the foreground. 0 is none. */
public final class Jobs implements Copyable<Jobs> {
    public int session;
    public int foreground;

    @Override
    public Jobs copy(Copier copier) {
        Jobs copy = new Jobs();
        copy.session = session;
        copy.foreground = foreground;
        return copy;
    }
}
