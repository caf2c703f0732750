package dev.tdb.host.internal.real;

import dev.tdb.host.internal.Reply;
import dev.tdb.host.internal.Request;
import dev.tdb.host.internal.Undo;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Something that the host has open for the guest. */
abstract class Handle {
    /** Serves a request of the handle family, other than closing. */
    abstract Reply perform(Request request, Undo.@Nullable Log undos) throws IOException;

    abstract void close() throws IOException;

    /** Closes in a way that the returned undo can take back, as far as that is possible. */
    Undo closeForNow() throws IOException {
        close();
        return new Irreversible("the closing of a pipe, terminal or socket");
    }

    /** The JVM's own descriptor that this is, or -1. */
    int inheritedAs() {
        return -1;
    }
}
