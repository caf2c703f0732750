package dev.tdb.linux.internal.policy;

import java.util.Locale;

/** What becomes of a call, from the mildest to the strictest. */
enum Action {
    ALLOW,
    /** Allows it and says so. */
    LOG,
    /** Fails it with EACCES. */
    DENY,
    /** Ends its process with SIGKILL. */
    KILL;

    String word() {
        return name().toLowerCase(Locale.ROOT);
    }
}
