package dev.tdb.linux.internal.net;

import dev.tdb.host.internal.Endpoint;
import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.Identity;
import dev.tdb.host.internal.OutsideSockets;
import dev.tdb.host.internal.RecordedSockets.Setting;
import dev.tdb.linux.internal.call.Call;
import dev.tdb.linux.internal.io.Arguments;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** {@code getsockopt} and {@code setsockopt} with {@code Quirk.PLAIN_SOCKETS}, where few options reached the host. */
final class RememberedOptions {
    private static final int IPPROTO_IP = 0;
    private static final int IPPROTO_TCP = 6;
    private static final int IPPROTO_UDP = 17;
    private static final int IPPROTO_IPV6 = 41;
    private static final int IP_TTL = 2;
    private static final int IP_MULTICAST_TTL = 33;
    private static final int IP_MULTICAST_LOOP = 34;
    private static final int TCP_NODELAY = 1;
    private static final int TCP_MAXSEG = 2;
    private static final int TCP_KEEPIDLE = 4;
    private static final int TCP_KEEPINTVL = 5;
    private static final int TCP_KEEPCNT = 6;
    private static final int MAX_OPTION = 128;

    /** What Linux starts with, where that is not 0. */
    private static final Map<String, Integer> DEFAULTS = Map.of(
            "SO_RCVLOWAT",
            1,
            "SO_SNDLOWAT",
            1,
            unnamed(IPPROTO_IP, IP_TTL),
            64,
            unnamed(IPPROTO_IP, IP_MULTICAST_TTL),
            1,
            unnamed(IPPROTO_IP, IP_MULTICAST_LOOP),
            1,
            unnamed(IPPROTO_TCP, TCP_MAXSEG),
            536,
            unnamed(IPPROTO_TCP, TCP_KEEPIDLE),
            7200,
            unnamed(IPPROTO_TCP, TCP_KEEPINTVL),
            75,
            unnamed(IPPROTO_TCP, TCP_KEEPCNT),
            9);

    private RememberedOptions() {}

    static long set(Call call, GuestSocket socket) {
        String name = name(call, socket);
        long address = call.arg(3);
        int length = call.intArg(4);
        // The options of IP may be given as one byte.
        Arguments.require(length >= (call.intArg(1) == IPPROTO_IP ? 1 : Integer.BYTES));
        int value = length < Integer.BYTES ? (int) call.memory().load(address, 1) : call.readInt(address);
        switch (name) {
            case "SO_RCVTIMEO", "SO_SNDTIMEO" -> {
                Arguments.require(length >= call.table().layout("timeval").size());
                socket.remember(name, call.readTimeval(address));
            }
            case "SO_LINGER" -> {
                Arguments.require(length >= 2 * Integer.BYTES);
                int seconds = value == 0 ? -1 : call.readInt(address + Integer.BYTES) & Integer.MAX_VALUE;
                set(socket, name, Setting.LINGER, seconds);
            }
            case "SO_REUSEADDR" -> set(socket, name, Setting.REUSE_ADDRESS, value != 0 ? 1 : 0);
            case "SO_REUSEPORT" -> set(socket, name, Setting.REUSE_PORT, value != 0 ? 1 : 0);
            case "SO_KEEPALIVE" -> set(socket, name, Setting.KEEP_ALIVE, value != 0 ? 1 : 0);
            case "SO_BROADCAST" -> set(socket, name, Setting.BROADCAST, value != 0 ? 1 : 0);
            case "TCP_NODELAY" -> set(socket, name, Setting.NO_DELAY, value != 0 ? 1 : 0);
            case "SO_DEBUG", "SO_DONTROUTE", "SO_OOBINLINE", "SO_PASSCRED", "SO_TIMESTAMP" ->
                socket.remember(name, value != 0 ? 1 : 0);
            case "SO_SNDBUF", "SO_RCVBUF" -> {
                int size = Math.max(1, Math.min(value, Inbox.CAPACITY));
                configure(socket, name.equals("SO_SNDBUF") ? Setting.SEND_BUFFER : Setting.RECEIVE_BUFFER, size);
                // Linux doubles it, for its own bookkeeping.
                socket.remember(name, 2L * size);
            }
            case "SO_TYPE", "SO_ERROR", "SO_ACCEPTCONN", "SO_DOMAIN", "SO_PROTOCOL", "SO_PEERCRED", "SO_SNDLOWAT" ->
                throw Errno.ENOPROTOOPT.exception();
            default -> socket.remember(name, value);
        }
        return 0;
    }

    static long get(Call call, GuestSocket socket) {
        String name = name(call, socket);
        Identity identity = call.files().shared().system().identity();
        byte[] value = switch (name) {
            case "SO_TYPE" -> integers(call, socket.type());
            case "SO_DOMAIN" -> integers(call, socket.family());
            case "SO_PROTOCOL" -> integers(call, protocol(socket.family(), socket.type()));
            case "SO_ERROR" -> integers(call, SocketOptions.takeError(call, socket));
            case "SO_SNDBUF", "SO_RCVBUF" -> integers(call, socket.remembered(name, Inbox.CAPACITY));
            case "SO_LINGER" ->
                integers(call, socket.remembered(name, -1) < 0 ? 0 : 1, Math.max(0, socket.remembered(name, 0)));
            case "SO_PEERCRED" ->
                socket instanceof UnixSocket unix && unix.peerPid() != 0
                        ? integers(call, unix.peerPid(), identity.uid(), identity.gid())
                        : integers(call, 0, -1, -1);
            case "SO_RCVTIMEO", "SO_SNDTIMEO" -> {
                long micros = TimeUnit.NANOSECONDS.toMicros(socket.remembered(name, 0));
                yield call.table()
                        .layout("timeval")
                        .create()
                        .set("tv_sec", micros / 1_000_000)
                        .set("tv_usec", micros % 1_000_000)
                        .bytes();
            }
            default -> {
                long number = socket.remembered(name, DEFAULTS.getOrDefault(name, 0));
                boolean narrow = call.intArg(1) == IPPROTO_IP && call.readInt(call.arg(4)) < Integer.BYTES;
                yield narrow ? new byte[] {(byte) number} : integers(call, number);
            }
        };
        Addresses.writeSized(call, value, call.arg(3), call.arg(4), false);
        return 0;
    }

    static int protocol(int family, int type) {
        return family == Endpoint.UNIX ? 0 : type == OutsideSockets.STREAM ? IPPROTO_TCP : IPPROTO_UDP;
    }

    private static void set(GuestSocket socket, String name, Setting setting, int value) {
        configure(socket, setting, value);
        socket.remember(name, value);
    }

    private static void configure(GuestSocket socket, Setting setting, int value) {
        if (socket instanceof OutsideSocket outside) {
            outside.configure(setting, value);
        }
    }

    private static String name(Call call, GuestSocket socket) {
        int level = call.intArg(1);
        int option = call.intArg(2);
        if (level == call.table().constant("SOL_SOCKET")) {
            for (Map.Entry<String, Long> member : call.table().group("socket").entrySet()) {
                if (member.getValue() == option
                        && member.getKey().startsWith("SO_")
                        && !member.getKey().endsWith("_NEW")) {
                    return member.getKey().replace("_OLD", "");
                }
            }
        } else if (socket.family() == Endpoint.UNIX) {
            throw Errno.EOPNOTSUPP.exception();
        } else if (level == IPPROTO_TCP && option == TCP_NODELAY) {
            return "TCP_NODELAY";
        } else if ((level == IPPROTO_IP || level == IPPROTO_TCP || level == IPPROTO_IPV6)
                && option > 0
                && option < MAX_OPTION) {
            return unnamed(level, option);
        }
        throw Errno.ENOPROTOOPT.exception();
    }

    /** The key of an option that is only remembered. */
    private static String unnamed(int level, int option) {
        return level + "/" + option;
    }

    private static byte[] integers(Call call, long... values) {
        ByteBuffer out = ByteBuffer.allocate(values.length * Integer.BYTES)
                .order(call.table().byteOrder());
        for (long value : values) {
            out.putInt((int) value);
        }
        return out.array();
    }
}
