package dev.tdb.host.internal;

/** The outside world itself. No request blocks for long: one that would fails with EAGAIN and rings the bell later. */
public interface Host extends AutoCloseable {
    /** Does what is asked, or throws an {@link ErrnoException}. */
    Reply perform(Request request);

    /** As {@link #perform}, and tells {@code undos} how to take the effects back. */
    default Reply perform(Request request, Undo.Log undos) {
        return perform(request);
    }

    /** What the host rings when something arrives. */
    Doorbell doorbell();

    /** Finishes pending output, restores terminals and closes every handle. */
    @Override
    void close();
}
