package dev.tdb.linux.internal.kernel;

import dev.tdb.linux.internal.call.Handler;

/** The code that the call table's handlers stand for. */
public interface Handlers {
    /** Serves a call, or returns {@code UNKNOWN} without any effect if this handler has no case for its name. */
    long serve(Handler handler, KernelCall call);
}
