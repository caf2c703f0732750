package dev.tdb.linux.internal.net;

import dev.tdb.host.internal.Endpoint;
import dev.tdb.host.internal.FileStatus;
import dev.tdb.host.internal.HostPath;
import dev.tdb.linux.internal.file.OpenFile;
import dev.tdb.linux.internal.file.SharedFiles;
import dev.tdb.linux.internal.quirk.Quirk;
import org.jspecify.annotations.Nullable;

/** Finds the guests' Unix sockets by their addresses. One with a path is known by its file, which may be renamed. */
final class UnixNames {
    private static final int WRITE = 2;

    private final SharedFiles shared;
    private final int type;

    /** Each type of socket has its own abstract names. */
    UnixNames(SharedFiles shared, int type) {
        this.shared = shared;
        this.type = type;
    }

    void add(UnixSocket socket, Endpoint located) {
        remove(socket);
        shared.named().put(key(located), socket);
    }

    void remove(UnixSocket socket) {
        shared.named().values().remove(socket);
    }

    @Nullable
    UnixSocket find(Endpoint located) {
        if (!(shared.named().get(key(located)) instanceof UnixSocket socket)) {
            return null;
        }
        if (located.place() != null && !shared.has(Quirk.LAX_SOCKET_ARGUMENTS)) {
            shared.system().outside().paths().access(located.place(), WRITE);
        }
        return socket;
    }

    /** A socket that gives this as its own name. */
    @Nullable
    UnixSocket called(@Nullable Endpoint name) {
        for (OpenFile file : shared.named().values()) {
            if (file instanceof UnixSocket socket
                    && socket.type() == type
                    && socket.address(false).equals(name)) {
                return socket;
            }
        }
        return null;
    }

    private String key(Endpoint located) {
        HostPath place = located.place();
        if (place == null) {
            return type + located.unixName();
        }
        FileStatus status = shared.system().outside().paths().status(place, true);
        return "socket " + status.device() + " " + status.inode();
    }
}
