package dev.tdb.host.internal;

import java.util.List;

/** The requests on sockets that format 1 holds. Only a replay answers them. */
public final class RecordedSockets extends OutsideSockets {
    /** The families that it knows, in its order. */
    public static final List<Integer> FAMILIES = List.of(Endpoint.UNIX, Endpoint.INET, Endpoint.INET6);

    /** The options that it knows, in its order. */
    public enum Setting {
        REUSE_ADDRESS,
        REUSE_PORT,
        KEEP_ALIVE,
        BROADCAST,
        NO_DELAY,
        SEND_BUFFER,
        RECEIVE_BUFFER,
        /** Seconds, or -1 for off. */
        LINGER
    }

    RecordedSockets(Journal journal) {
        super(journal);
    }

    @Override
    public int open(int family, int type, int protocol) {
        return (int) ask(Request.of(HostOp.SOCKET, FAMILIES.indexOf(family), type == STREAM ? 1 : 0))
                .value();
    }

    @Override
    public void bind(int handle, Endpoint address, int umask) {
        ask(Request.of(HostOp.BIND, handle).with(pack(address).toBytes()));
        if (address.place() != null) {
            new OutsidePaths(journal).setMode(address.place(), 0777 & ~umask);
        }
    }

    @Override
    public void connect(int handle, Endpoint address) {
        Packer out = address.family() == Endpoint.UNSPECIFIED ? new Packer() : pack(address);
        ask(Request.of(HostOp.CONNECT, handle).with(out.toBytes()));
    }

    @Override
    public int send(int handle, Parcel parcel, List<ProgramStart.Lent> files) {
        byte[] data = parcel.data();
        Request request = parcel.address() == null
                ? Request.of(HostOp.SEND, handle, 0).with(data)
                : Request.of(HostOp.SEND, handle, 1)
                        .with(pack(parcel.address()).bytes(data).toBytes());
        return (int) Math.min(data.length, ask(request).value());
    }

    @Override
    public Received receive(int handle, int length, int flags, boolean records) {
        int peek = (flags & Parcel.PEEK) != 0 ? 1 : 0;
        byte[] data = ask(Request.of(HostOp.RECEIVE, handle, records ? 0 : length, peek))
                .data();
        if (!records) {
            return new Received(Parcel.of(OutsideHandles.atMost(length, data)), List.of());
        }
        Unpacker in = new Unpacker(data);
        Endpoint sender = unpack(in);
        return new Received(Parcel.of(in.bytes()).withAddress(sender), List.of());
    }

    @Override
    public Endpoint name(int handle, boolean peer) {
        return unpack(new Unpacker(
                ask(Request.of(HostOp.SOCKET_NAME, handle, peer ? 1 : 0)).data()));
    }

    public void set(int handle, Setting setting, int value) {
        ask(Request.of(HostOp.SOCKET_OPTION, handle, setting.ordinal(), value));
    }

    /** The family, a path or an IP address, and the port. */
    private static Packer pack(Endpoint address) {
        Packer out = new Packer().number(address.family());
        if (address.family() == Endpoint.UNIX) {
            HostPath place = address.place();
            return out.text(place == null ? address.unixName() : place.whole()).number(0);
        }
        String bytes = address.bytes();
        return out.text(address.family() == Endpoint.INET ? bytes.substring(4, 8) : bytes.substring(8, 24))
                .number(bytes.charAt(2) << Byte.SIZE | bytes.charAt(3));
    }

    private static Endpoint unpack(Unpacker in) {
        int family = in.integer();
        String address = in.text();
        int port = in.integer();
        String head = (char) (family & 0xff) + "\0" + (char) (port >> Byte.SIZE & 0xff) + (char) (port & 0xff);
        String gap = "\0\0\0\0";
        return family == Endpoint.UNIX
                ? Endpoint.unix(address)
                : Endpoint.of(family == Endpoint.INET ? head + address + gap + gap : head + gap + address + gap);
    }
}
