package dev.tdb.host.internal.real;

import dev.tdb.host.internal.ByteStrings;
import dev.tdb.host.internal.Endpoint;
import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.HostOp;
import dev.tdb.host.internal.OpenFlags;
import dev.tdb.host.internal.Packer;
import dev.tdb.host.internal.Readiness;
import dev.tdb.host.internal.Reply;
import dev.tdb.host.internal.Request;
import dev.tdb.host.internal.SocketSetting;
import dev.tdb.host.internal.Undo;
import dev.tdb.host.internal.Unpacker;
import dev.tdb.host.internal.sys.Call;
import dev.tdb.host.internal.sys.Native;
import dev.tdb.host.internal.sys.Scratch;
import dev.tdb.host.internal.sys.Sys;
import org.jspecify.annotations.Nullable;

/** Serves requests on sockets. None waits. */
final class HostSockets {
    private static final Irreversible SENT = new Irreversible("what was sent on a socket");
    private static final int OWN = OpenFlags.CLOSE_ON_EXEC | OpenFlags.NON_BLOCKING;
    private static final int ADDRESS_SIZE = 128;
    private static final int LARGEST_DATAGRAM = 1 << 16;
    private static final int MSG_PEEK = 2;
    private static final int MSG_DONTWAIT = 0x40;
    private static final int MSG_NOSIGNAL = 0x4000;
    private static final int SOL_SOCKET = 1;
    private static final int SO_ERROR = 4;
    private static final int IPPROTO_TCP = 6;
    private static final int LONGEST_PATH = 107;

    private final Descriptors descriptors;
    private final Scratch scratch;

    HostSockets(Descriptors descriptors) {
        this.descriptors = descriptors;
        this.scratch = descriptors.scratch();
    }

    Reply perform(Request request, Undo.@Nullable Log undos) {
        if (request.op() == HostOp.SOCKET) {
            int family = Endpoint.Family.values()[request.integer(0)].number();
            return add(Sys.call(Call.SOCKET, family, OWN | (request.flag(1) ? 1 : 2), 0), undos);
        }
        if (!(descriptors.get(request.integer(0)) instanceof HostStream socket)) {
            throw Errno.ENOTSOCK.exception();
        }
        Unpacker in = new Unpacker(request.data());
        switch (request.op()) {
            case BIND -> {
                byte[] address = encode(Endpoint.unpack(in));
                Sys.call(Call.BIND, socket.fd(), scratch.bytes(address), address.length);
            }
            case LISTEN -> Sys.call(Call.LISTEN, socket.fd(), request.number(1));
            case ACCEPT -> {
                long accepted = socket.orLater(Sys.attempt(Call.ACCEPT4, socket.fd(), 0, 0, OWN), Readiness.IN);
                new Irreversible("the accepting of a connection").addTo(undos);
                return add(accepted, undos);
            }
            case CONNECT -> connect(socket, in.hasMore() ? encode(Endpoint.unpack(in)) : new byte[16], undos);
            case SEND -> {
                byte[] target = request.flag(1) ? encode(Endpoint.unpack(in)) : new byte[0];
                byte[] data = request.flag(1) ? in.bytes() : request.data();
                long to = target.length == 0 ? 0 : scratch.bytes(target);
                int flags = MSG_DONTWAIT | MSG_NOSIGNAL;
                long sent = Sys.attempt(
                        Call.SENDTO, socket.fd(), scratch.bytes(data), data.length, flags, to, target.length);
                socket.orLater(sent, Readiness.OUT);
                SENT.addTo(undos);
                return Reply.of(sent);
            }
            case RECEIVE -> {
                return receive(socket, request.integer(1), request.flag(2), undos);
            }
            case SHUTDOWN -> {
                Sys.call(Call.SHUTDOWN, socket.fd(), request.number(1) + 2 * request.number(2) - 1);
                SENT.addTo(undos);
            }
            case SOCKET_NAME -> {
                long address = scratch.bytes(new byte[ADDRESS_SIZE]);
                Sys.call(
                        request.flag(1) ? Call.GETPEERNAME : Call.GETSOCKNAME,
                        socket.fd(),
                        address,
                        scratch.words(ADDRESS_SIZE));
                return Reply.of(decode(address).pack(new Packer()).toBytes());
            }
            case SOCKET_ERROR -> {
                long error = scratch.words(0);
                Sys.call(Call.GETSOCKOPT, socket.fd(), SOL_SOCKET, SO_ERROR, error, scratch.words(Integer.BYTES));
                Sys.check(-Native.getInt(error));
            }
            default -> set(socket, SocketSetting.values()[request.integer(1)], request.integer(2));
        }
        return Reply.DONE;
    }

    private Reply add(long descriptor, Undo.@Nullable Log undos) {
        return Reply.of(
                descriptors.adopt((int) descriptor, OpenFlags.READ_WRITE, undos).handle());
    }

    private void connect(HostStream socket, byte[] address, Undo.@Nullable Log undos) {
        long result = Sys.attempt(Call.CONNECT, socket.fd(), scratch.bytes(address), address.length);
        new Irreversible("the making of a connection").addTo(undos);
        if (Sys.is(result, Errno.EINPROGRESS)) {
            descriptors.watcher().watch(socket.fd(), Readiness.OUT);
        }
        Sys.check(result);
    }

    private Reply receive(HostStream socket, int length, boolean peek, Undo.@Nullable Log undos) {
        Unread unread = socket.unread();
        byte[] bytes;
        if (unread.size() > 0) {
            bytes = unread.take(length == 0 ? Integer.MAX_VALUE : length, length == 0);
            unread.putBack(peek ? bytes : new byte[0]);
        } else {
            int size = length == 0 ? LARGEST_DATAGRAM : length;
            long buffer = scratch.reserve(size);
            long from = scratch.bytes(new byte[ADDRESS_SIZE]);
            int flags = MSG_DONTWAIT | (peek ? MSG_PEEK : 0);
            long count =
                    Sys.attempt(Call.RECVFROM, socket.fd(), buffer, size, flags, from, scratch.words(ADDRESS_SIZE));
            bytes = Native.getBytes(buffer, (int) socket.orLater(count, Readiness.IN));
            bytes = length == 0 ? decode(from).pack(new Packer()).bytes(bytes).toBytes() : bytes;
        }
        return Reply.of(peek ? bytes : unread.consumed(bytes, undos));
    }

    private void set(HostStream socket, SocketSetting setting, int value) {
        int name = switch (setting) {
            case REUSE_ADDRESS -> 2;
            case REUSE_PORT -> 15;
            case KEEP_ALIVE -> 9;
            case BROADCAST -> 6;
            case NO_DELAY -> 1;
            case SEND_BUFFER -> 7;
            case RECEIVE_BUFFER -> 8;
            case LINGER -> 13;
        };
        long word = setting != SocketSetting.LINGER ? value : value == 0 ? 1 : 0;
        int level = setting == SocketSetting.NO_DELAY ? IPPROTO_TCP : SOL_SOCKET;
        Sys.attempt(Call.SETSOCKOPT, socket.fd(), level, name, scratch.words(word), Long.BYTES);
    }

    private byte[] encode(Endpoint endpoint) {
        String family = (char) endpoint.family().number() + "\0";
        String port = "" + (char) (endpoint.port() >> 8) + (char) (endpoint.port() & 0xff);
        String gap = "\0".repeat(4);
        return ByteStrings.bytes(
                switch (endpoint.family()) {
                    case UNIX -> family + shortened(endpoint.address());
                    case INET -> family + port + endpoint.address() + gap + gap;
                    case INET6 -> family + port + gap + endpoint.address() + gap;
                });
    }

    /** The guest's path may be relative and short where the absolute one is too long. */
    private String shortened(String path) {
        int slash = path.lastIndexOf('/');
        if (path.length() <= LONGEST_PATH || slash <= 0) {
            return path;
        }
        int folder = At.absolute(path.substring(0, slash), scratch).open(OpenFlags.PATH, 0);
        return Sys.link(descriptors.inPassing(folder)) + path.substring(slash);
    }

    private static Endpoint decode(long address) {
        Endpoint.Family family = Endpoint.Family.of(Native.getShort(address));
        if (family == Endpoint.Family.UNIX) {
            return new Endpoint(family, ByteStrings.of(Native.getString(address + 2)), 0);
        }
        byte[] number = Native.getBytes(address + (family == Endpoint.Family.INET ? 4 : 8), family.addressLength());
        return new Endpoint(
                family, ByteStrings.of(number), Native.getByte(address + 2) << 8 | Native.getByte(address + 3));
    }
}
