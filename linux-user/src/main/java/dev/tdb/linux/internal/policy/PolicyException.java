package dev.tdb.linux.internal.policy;

/** A policy that cannot be used. The message is one line, a byte string, that starts with the line's number if any. */
public final class PolicyException extends Exception {
    private static final long serialVersionUID = 1L;

    PolicyException(String message) {
        super(message);
    }

    PolicyException(int line, String message) {
        this("line " + line + ": " + message);
    }
}
