package dev.tdb.host.internal;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The host's sockets. Numbers are Linux's generic ones, and structs those of a little-endian 64-bit machine. A call
 * that would block fails with EAGAIN or EINPROGRESS, and an arrival follows; but none tells of room in the queue of a
 * Unix socket that this one is not connected to.
 */
public sealed class OutsideSockets permits RecordedSockets {
    public static final int STREAM = 1;
    public static final int DATAGRAM = 2;
    public static final int RAW = 3;
    public static final int SEQPACKET = 5;

    public static final int SOL_SOCKET = 1;
    public static final int SO_TYPE = 3;
    public static final int SO_ERROR = 4;
    public static final int SO_SNDBUF = 7;
    public static final int SO_RCVBUF = 8;
    public static final int SO_LINGER = 13;
    public static final int SO_PASSCRED = 16;
    public static final int SO_PEERCRED = 17;
    public static final int SO_RCVLOWAT = 18;
    public static final int SO_RCVTIMEO = 20;
    public static final int SO_SNDTIMEO = 21;
    public static final int SO_ACCEPTCONN = 30;
    public static final int SO_PROTOCOL = 38;
    public static final int SO_DOMAIN = 39;

    /** The bytes of one instruction of a filter. */
    public static final int INSTRUCTION_SIZE = 8;

    private static final int SO_ATTACH_FILTER = 26;
    private static final int SO_ATTACH_REUSEPORT_CBPF = 51;

    /**
     * A new connection.
     *
     * @param handle its socket
     * @param peer its other side, or null if that has to be asked for
     */
    public record Accepted(int handle, @Nullable Endpoint peer) {}

    /**
     * What a receive gives.
     *
     * @param parcel the bytes, and what came with them
     * @param files the files that were passed, each with a new handle
     */
    public record Received(Parcel parcel, List<Opened> files) {}

    /**
     * The value of an option.
     *
     * @param error why there is none
     * @param length what Linux gave as its length, which with ERANGE is the room that it needs
     * @param bytes as much of it as there was room for, as a byte string
     */
    public record Value(@Nullable Errno error, int length, String bytes) {}

    final Journal journal;

    OutsideSockets(Journal journal) {
        this.journal = journal;
    }

    /** Whether an option's value is the instructions of a filter here, where Linux has a pointer to them. */
    public static boolean takesFilter(int level, int name) {
        return level == SOL_SOCKET && (name == SO_ATTACH_FILTER || name == SO_ATTACH_REUSEPORT_CBPF);
    }

    /** The same calls, asked as a recording of format 1 has them. */
    public final RecordedSockets asRecorded() {
        return new RecordedSockets(journal);
    }

    public int open(int family, int type, int protocol) {
        return (int) ask(Request.of(HostOp.OPEN_SOCKET, family, type, protocol)).value();
    }

    /** Two Unix sockets that are connected to each other. */
    public final int[] pair(int type) {
        Unpacker in = new Unpacker(ask(Request.of(HostOp.SOCKET_PAIR, type)).data());
        return new int[] {in.integer(), in.integer()};
    }

    /** The umask is for a Unix socket's file. */
    public void bind(int handle, Endpoint address, int umask) {
        ask(to(address, HostOp.BIND_TO, handle, umask).with(ByteStrings.bytes(address.bytes())));
    }

    public final void listen(int handle, int backlog) {
        ask(Request.of(HostOp.LISTEN, handle, backlog));
    }

    public final Accepted accept(int handle) {
        Reply reply = ask(Request.of(HostOp.ACCEPT, handle));
        return new Accepted(
                (int) reply.value(), reply.data().length == 0 ? null : Endpoint.of(ByteStrings.of(reply.data())));
    }

    public void connect(int handle, Endpoint address) {
        ask(to(address, HostOp.CONNECT_TO, handle).with(ByteStrings.bytes(address.bytes())));
    }

    /** Returns how many bytes went. */
    public int send(int handle, Parcel parcel, List<ProgramStart.Lent> files) {
        Packer out = parcel.pack(new Packer());
        for (ProgramStart.Lent file : files) {
            out.number(file.handle()).number(file.flags());
        }
        Request request = to(parcel.address(), HostOp.SEND_PARCEL, handle).with(out.toBytes());
        return (int) Math.min(parcel.data().length, ask(request).value());
    }

    /**
     * A socket that has {@code records} gives one of them, and any other the next bytes of its stream. The flags have
     * {@link Parcel#DONTWAIT} if the guest would not wait.
     */
    public Received receive(int handle, int length, int flags, boolean records) {
        Unpacker in = new Unpacker(ask(Request.of(HostOp.RECEIVE_PARCEL, handle, length, flags, records ? 1 : 0))
                .data());
        Parcel parcel = Parcel.unpack(in).cut(length);
        List<Opened> files = new ArrayList<>();
        while (in.hasMore()) {
            files.add(Opened.unpack(in));
        }
        return new Received(parcel, files);
    }

    public final void shutdown(int handle, boolean input, boolean output) {
        ask(Request.of(HostOp.SHUTDOWN, handle, input ? 1 : 0, output ? 1 : 0));
    }

    public Endpoint name(int handle, boolean peer) {
        return Endpoint.of(ByteStrings.of(
                ask(Request.of(HostOp.SOCKET_ADDRESS, handle, peer ? 1 : 0)).data()));
    }

    /** Throws the pending error, if there is one, and clears it. */
    public final void checkError(int handle) {
        ask(Request.of(HostOp.SOCKET_ERROR, handle));
    }

    /** {@code room} is what the buffer holds before the call, since a few options read it. */
    public final Value option(int handle, int level, int name, byte[] room) {
        Unpacker in = new Unpacker(
                ask(Request.of(HostOp.GET_OPTION, handle, level, name).with(room))
                        .data());
        int error = in.integer();
        return new Value(error == 0 ? null : Errno.of(error), in.integer(), in.text());
    }

    /** No value may hold a pointer or a descriptor. */
    public final void setOption(int handle, int level, int name, byte[] value) {
        ask(Request.of(HostOp.SET_OPTION, handle, level, name).with(value));
    }

    /** The {@code ifreq} structs of {@code SIOCGIFCONF}. */
    public final byte[] interfaces(int handle) {
        return ask(Request.of(HostOp.INTERFACES, handle)).data();
    }

    final Reply ask(Request request) {
        return journal.exchange(request).orThrow();
    }

    private static Request to(@Nullable Endpoint address, HostOp op, long... numbers) {
        HostPath place = address == null ? null : address.place();
        return place == null ? Request.of(op, numbers) : Request.of(op, place, numbers);
    }
}
