package dev.tdb.linux.internal.call;

/** What becomes of a waiting call when a signal handler is about to run. Without a handler it just goes on. */
public enum Restart {
    /** It starts again after a handler with {@code SA_RESTART}, and else fails with EINTR. */
    IF_ASKED,
    /** It fails with EINTR. */
    NEVER,
    /** It starts again. */
    ALWAYS
}
