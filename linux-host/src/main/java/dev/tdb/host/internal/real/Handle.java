package dev.tdb.host.internal.real;

import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.OpenFlags;
import dev.tdb.host.internal.Reply;
import dev.tdb.host.internal.Request;
import dev.tdb.host.internal.Undo;
import org.jspecify.annotations.Nullable;

/** Something that the host has open for the guest. */
abstract class Handle {
    /** Serves a request of the handle family, other than closing. */
    abstract Reply perform(Request request, Undo.@Nullable Log undos);

    /** The host's descriptor for it; or EBADF. */
    int fd() {
        throw Errno.EBADF.exception();
    }

    /** Its descriptor, made fit for another process to share. {@code flags} are the {@link OpenFlags} to show there. */
    int lend(int flags) {
        return fd();
    }

    abstract void close();

    /** Closes in a way that the returned undo takes back, as far as that is possible. */
    Undo closeForNow() {
        close();
        return new Irreversible("the closing of a pipe, terminal or socket");
    }
}
