package dev.tdb.linux.internal.loader;

import dev.tdb.host.internal.Errno;

/** A file cannot be run. The message says why, as a phrase that follows the file's name. */
public final class LoadException extends Exception {
    private static final long serialVersionUID = 1L;

    private final Errno errno;

    public LoadException(Errno errno, String reason) {
        super(reason, null, false, false);
        this.errno = errno;
    }

    static LoadException format(String reason) {
        return new LoadException(Errno.ENOEXEC, reason);
    }

    /** What {@code execve} answers. */
    public Errno errno() {
        return errno;
    }
}
