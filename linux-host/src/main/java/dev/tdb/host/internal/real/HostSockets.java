package dev.tdb.host.internal.real;

import dev.tdb.host.internal.ByteStrings;
import dev.tdb.host.internal.Endpoint;
import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.FileStatus;
import dev.tdb.host.internal.HostOp;
import dev.tdb.host.internal.HostPath;
import dev.tdb.host.internal.OpenFlags;
import dev.tdb.host.internal.OutsideSockets;
import dev.tdb.host.internal.Packer;
import dev.tdb.host.internal.Readiness;
import dev.tdb.host.internal.Reply;
import dev.tdb.host.internal.Request;
import dev.tdb.host.internal.Undo;
import dev.tdb.host.internal.sys.Call;
import dev.tdb.host.internal.sys.Native;
import dev.tdb.host.internal.sys.Scratch;
import dev.tdb.host.internal.sys.Sys;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Serves requests on sockets. None waits. */
final class HostSockets {
    private static final Irreversible CONNECTED = new Irreversible("the making of a connection");
    private static final Irreversible ACCEPTED = new Irreversible("the accepting of a connection");
    private static final Irreversible SET_UP = new Irreversible("a change to a socket's address or options");
    private static final int SIOCGIFCONF = 0x8912;

    private final Descriptors descriptors;
    private final Scratch scratch;
    private final HostEntries entries;
    private final SocketNames names;
    private final Set<HostSocket> stale = new LinkedHashSet<>();

    HostSockets(Descriptors descriptors, HostSelf self) {
        this.descriptors = descriptors;
        this.scratch = descriptors.scratch();
        this.entries = new HostEntries(descriptors, self);
        this.names = new SocketNames(descriptors);
    }

    /** An address with the file that its request names, if it names one. */
    static Endpoint at(Endpoint address, Request request) {
        return request.place().relative().isEmpty() && !request.place().isHandle()
                ? address
                : address.at(request.place());
    }

    Reply perform(Request request, Undo.@Nullable Log undos) {
        // This request may be meant to reach one of them.
        while (!stale.isEmpty()) {
            stale.iterator().next().revive();
        }
        if (request.op() == HostOp.OPEN_SOCKET) {
            SocketPlan plan = SocketPlan.of(request);
            int handle = add(plan.open(), undos);
            socket(handle).setPlan(plan, stale);
            return Reply.of(handle);
        }
        if (request.op() == HostOp.SOCKET_PAIR) {
            long pair = scratch.words(0);
            Sys.call(Call.SOCKETPAIR, Endpoint.UNIX, request.integer(0) | SocketPlan.OWN, 0, pair);
            Packer out = new Packer().number(add(Native.getInt(pair), undos));
            return Reply.of(
                    out.number(add(Native.getInt(pair + Integer.BYTES), undos)).toBytes());
        }
        HostSocket socket = socket(request.integer(0));
        return switch (request.op()) {
            case BIND_TO -> bind(socket, request, undos);
            case LISTEN -> listen(socket, request.integer(1), undos);
            case ACCEPT -> accept(socket, undos);
            case CONNECT_TO -> connect(socket, address(request), undos);
            case SEND_PARCEL -> new HostParcels(descriptors, socket).send(request, undos);
            case RECEIVE_PARCEL -> new HostParcels(descriptors, socket).receive(request, undos);
            case SHUTDOWN -> {
                Sys.call(Call.SHUTDOWN, socket.fd(), request.number(1) + 2 * request.number(2) - 1);
                HostParcels.SENT.addTo(undos);
                yield Reply.DONE;
            }
            case SOCKET_ADDRESS ->
                Reply.of(ByteStrings.bytes(socket.name(request.flag(1)).bytes()));
            case SOCKET_ERROR -> Reply.of(Sys.check(-settings(socket).number(OutsideSockets.SO_ERROR)));
            case GET_OPTION -> Reply.of(settings(socket).get(request.integer(1), request.integer(2), request.data()));
            case SET_OPTION -> set(socket, request, undos);
            case INTERFACES -> Reply.of(interfaces(socket));
            default -> throw Errno.ENOSYS.exception();
        };
    }

    private HostSocket socket(int handle) {
        if (descriptors.get(handle) instanceof HostSocket socket) {
            socket.revive();
            return socket;
        }
        throw Errno.ENOTSOCK.exception();
    }

    private int add(long descriptor, Undo.@Nullable Log undos) {
        return descriptors
                .adopt((int) descriptor, OpenFlags.READ_WRITE | OpenFlags.NON_BLOCKING, undos)
                .handle();
    }

    private static Endpoint address(Request request) {
        return at(Endpoint.of(ByteStrings.of(request.data())), request);
    }

    private SocketSettings settings(HostSocket socket) {
        return new SocketSettings(socket.fd(), scratch);
    }

    private Reply bind(HostSocket socket, Request request, Undo.@Nullable Log undos) {
        Endpoint address = address(request);
        names.bind(socket.fd(), address, request.integer(1));
        HostPath place = address.place();
        FileStatus made = place == null ? null : At.of(place, descriptors).find(false, scratch);
        if (undos != null && place != null && made != null && made.type() == FileStatus.SOCKET) {
            undos.add(entries.undoOfMaking(place, made));
        }
        SocketPlan plan = socket.plan();
        if (plan == null) {
            SET_UP.addTo(undos);
        } else {
            socket.revise(plan.bound(place == null ? socket.name(false) : address, made), undos);
            if (undos != null) {
                undos.add(remaining -> socket.renew());
            }
        }
        return Reply.DONE;
    }

    /** To listen again does no harm, so this needs no other undo. */
    private Reply listen(HostSocket socket, int backlog, Undo.@Nullable Log undos) {
        Sys.call(Call.LISTEN, socket.fd(), backlog);
        SocketPlan plan = socket.plan();
        if (plan != null) {
            socket.revise(
                    (plan.name() == null ? plan.bound(socket.name(false), null) : plan).listening(backlog), undos);
        }
        return Reply.DONE;
    }

    private Reply accept(HostSocket socket, Undo.@Nullable Log undos) {
        if (socket.isShared() && socket.poll(Readiness.IN) == 0 && isListening(socket)) {
            socket.orLater(-Errno.EAGAIN.number(), Readiness.IN);
        }
        long peer = scratch.reserve(Endpoint.STORAGE);
        long length = scratch.words(Endpoint.STORAGE);
        long result = hastily(socket, () -> Sys.attempt(Call.ACCEPT4, socket.fd(), peer, length, SocketPlan.OWN));
        int handle = add(socket.orLater(result, Readiness.IN), undos);
        ACCEPTED.addTo(undos);
        return new Reply(
                handle,
                ByteStrings.bytes(SocketNames.read(peer, Native.getInt(length)).bytes()));
    }

    private boolean isListening(HostSocket socket) {
        return settings(socket).number(OutsideSockets.SO_ACCEPTCONN) != 0;
    }

    private Reply connect(HostSocket socket, Endpoint address, Undo.@Nullable Log undos) {
        long result = hastily(socket, () -> names.connect(socket.fd(), address));
        if (Sys.is(result, Errno.EINPROGRESS) || Sys.is(result, Errno.EALREADY)) {
            descriptors.watcher().watch(socket.fd(), Readiness.OUT);
        }
        SocketPlan plan = socket.plan();
        boolean begun = result == 0 || Sys.is(result, Errno.EINPROGRESS);
        if (begun && (plan == null || plan.makesConnections())) {
            CONNECTED.addTo(undos);
        }
        if (begun && plan != null && (!plan.isConnection() || address.family() == Endpoint.UNSPECIFIED)) {
            socket.revise(plan.connected(address), undos);
            if (undos != null) {
                undos.add(remaining -> disconnect(socket, plan));
            }
        } else if (plan != null && plan.isConnection() && Sys.is(result, Errno.ECONNREFUSED)) {
            socket.revise(plan.connected(Endpoint.of("\0\0")), undos);
        }
        return Reply.of(Sys.check(result));
    }

    /** What came on a connection is no part of the next. */
    private static void disconnect(HostSocket socket, SocketPlan plan) {
        if (plan.makesConnections()) {
            socket.unreceived().clear();
        }
        socket.renew();
    }

    /** For the calls that have no flag against waiting, on a descriptor that another process may have made blocking. */
    private static long hastily(HostSocket socket, LongSupplier call) {
        long flags = socket.isShared() ? Sys.call(Call.FCNTL, socket.fd(), Descriptor.F_GETFL) : OpenFlags.NON_BLOCKING;
        if ((flags & OpenFlags.NON_BLOCKING) != 0) {
            return call.getAsLong();
        }
        Sys.call(Call.FCNTL, socket.fd(), Descriptor.F_SETFL, flags | OpenFlags.NON_BLOCKING);
        try {
            return call.getAsLong();
        } finally {
            Sys.call(Call.FCNTL, socket.fd(), Descriptor.F_SETFL, flags);
        }
    }

    private Reply set(HostSocket socket, Request request, Undo.@Nullable Log undos) {
        int level = request.integer(1);
        int name = request.integer(2);
        byte[] before = undos == null ? null : settings(socket).save(level, name);
        Sys.check(settings(socket).set(level, name, request.data()));
        SocketPlan plan = socket.plan();
        if (plan != null && !plan.isConnection()) {
            socket.revise(plan.with(request), undos);
        }
        if (undos != null) {
            undos.add(remaining -> {
                if (socket.isOpen() && (before == null || settings(socket).set(level, name, before) < 0)) {
                    SET_UP.apply(remaining);
                }
                descriptors.tidy();
            });
        }
        return Reply.DONE;
    }

    private byte[] interfaces(HostSocket socket) {
        long list = scratch.words(0, 0);
        Sys.call(Call.IOCTL, socket.fd(), SIOCGIFCONF, list);
        long structs = scratch.reserve(Native.getInt(list));
        Native.putLong(list + Long.BYTES, structs);
        Sys.call(Call.IOCTL, socket.fd(), SIOCGIFCONF, list);
        return Native.getBytes(structs, Native.getInt(list));
    }
}
