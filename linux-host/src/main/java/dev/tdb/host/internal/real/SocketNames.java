package dev.tdb.host.internal.real;

import dev.tdb.host.internal.ByteStrings;
import dev.tdb.host.internal.Endpoint;
import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.HostPath;
import dev.tdb.host.internal.OpenFlags;
import dev.tdb.host.internal.sys.Call;
import dev.tdb.host.internal.sys.Native;
import dev.tdb.host.internal.sys.Scratch;
import dev.tdb.host.internal.sys.Sys;

/**
 * Gives addresses to Linux. A guest's path may be short and start at its own working folder, where the absolute one is
 * too long for an address or cannot be followed.
 */
final class SocketNames {
    private static final int LONGEST_PATH = 107;
    private static final int RENAME_NOREPLACE = 1;

    private final Descriptors descriptors;
    private final Scratch scratch;

    SocketNames(Descriptors descriptors) {
        this.descriptors = descriptors;
        this.scratch = descriptors.scratch();
    }

    /** The address of a socket, or of its peer. */
    Endpoint of(int socket, boolean peer) {
        long address = scratch.reserve(Endpoint.STORAGE);
        long length = scratch.words(Endpoint.STORAGE);
        Sys.call(peer ? Call.GETPEERNAME : Call.GETSOCKNAME, socket, address, length);
        return read(address, Native.getInt(length));
    }

    static Endpoint read(long address, int length) {
        return Endpoint.of(ByteStrings.of(Native.getBytes(address, Math.min(length, Endpoint.STORAGE))));
    }

    /** A {@code sockaddr} that leads to the socket of an address, until the request ends. */
    byte[] reach(Endpoint address) {
        HostPath place = address.place();
        if (place == null) {
            return ByteStrings.bytes(address.bytes());
        }
        int file = descriptors.inPassing(At.of(place, descriptors).open(OpenFlags.PATH, 0));
        return ByteStrings.bytes(Endpoint.unix(Sys.link(file)).bytes());
    }

    /** Returns as {@link Sys#attempt} does. */
    long connect(int socket, Endpoint address) {
        byte[] bytes = reach(address);
        return Sys.attempt(Call.CONNECT, socket, scratch.bytes(bytes), bytes.length);
    }

    void bind(int socket, Endpoint address, int umask) {
        HostPath place = address.place();
        if (place == null) {
            bind(socket, address);
            return;
        }
        long own = Sys.call(Call.UMASK, umask);
        try {
            bindFile(socket, place);
        } finally {
            Sys.call(Call.UMASK, own);
        }
    }

    /** Others learn the name that is bound, and may send to it, so it is the absolute one where that will do. */
    private void bindFile(int socket, HostPath place) {
        String path = place.relative();
        if (path.startsWith("/") && path.length() <= LONGEST_PATH) {
            bind(socket, Endpoint.unix(path));
            return;
        }
        int slash = path.lastIndexOf('/');
        if (slash == path.length() - 1) {
            At.of(place, descriptors).status(false, scratch);
            throw Errno.EADDRINUSE.exception();
        }
        String last = path.substring(slash + 1);
        At parent = At.of(new HostPath(place.folder(), path.substring(0, slash + 1) + ".", ""), descriptors);
        int folder = descriptors.inPassing(parent.open(OpenFlags.PATH | OpenFlags.FOLDER, 0));
        String whole = place.whole();
        String near = Sys.link(folder) + "/";
        if (whole.length() <= LONGEST_PATH && whole.endsWith("/" + last) && isIn(whole, folder)) {
            bind(socket, Endpoint.unix(whole));
        } else if (near.length() + last.length() <= LONGEST_PATH) {
            bind(socket, Endpoint.unix(near + last));
        } else {
            bindAndRename(socket, folder, last);
        }
    }

    private boolean isIn(String path, int folder) {
        At parent = At.absolute(path.substring(0, path.lastIndexOf('/') + 1), scratch);
        return descriptors.identities().isSame(Statuses.of(folder, scratch), parent.find(true, scratch));
    }

    private void bindAndRename(int socket, int folder, String name) {
        long wanted = scratch.text(name);
        if (new At(folder, wanted, -1).find(false, scratch) != null) {
            throw Errno.EADDRINUSE.exception();
        }
        String interim = ".tdb-socket-" + Statuses.of(socket, scratch).inode();
        bind(socket, Endpoint.unix(Sys.link(folder) + "/" + interim));
        long result = Sys.attempt(Call.RENAMEAT2, folder, scratch.text(interim), folder, wanted, RENAME_NOREPLACE);
        if (result < 0) {
            Sys.attempt(Call.UNLINKAT, folder, scratch.text(interim), 0);
            Sys.check(Sys.is(result, Errno.EEXIST) ? -Errno.EADDRINUSE.number() : result);
        }
    }

    private void bind(int socket, Endpoint address) {
        byte[] bytes = ByteStrings.bytes(address.bytes());
        Sys.call(Call.BIND, socket, scratch.bytes(bytes), bytes.length);
    }
}
