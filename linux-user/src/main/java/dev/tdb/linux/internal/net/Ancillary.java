package dev.tdb.linux.internal.net;

import dev.tdb.host.internal.ByteStrings;
import dev.tdb.host.internal.Endpoint;
import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.Identity;
import dev.tdb.host.internal.OutsideSockets;
import dev.tdb.host.internal.Parcel;
import dev.tdb.host.internal.Parcel.Control;
import dev.tdb.linux.internal.abi.Layout;
import dev.tdb.linux.internal.abi.Struct;
import dev.tdb.linux.internal.call.Call;
import dev.tdb.linux.internal.file.Caller;
import dev.tdb.linux.internal.file.OpenFile;
import dev.tdb.linux.internal.io.Arguments;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The control buffer of one {@code msghdr}. */
final class Ancillary {
    private static final int MAX_RIGHTS = 253;
    private static final int CREDENTIALS_SIZE = 12;

    /** Linux's default for {@code optmem_max}. */
    private static final int MAX_SENT = 1 << 17;

    private final Call call;
    private final Layout layout;
    private final long start;
    private final long size;
    private long used;
    private boolean cut;

    Ancillary(Call call, Struct header) {
        this.call = call;
        this.layout = call.table().layout("cmsghdr");
        this.start = header.get("msg_control");
        this.size = header.get("msg_controllen");
    }

    /** The credentials that a message was given, or else its sender's. */
    static Control credentials(Message message, Caller sender, Identity user) {
        for (Control control : message.parcel().controls()) {
            if (control.is(Control.CREDENTIALS)) {
                return control;
            }
        }
        return new Control(
                OutsideSockets.SOL_SOCKET, Control.CREDENTIALS, HostForm.numbers(sender.pid(), user.uid(), user.gid()));
    }

    /** To the host, every guest is tdb's process. */
    static Message asTdb(Message message, Caller sender, Identity tdb) {
        List<Control> controls = new ArrayList<>();
        for (Control control : message.parcel().controls()) {
            String bytes = control.is(Control.CREDENTIALS) && HostForm.number(control.bytes()) == sender.pid()
                    ? HostForm.numbers(tdb.pid()) + control.bytes().substring(Integer.BYTES)
                    : control.bytes();
            controls.add(new Control(control.level(), control.type(), bytes));
        }
        return new Message(message.parcel().withControls(controls), message.rights());
    }

    /** A message with no bytes yet, and with what the buffer holds for a socket to send. */
    Message read(GuestSocket socket) {
        if (!socket.isPlain() && Long.compareUnsigned(size, MAX_SENT) >= 0) {
            throw Errno.ENOBUFS.exception();
        }
        List<OpenFile> rights = new ArrayList<>();
        List<Control> controls = new ArrayList<>();
        for (long at = 0; at + layout.size() <= size; ) {
            Struct part = layout.read(call.memory(), start + at);
            long length = part.get("cmsg_len");
            Arguments.require(length >= layout.size() && length <= size - at);
            int type = (int) part.get("cmsg_type");
            Numbering.Item kind = Numbering.CONTROLS.ofGuest(call.table(), (int) part.get("cmsg_level"), type);
            long content = start + at + layout.size();
            if (kind.is(Control.RIGHTS) && (socket.family() == Endpoint.UNIX || socket.isPlain())) {
                readRights(content, length - layout.size(), rights);
            } else if (!socket.isPlain()) {
                byte[] bytes = call.readBytes(content, kind.is(Control.RIGHTS) ? 0 : (int) length - layout.size());
                controls.add(toHost(socket, kind, type, bytes));
            }
            at += aligned(length);
        }
        Message message = new Message(Parcel.of(new byte[0]).withControls(controls), rights);
        return socket instanceof UnixSocket ? message : asTdb(message, call, identity());
    }

    /** Stores what came with a message, as far as there is room. It installs the files, and does not release them. */
    void write(Message message, boolean closeOnExec) {
        for (Control control : message.parcel().controls()) {
            Numbering.Item kind = Numbering.CONTROLS.ofHost(control.level(), control.type());
            byte[] bytes = ByteStrings.bytes(control.bytes());
            boolean common = control.level() == OutsideSockets.SOL_SOCKET;
            put(
                    common ? call.table().constant("SOL_SOCKET") : control.level(),
                    common && kind != null ? call.table().constant(kind.name()) : control.type(),
                    kind == null ? bytes : kind.shape().toGuest(call.table(), bytes));
        }
        int count = 0;
        long length = layout.size();
        while (count < message.rights().size()
                && length + Integer.BYTES <= room()
                && call.files().hasFree(call)) {
            int descriptor = call.files().free(call, 0);
            call.writeInt(start + used + length, descriptor);
            call.files().install(descriptor, message.rights().get(count++), closeOnExec);
            length += Integer.BYTES;
        }
        cut |= count < message.rights().size();
        if (count > 0) {
            putHeader(call.table().constant("SOL_SOCKET"), call.table().constant("SCM_RIGHTS"), length);
        }
    }

    /** How many bytes {@link #write} has filled. */
    long used() {
        return used;
    }

    /** Whether {@link #write} had to leave something out. */
    boolean isCut() {
        return cut;
    }

    private void readRights(long address, long length, List<OpenFile> rights) {
        Arguments.require(rights.size() + length / Integer.BYTES <= MAX_RIGHTS);
        for (long next = 0; next + Integer.BYTES <= length; next += Integer.BYTES) {
            rights.add(call.files().getAny(call.readInt(address + next)));
        }
    }

    private Control toHost(GuestSocket socket, Numbering.Item kind, int type, byte[] bytes) {
        boolean common = kind.level() == OutsideSockets.SOL_SOCKET;
        // The stamps that are asked for are an int, where those that are told are times.
        Shape shape = kind.name().startsWith("SO_TIMESTAMPING") ? new Shape("4") : kind.shape();
        byte[] value = shape.toHost(call.table(), bytes);
        if (common && socket.family() == Endpoint.UNIX) {
            Arguments.require(kind.is(Control.CREDENTIALS) && value.length == CREDENTIALS_SIZE);
            checkCredentials(HostForm.read(value, CREDENTIALS_SIZE));
        }
        return new Control(kind.level(), common ? kind.number() : type, ByteStrings.of(value));
    }

    private void checkCredentials(ByteBuffer claimed) {
        int pid = claimed.getInt();
        int uid = claimed.getInt();
        int gid = claimed.getInt();
        Arguments.require(uid != -1 && gid != -1);
        Identity user = identity();
        if (user.uid() != 0 && (pid != call.pid() || uid != user.uid() || gid != user.gid())) {
            throw Errno.EPERM.exception();
        }
    }

    private Identity identity() {
        return call.files().shared().system().identity();
    }

    private void put(int level, int type, byte[] content) {
        long length = Math.min(layout.size() + (long) content.length, room());
        cut |= length < layout.size() + content.length;
        if (length >= layout.size()) {
            call.writeBytes(start + used + layout.size(), Arrays.copyOf(content, (int) length - layout.size()));
            putHeader(level, type, length);
        }
    }

    private void putHeader(int level, int type, long length) {
        layout.create()
                .set("cmsg_len", length)
                .set("cmsg_level", level)
                .set("cmsg_type", type)
                .write(call.memory(), start + used);
        used += Math.min(aligned(length), room());
    }

    private long room() {
        return start == 0 ? 0 : size - used;
    }

    private long aligned(long length) {
        int word = call.table().wordSize();
        return (length + word - 1) & -word;
    }
}
