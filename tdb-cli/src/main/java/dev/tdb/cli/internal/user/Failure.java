package dev.tdb.cli.internal.user;

import org.jspecify.annotations.Nullable;

/** A reason to end tdb that its user can act on. The message is shown as one line, after {@code tdb: }. */
public final class Failure extends RuntimeException {
    /** tdb itself failed, or was used wrongly. */
    public static final int GENERAL = 125;

    public static final int NOT_RUNNABLE = 126;
    public static final int NOT_FOUND = 127;

    private static final long serialVersionUID = 1L;

    private final int status;

    public Failure(String message) {
        this(GENERAL, message, null);
    }

    public Failure(String message, Throwable cause) {
        this(GENERAL, message, cause);
    }

    public Failure(int status, String message, @Nullable Throwable cause) {
        super(message, cause);
        this.status = status;
    }

    public int status() {
        return status;
    }
}
