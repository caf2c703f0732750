package dev.tdb.host.internal.real;

import dev.tdb.host.internal.ByteStrings;
import dev.tdb.host.internal.Endpoint;
import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.ErrnoException;
import dev.tdb.host.internal.Opened;
import dev.tdb.host.internal.OutsideSockets;
import dev.tdb.host.internal.Packer;
import dev.tdb.host.internal.Parcel;
import dev.tdb.host.internal.Readiness;
import dev.tdb.host.internal.Reply;
import dev.tdb.host.internal.Request;
import dev.tdb.host.internal.Undo;
import dev.tdb.host.internal.Unpacker;
import dev.tdb.host.internal.sys.Call;
import dev.tdb.host.internal.sys.Native;
import dev.tdb.host.internal.sys.Scratch;
import dev.tdb.host.internal.sys.Sys;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Sends and receives on one socket, with ancillary data and descriptors. */
final class HostParcels {
    static final Irreversible SENT = new Irreversible("what was sent on a socket");

    private static final int CONTROL_HEADER = 16;
    private static final int CONTROL_ROOM = 1 << 13;
    private static final int NAME_LENGTH_AT = 8;
    private static final int CONTROL_LENGTH_AT = 40;
    private static final int FLAGS_AT = 48;
    private static final int SCM_PIDFD = 4;
    private static final int LARGEST_DATAGRAM = 1 << 16;

    private final Descriptors descriptors;
    private final Scratch scratch;
    private final HostSocket socket;

    HostParcels(Descriptors descriptors, HostSocket socket) {
        this.descriptors = descriptors;
        this.scratch = descriptors.scratch();
        this.socket = socket;
    }

    Reply send(Request request, Undo.@Nullable Log undos) {
        Unpacker in = new Unpacker(request.data());
        Parcel parcel = Parcel.unpack(in);
        Endpoint target = parcel.address();
        byte[] name =
                target == null ? new byte[0] : new SocketNames(descriptors).reach(HostSockets.at(target, request));
        long to = target == null ? 0 : scratch.bytes(name);
        long data = scratch.bytes(parcel.data());
        int length = parcel.data().length;
        int flags = parcel.flags() | Parcel.DONTWAIT | Parcel.NOSIGNAL;
        long result;
        if (parcel.controls().isEmpty() && !in.hasMore()) {
            result = Sys.attempt(Call.SENDTO, socket.fd(), data, length, flags, to, name.length);
        } else {
            byte[] control = encode(parcel.controls(), in);
            long vector = scratch.words(data, length);
            long header = scratch.words(to, name.length, vector, 1, scratch.bytes(control), control.length, 0);
            result = Sys.attempt(Call.SENDMSG, socket.fd(), header, flags);
        }
        // A socket that is writable though its target is full would ring without end.
        boolean elsewhere = target != null && target.family() == Endpoint.UNIX;
        if ((Sys.is(result, Errno.EAGAIN) && !elsewhere) || Sys.is(result, Errno.EINPROGRESS)) {
            descriptors.watcher().watch(socket.fd(), Readiness.OUT);
        }
        Sys.check(result);
        SENT.addTo(undos);
        return Reply.of(result);
    }

    Reply receive(Request request, Undo.@Nullable Log undos) {
        int length = request.integer(1);
        int flags = request.integer(2);
        boolean consumes = (flags & Parcel.PEEK) == 0;
        boolean records = request.flag(3);
        Unreceived.Item item = socket.unreceived().take(flags, length);
        if (item == null) {
            // A new future may have room for more of a datagram.
            boolean widens = records && consumes && undos != null && losesTheRest();
            item = fetch(widens ? Math.max(length, LARGEST_DATAGRAM) : length, flags, records);
        }
        Parcel parcel = item.parcel();
        Packer out = parcel.cut(length).pack(new Packer());
        List<Integer> handles = new ArrayList<>();
        for (int descriptor : item.files()) {
            int shown = (int) Sys.call(Call.FCNTL, descriptor, Descriptor.F_GETFL) & Stdio.SHOWN;
            Opened opened = descriptors.adopt(descriptor, shown, undos);
            // Its sender may still have it.
            descriptors.get(opened.handle()).lend(shown);
            handles.add(opened.handle());
            opened.pack(out);
        }
        boolean whole = records || (flags & Unreceived.QUEUES) != 0;
        if (undos != null && consumes && (whole || parcel.length() > 0)) {
            undos.add(new Refeed(socket, flags, parcel, handles, whole));
        }
        return Reply.of(out.toBytes());
    }

    /** It runs before the undos that close the handles, so it can still make copies of them. */
    private record Refeed(HostSocket socket, int flags, Parcel parcel, List<Integer> handles, boolean whole)
            implements Undo {
        @Override
        public void apply(List<String> remaining) {
            List<Integer> files = new ArrayList<>();
            for (int i = 0; i < handles.size() && socket.unreceived().hasRoomForDescriptors(); i++) {
                try {
                    int held = socket.descriptors.get(handles.get(i)).fd();
                    files.add((int) Sys.call(Call.FCNTL, held, Descriptor.F_DUPFD_CLOEXEC, 0));
                } catch (ErrnoException lost) {
                    break;
                }
            }
            if (files.size() < handles.size()) {
                remaining.add("the closing of a descriptor that came on a socket");
            }
            socket.unreceived().putBack(flags, new Unreceived.Item(parcel, files, whole));
        }

        @Override
        public Runnable suspend() {
            socket.unreceived().putBack(flags, new Unreceived.Item(parcel, List.of(), whole));
            return () -> socket.unreceived().discard(flags & Unreceived.QUEUES, whole, parcel.data().length);
        }

        @Override
        public long bytes() {
            return parcel.data().length;
        }
    }

    /** Netlink fits its datagrams to the buffer, and SCTP keeps what does not fit. */
    private boolean losesTheRest() {
        SocketSettings settings = new SocketSettings(socket.fd(), scratch);
        int family = socket.family();
        return family == Endpoint.UNIX
                || (family != Endpoint.NETLINK && settings.number(OutsideSockets.SO_TYPE) != OutsideSockets.SEQPACKET);
    }

    private Unreceived.Item fetch(int length, int flags, boolean records) {
        long data = scratch.reserve(length);
        long name = scratch.reserve(Endpoint.STORAGE);
        long control = scratch.reserve(CONTROL_ROOM);
        long header = scratch.words(name, Endpoint.STORAGE, scratch.words(data, length), 1, control, CONTROL_ROOM, 0);
        // A packet socket refuses the flag about descriptors, and only a Unix socket needs it.
        int closing = socket.family() == Endpoint.UNIX ? Parcel.CMSG_CLOEXEC : 0;
        int all = flags | Parcel.DONTWAIT | closing | (records ? Parcel.TRUNC : 0);
        long result = Sys.attempt(Call.RECVMSG, socket.fd(), header, all);
        if (Sys.is(result, Errno.EAGAIN) && records && (flags & Parcel.DONTWAIT) == 0 && isShutForInput()) {
            // Linux tells of this only a receive that would have waited.
            return new Unreceived.Item(Parcel.of(new byte[0]), List.of(), true);
        }
        int count = (int) socket.orLater(result, Readiness.IN);
        List<Integer> files = new ArrayList<>();
        Parcel parcel = new Parcel(
                Native.getBytes(data, Math.min(count, length)),
                count,
                Native.getInt(header + FLAGS_AT) & ~Parcel.CMSG_CLOEXEC,
                SocketNames.read(name, Native.getInt(header + NAME_LENGTH_AT)),
                decode(control, control + Native.getLong(header + CONTROL_LENGTH_AT), files));
        return new Unreceived.Item(parcel, files, records);
    }

    private boolean isShutForInput() {
        return (socket.poll(Readiness.PEER_SHUT) & Readiness.PEER_SHUT) != 0;
    }

    private static List<Parcel.Control> decode(long start, long end, List<Integer> files) {
        List<Parcel.Control> controls = new ArrayList<>();
        for (long at = start; at + CONTROL_HEADER <= end; at += aligned((int) Native.getLong(at))) {
            int size = (int) Native.getLong(at) - CONTROL_HEADER;
            long content = at + CONTROL_HEADER;
            Parcel.Control control = new Parcel.Control(
                    Native.getInt(at + Long.BYTES),
                    Native.getInt(at + Long.BYTES + Integer.BYTES),
                    ByteStrings.of(Native.getBytes(content, size)));
            if (control.is(Parcel.Control.RIGHTS)) {
                for (int next = 0; next < size; next += Integer.BYTES) {
                    files.add(Native.getInt(content + next));
                }
            } else if (control.is(SCM_PIDFD)) {
                Sys.close(Native.getInt(content));
            } else {
                controls.add(control);
            }
        }
        return controls;
    }

    /** Descriptors go only by their handles, so that a guest cannot name one of the JVM's. */
    private byte[] encode(List<Parcel.Control> controls, Unpacker files) {
        List<Integer> lent = new ArrayList<>();
        while (files.hasMore()) {
            lent.add(descriptors.get(files.integer()).lend(files.integer()));
        }
        ByteBuffer out = ByteBuffer.allocate(controls.stream()
                                .mapToInt(control ->
                                        aligned(CONTROL_HEADER + control.bytes().length()))
                                .sum()
                        + (lent.isEmpty() ? 0 : aligned(CONTROL_HEADER + lent.size() * Integer.BYTES)))
                .order(ByteOrder.LITTLE_ENDIAN);
        for (Parcel.Control control : controls) {
            if (control.is(Parcel.Control.RIGHTS) && !control.bytes().isEmpty()) {
                throw Errno.EINVAL.exception();
            }
            out.putLong(CONTROL_HEADER + (long) control.bytes().length());
            out.putInt(control.level()).putInt(control.type()).put(ByteStrings.bytes(control.bytes()));
            out.position(aligned(out.position()));
        }
        if (!lent.isEmpty()) {
            out.putLong(CONTROL_HEADER + (long) lent.size() * Integer.BYTES);
            out.putInt(OutsideSockets.SOL_SOCKET).putInt(Parcel.Control.RIGHTS);
            lent.forEach(out::putInt);
        }
        return out.array();
    }

    private static int aligned(int size) {
        return (size + Long.BYTES - 1) & -Long.BYTES;
    }
}
