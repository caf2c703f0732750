package dev.tdb.host.internal;

import dev.tdb.sdt.internal.system.ReplayFailure;

/** A replay cannot go on. The message is one line for the user. */
public final class ReplayException extends ReplayFailure {
    private static final long serialVersionUID = 1L;

    public ReplayException(String message) {
        super(message);
    }
}
