package dev.tdb.linux.internal;

/** A program could not be started. The message is one line for the user. */
public final class LaunchException extends Exception {
    static final int FAILURE = 125;
    static final int NOT_RUNNABLE = 126;
    static final int NOT_FOUND = 127;

    private static final long serialVersionUID = 1L;

    private final int status;

    LaunchException(int status, String message) {
        super(message, null, false, false);
        this.status = status;
    }

    /** What tdb should exit with, as a shell would. */
    public int status() {
        return status;
    }
}
