package dev.tdb.sdt.internal.system;

/** A run cannot go on with what is recorded. Its last transition may be half done. The message is for the user. */
public class ReplayFailure extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public ReplayFailure(String message) {
        super(message, null, false, false);
    }
}
