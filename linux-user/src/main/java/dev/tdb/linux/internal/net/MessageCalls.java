package dev.tdb.linux.internal.net;

import dev.tdb.host.internal.Endpoint;
import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.ErrnoException;
import dev.tdb.linux.internal.abi.Layout;
import dev.tdb.linux.internal.abi.Signal;
import dev.tdb.linux.internal.abi.Struct;
import dev.tdb.linux.internal.call.Call;
import dev.tdb.linux.internal.file.OpenFile;
import dev.tdb.linux.internal.io.Arguments;
import dev.tdb.linux.internal.io.Buffers;
import dev.tdb.linux.internal.io.Transfers;
import dev.tdb.sdt.internal.memory.GuestMemory;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Sending and receiving, with addresses, flags and passed descriptors. */
final class MessageCalls {
    private static final int MSG_OOB = 1;
    private static final int MSG_PEEK = 2;
    private static final int MSG_CTRUNC = 8;
    private static final int MSG_TRUNC = 0x20;
    private static final int MSG_DONTWAIT = 0x40;
    private static final int MSG_WAITALL = 0x100;
    private static final int MSG_NOSIGNAL = 0x4000;
    private static final int MSG_WAITFORONE = 0x10000;
    private static final int MSG_CMSG_CLOEXEC = 0x40000000;
    private static final int MAX_BATCH = 1024;
    private static final int MAX_RIGHTS = 253;
    private static final int PIECE = 1 << 18;

    private final Call call;
    private final GuestSocket socket;
    private final boolean stream;
    private final int word;
    private Message received = Message.of(new byte[0]);

    MessageCalls(Call call, GuestSocket socket) {
        this.call = call;
        this.socket = socket;
        this.stream = socket.type() == GuestSocket.Type.STREAM;
        this.word = call.table().wordSize();
    }

    long serve() {
        return switch (call.name()) {
            case "send" -> send(buffer(), null, List.of(), call.intArg(3));
            case "sendto" -> send(buffer(), target(call.arg(4), call.intArg(5)), List.of(), call.intArg(3));
            case "sendmsg" -> sendMessage(call.arg(1), call.intArg(2));
            case "recvmsg" -> receiveMessage(call.arg(1), call.intArg(2));
            case "recv", "recvfrom" -> {
                long result = receive(buffer(), call.intArg(3));
                received.rights().forEach(OpenFile::release);
                if (result >= 0 && call.name().equals("recvfrom")) {
                    Addresses.write(call, received.address(), call.arg(4), call.arg(5));
                }
                yield result;
            }
            default -> batch(call.name().equals("sendmmsg"));
        };
    }

    private Buffers buffer() {
        return Buffers.of(call, call.arg(1), call.longArg(2));
    }

    private @Nullable Endpoint target(long address, int length) {
        return address == 0 || length == 0 || stream ? null : SocketCalls.address(call, socket, address, length);
    }

    /** Only the first message of a batch may wait. */
    private long batch(boolean sending) {
        int header = call.table().layout("msghdr").size();
        long count = Math.min(Integer.toUnsignedLong(call.intArg(2)), MAX_BATCH);
        int flags = call.intArg(3) & ~MSG_WAITFORONE;
        for (int i = 0; i < count; i++) {
            long address = call.arg(1) + (long) i * (header + word);
            try {
                long result = sending ? sendMessage(address, flags) : receiveMessage(address, flags);
                if (result == Call.WAITING) {
                    return result;
                }
                call.writeInt(address + header, (int) result);
            } catch (ErrnoException e) {
                if (i == 0) {
                    throw e;
                }
                return i;
            }
            call.setProgress(0);
            flags |= MSG_DONTWAIT;
        }
        return count;
    }

    private long sendMessage(long address, int flags) {
        Struct header = call.table().layout("msghdr").read(call.memory(), address);
        Endpoint target = target(header.get("msg_name"), (int) header.get("msg_namelen"));
        return send(
                buffers(header), target, readRights(header.get("msg_control"), header.get("msg_controllen")), flags);
    }

    private long send(Buffers buffers, @Nullable Endpoint target, List<OpenFile> rights, int flags) {
        if ((flags & MSG_OOB) != 0 || (!stream && buffers.length() > PIECE)) {
            throw ((flags & MSG_OOB) != 0 ? Errno.EOPNOTSUPP : Errno.EMSGSIZE).exception();
        }
        int done = (int) call.progress();
        try {
            do {
                int wanted = Math.min(buffers.length() - done, PIECE);
                byte[] data = buffers.take(done, stream ? buffers.usable(done, wanted, GuestMemory.READ) : wanted);
                done += socket.send(call, new Message(data, target, done == 0 ? rights : List.of()));
            } while (stream && done < buffers.length());
            return done;
        } catch (ErrnoException e) {
            if (e.errno() == Errno.EPIPE && stream && done == 0 && (flags & MSG_NOSIGNAL) == 0) {
                call.raise(Signal.SIGPIPE);
            }
            return Transfers.stalled(call, socket, e, done, true, (flags & MSG_DONTWAIT) != 0);
        }
    }

    private long receiveMessage(long address, int flags) {
        Layout layout = call.table().layout("msghdr");
        Struct header = layout.read(call.memory(), address);
        Buffers buffers = buffers(header);
        long result = receive(buffers, flags);
        if (result == Call.WAITING) {
            return result;
        }
        int passed;
        try {
            passed = writeRights(header, (flags & MSG_CMSG_CLOEXEC) != 0);
        } finally {
            received.rights().forEach(OpenFile::release);
        }
        int told = (received.data().length > buffers.length() ? MSG_TRUNC : 0)
                | (passed < received.rights().size() ? MSG_CTRUNC : 0)
                | (flags & MSG_CMSG_CLOEXEC);
        header.set("msg_flags", told).write(call.memory(), address);
        Addresses.write(
                call,
                received.address(),
                header.get("msg_name"),
                address + layout.field("msg_namelen").offset());
        return result;
    }

    private long receive(Buffers buffers, int flags) {
        Arguments.require((flags & MSG_OOB) == 0);
        boolean peek = (flags & MSG_PEEK) != 0;
        boolean fills = stream && !peek && (flags & MSG_WAITALL) != 0;
        int done = (int) call.progress();
        try {
            do {
                int wanted = buffers.usable(done, Math.min(buffers.length() - done, PIECE), GuestMemory.WRITE);
                received = socket.receive(call, wanted, peek);
                int count = Math.min(wanted, received.data().length);
                buffers.put(done, received.data(), count);
                done += count;
            } while (fills
                    && done < buffers.length()
                    && received.data().length > 0
                    && received.rights().isEmpty());
            return !stream && (flags & MSG_TRUNC) != 0 ? received.data().length : done;
        } catch (ErrnoException e) {
            return Transfers.stalled(call, socket, e, done, false, (flags & MSG_DONTWAIT) != 0);
        }
    }

    private Buffers buffers(Struct header) {
        return Buffers.vector(call, header.get("msg_iov"), header.get("msg_iovlen"));
    }

    private List<OpenFile> readRights(long control, long length) {
        Layout layout = call.table().layout("cmsghdr");
        List<OpenFile> rights = new ArrayList<>();
        for (long at = 0; at + layout.size() <= length; ) {
            Struct part = layout.read(call.memory(), control + at);
            long size = part.get("cmsg_len");
            Arguments.require(size >= layout.size() && size <= length - at);
            if (part.get("cmsg_level") == call.table().constant("SOL_SOCKET")
                    && part.get("cmsg_type") == call.table().constant("SCM_RIGHTS")) {
                for (long next = layout.size(); next + Integer.BYTES <= size; next += Integer.BYTES) {
                    Arguments.require(rights.size() < MAX_RIGHTS);
                    rights.add(call.files().getAny(call.readInt(control + at + next)));
                }
            }
            at += aligned(size);
        }
        return rights;
    }

    /** Installs as many of the passed files as the control buffer and the descriptor limit have room for. */
    private int writeRights(Struct header, boolean closeOnExec) {
        Layout layout = call.table().layout("cmsghdr");
        long control = header.get("msg_control");
        long room = control == 0 ? 0 : header.get("msg_controllen");
        long size = layout.size();
        int count = 0;
        while (count < received.rights().size()
                && size + Integer.BYTES <= room
                && call.files().hasFree(call)) {
            int descriptor = call.files().free(call, 0);
            call.writeInt(control + size, descriptor);
            call.files().install(descriptor, received.rights().get(count++), closeOnExec);
            size += Integer.BYTES;
        }
        if (count > 0) {
            layout.create()
                    .set("cmsg_len", size)
                    .set("cmsg_level", call.table().constant("SOL_SOCKET"))
                    .set("cmsg_type", call.table().constant("SCM_RIGHTS"))
                    .write(call.memory(), control);
        }
        header.set("msg_controllen", count == 0 ? 0 : Math.min(aligned(size), room));
        return count;
    }

    private long aligned(long size) {
        return (size + word - 1) & -word;
    }
}
