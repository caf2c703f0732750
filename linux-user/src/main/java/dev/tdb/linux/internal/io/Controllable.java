package dev.tdb.linux.internal.io;

import dev.tdb.linux.internal.call.Call;

/** An open file with requests of its own for {@code ioctl}. */
public interface Controllable {
    /** Serves a request, given its C name or ""; or fails with ENOTTY. */
    long control(Call call, String request);
}
