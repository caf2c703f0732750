package dev.tdb.linux.internal.net;

import dev.tdb.host.internal.Endpoint;
import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.ErrnoException;
import dev.tdb.host.internal.OpenFlags;
import dev.tdb.linux.internal.call.Call;
import dev.tdb.linux.internal.io.Arguments;
import dev.tdb.linux.internal.io.Transfers;
import org.jspecify.annotations.Nullable;

/** Making, naming and connecting sockets. */
public final class SocketCalls {
    private static final int TYPE_MASK = 0xf;

    private static final int SOMAXCONN = 4096;
    private static final int SHUT_RD = 0;
    private static final int SHUT_WR = 1;
    private static final int SHUT_RDWR = 2;

    /** The calls that {@code socketcall} stands for, from 1 up, each with its number of arguments. */
    private static final String MULTIPLEXED = "socket3 bind3 connect3 listen2 accept3 getsockname3 getpeername3"
            + " socketpair4 send4 recv4 sendto6 recvfrom6 shutdown2 setsockopt5 getsockopt5 sendmsg3 recvmsg3 accept44"
            + " recvmmsg5 sendmmsg4";

    /**
     * The call that a {@code socketcall} stands for.
     *
     * @param name its name
     * @param arguments its arguments
     */
    public record Inner(String name, long[] arguments) {
        public static Inner of(Call call) {
            String[] calls = MULTIPLEXED.split(" ", -1);
            Arguments.require(call.intArg(0) >= 1 && call.intArg(0) <= calls.length);
            String word = calls[call.intArg(0) - 1];
            long[] arguments = new long[word.charAt(word.length() - 1) - '0'];
            for (int i = 0; i < arguments.length; i++) {
                arguments[i] =
                        call.readWord(call.arg(1) + (long) i * call.table().wordSize());
            }
            return new Inner(word.substring(0, word.length() - 1), arguments);
        }
    }

    private SocketCalls() {}

    public static long serve(Call call) {
        return switch (call.name()) {
            case "socketcall" -> {
                Inner inner = Inner.of(call);
                yield call.invoke(inner.name(), inner.arguments());
            }
            case "socket" -> Arguments.install(call, create(call));
            case "socketpair" -> {
                if (Endpoint.Family.of(call.intArg(0)) != Endpoint.Family.UNIX) {
                    throw Errno.EOPNOTSUPP.exception();
                }
                UnixSocket first = (UnixSocket) create(call);
                yield Arguments.installPair(call, first, first.newPeer(first.flags(), call.pid()), call.arg(3));
            }
            case "connect" -> connect(call, socket(call));
            case "accept" -> accept(call, socket(call), 0);
            case "accept4" -> accept(call, socket(call), flags(call, call.intArg(3)));
            case "bind", "listen", "shutdown", "getsockname", "getpeername" -> control(call, socket(call));
            case "getsockopt" -> SocketOptions.get(call, socket(call));
            case "setsockopt" -> SocketOptions.set(call, socket(call));
            case "send",
                    "sendto",
                    "sendmsg",
                    "sendmmsg",
                    "recv",
                    "recvfrom",
                    "recvmsg",
                    "recvmmsg",
                    "recvmmsg_time64" -> new MessageCalls(call, socket(call)).serve();
            default -> Call.UNKNOWN;
        };
    }

    /** Reads an address that must be of the socket's family, or {@code AF_UNSPEC}. */
    static @Nullable Endpoint address(Call call, GuestSocket socket, long address, int length) {
        Endpoint endpoint = Addresses.read(call, address, length);
        if (endpoint != null && endpoint.family() != socket.family()) {
            throw (socket.family() == Endpoint.Family.UNIX ? Errno.EINVAL : Errno.EAFNOSUPPORT).exception();
        }
        return endpoint;
    }

    private static GuestSocket socket(Call call) {
        if (Arguments.file(call, 0) instanceof GuestSocket socket) {
            return socket;
        }
        throw Errno.ENOTSOCK.exception();
    }

    private static int flags(Call call, int guestFlags) {
        int nonBlocking = call.table().constant("SOCK_NONBLOCK");
        Arguments.only(guestFlags, nonBlocking | call.table().constant("SOCK_CLOEXEC"));
        return ((guestFlags & nonBlocking) != 0 ? OpenFlags.NON_BLOCKING : 0)
                | ((guestFlags & ~nonBlocking) != 0 ? OpenFlags.CLOSE_ON_EXEC : 0);
    }

    private static GuestSocket create(Call call) {
        int flags = flags(call, call.intArg(1) & ~TYPE_MASK);
        Endpoint.Family family = Endpoint.Family.of(call.intArg(0));
        for (GuestSocket.Type type : GuestSocket.Type.values()) {
            if (call.table().constant("SOCK_" + type) != (call.intArg(1) & TYPE_MASK)) {
                continue;
            }
            if (call.intArg(2) != 0 && call.intArg(2) != Math.max(1, SocketOptions.protocol(family, type))) {
                throw Errno.EPROTONOSUPPORT.exception();
            }
            if (family == Endpoint.Family.UNIX) {
                return new UnixSocket(call.files().shared(), flags, type, call.pid());
            }
            if (type != GuestSocket.Type.SEQPACKET) {
                return new OutsideSocket(call.files().shared(), flags, family, type);
            }
        }
        throw Errno.ESOCKTNOSUPPORT.exception();
    }

    private static long control(Call call, GuestSocket socket) {
        switch (call.name()) {
            case "bind" -> {
                Endpoint address = address(call, socket, call.arg(1), call.intArg(2));
                if (address == null) {
                    throw Errno.EAFNOSUPPORT.exception();
                }
                socket.bind(call, address);
            }
            case "listen" -> socket.listen((int) Math.min(Integer.toUnsignedLong(call.intArg(1)), SOMAXCONN));
            case "shutdown" -> {
                int how = call.intArg(1);
                Arguments.require(how >= SHUT_RD && how <= SHUT_RDWR);
                socket.shutdown(how != SHUT_WR, how != SHUT_RD);
                call.wakeIo();
            }
            default ->
                Addresses.write(call, socket.address(call.name().equals("getpeername")), call.arg(1), call.arg(2));
        }
        return 0;
    }

    private static long connect(Call call, GuestSocket socket) {
        try {
            socket.connect(call, address(call, socket, call.arg(1), call.intArg(2)));
            return 0;
        } catch (ErrnoException e) {
            boolean underWay = e.errno() == Errno.EINPROGRESS || e.errno() == Errno.EALREADY;
            if (e.errno() == Errno.EISCONN && call.isRetry()) {
                return 0;
            }
            if (underWay && (socket.has(OpenFlags.NON_BLOCKING) || call.timedOut())) {
                throw call.timedOut() ? Errno.EINPROGRESS.exception() : e;
            }
            return Transfers.awaitOrFail(call, socket, underWay ? Errno.EAGAIN.exception() : e, true, false);
        }
    }

    private static long accept(Call call, GuestSocket listener, int flags) {
        if (listener.type() == GuestSocket.Type.DGRAM) {
            throw Errno.EOPNOTSUPP.exception();
        }
        call.files().free(call, 0);
        GuestSocket accepted;
        try {
            accepted = listener.accept(call);
        } catch (ErrnoException e) {
            return Transfers.awaitOrFail(call, listener, e, false, false);
        }
        try {
            if (call.arg(1) != 0) {
                Addresses.write(call, accepted.address(true), call.arg(1), call.arg(2));
            }
            accepted.setFlags(accepted.flags() | flags);
            return Arguments.install(call, accepted);
        } finally {
            accepted.release();
        }
    }
}
