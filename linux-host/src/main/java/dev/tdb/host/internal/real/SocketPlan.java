package dev.tdb.host.internal.real;

import dev.tdb.host.internal.Endpoint;
import dev.tdb.host.internal.ErrnoException;
import dev.tdb.host.internal.FileStatus;
import dev.tdb.host.internal.HostOp;
import dev.tdb.host.internal.HostPath;
import dev.tdb.host.internal.OpenFlags;
import dev.tdb.host.internal.OutsideSockets;
import dev.tdb.host.internal.Request;
import dev.tdb.host.internal.sys.Call;
import dev.tdb.host.internal.sys.Scratch;
import dev.tdb.host.internal.sys.Sys;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How to make a socket again. Linux cannot take back a {@code bind}, a {@code connect} or a {@code close}, so a changed
 * past gets a new socket that is set up as the old one was then.
 *
 * @param opening the {@link HostOp#OPEN_SOCKET} that made it
 * @param options the {@link HostOp#SET_OPTION} requests that still count
 * @param name what it is bound to
 * @param file the file that binding made
 * @param backlog -1 unless it listens
 * @param peer what it is connected to
 */
record SocketPlan(
        Request opening,
        List<Request> options,
        @Nullable Endpoint name,
        @Nullable FileStatus file,
        int backlog,
        @Nullable Endpoint peer) {
    static final int OWN = OpenFlags.CLOSE_ON_EXEC | OpenFlags.NON_BLOCKING;

    /** More than a program sets, unless it sets one to ever new values. */
    private static final int MAX_OPTIONS = 64;

    static SocketPlan of(Request opening) {
        return new SocketPlan(opening, List.of(), null, null, -1, null);
    }

    int family() {
        return opening.integer(0);
    }

    boolean makesConnections() {
        return opening.integer(1) == OutsideSockets.STREAM || opening.integer(1) == OutsideSockets.SEQPACKET;
    }

    /** A connection is more than can be made again. */
    boolean isConnection() {
        return peer != null && makesConnections();
    }

    SocketPlan with(Request option) {
        List<Request> all = new ArrayList<>();
        for (Request earlier : options) {
            // Those that join and leave groups differ only in their values, and none is as short as an int.
            boolean replaced = earlier.number(1) == option.number(1)
                    && earlier.number(2) == option.number(2)
                    && (option.data().length <= Integer.BYTES || Arrays.equals(earlier.data(), option.data()));
            if (!replaced) {
                all.add(earlier);
            }
        }
        if (all.size() == MAX_OPTIONS) {
            all.remove(MAX_OPTIONS / 2);
        }
        all.add(option);
        return new SocketPlan(opening, all, name, file, backlog, peer);
    }

    SocketPlan bound(Endpoint address, @Nullable FileStatus made) {
        return new SocketPlan(opening, options, address.lasting(), made, backlog, peer);
    }

    SocketPlan listening(int length) {
        return new SocketPlan(opening, options, name, file, length, peer);
    }

    SocketPlan connected(Endpoint address) {
        Endpoint other = address.family() == Endpoint.UNSPECIFIED ? null : address.lasting();
        return new SocketPlan(opening, options, name, file, backlog, other);
    }

    /** A new socket's descriptor. */
    int open() {
        return (int) Sys.call(Call.SOCKET, family(), opening.integer(1) | OWN, opening.integer(2));
    }

    /** Sets up a new socket as far as the host now allows. One that cannot have its address must not listen on all. */
    void follow(int socket, Descriptors descriptors) {
        SocketNames names = new SocketNames(descriptors);
        SocketSettings settings = new SocketSettings(socket, descriptors.scratch());
        for (Request option : options) {
            settings.set(option.integer(1), option.integer(2), option.data());
        }
        if (name != null && !rebind(socket, name, descriptors)) {
            if (family() != Endpoint.UNIX) {
                return;
            }
            names.bind(socket, Endpoint.unix(""), 0);
        }
        if (backlog >= 0) {
            Sys.attempt(Call.LISTEN, socket, backlog);
        }
        if (peer != null) {
            names.connect(socket, peer);
        }
    }

    /** A file is replaced only if it is still the one that the old socket made. */
    private boolean rebind(int socket, Endpoint address, Descriptors descriptors) {
        Scratch scratch = descriptors.scratch();
        SocketNames names = new SocketNames(descriptors);
        HostPath place = address.place();
        try {
            if (place == null || file == null) {
                names.bind(socket, address, 0);
                return true;
            }
            At at = At.of(place, descriptors);
            FileStatus now = at.status(false, scratch);
            if (!descriptors.identities().isSame(file, now)) {
                return false;
            }
            Sys.call(Call.UNLINKAT, at.folder(), at.name(), 0);
            names.bind(socket, address, ~now.mode() & 0777);
            descriptors.identities().replace(now, at.status(false, scratch));
            return true;
        } catch (ErrnoException taken) {
            return false;
        }
    }
}
