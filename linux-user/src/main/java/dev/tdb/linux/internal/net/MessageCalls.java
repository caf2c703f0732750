package dev.tdb.linux.internal.net;

import dev.tdb.host.internal.Endpoint;
import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.ErrnoException;
import dev.tdb.host.internal.Parcel;
import dev.tdb.linux.internal.abi.Layout;
import dev.tdb.linux.internal.abi.Struct;
import dev.tdb.linux.internal.call.Call;
import dev.tdb.linux.internal.io.Arguments;
import dev.tdb.linux.internal.io.Buffers;
import dev.tdb.linux.internal.quirk.Quirk;
import org.jspecify.annotations.Nullable;

/** The calls that send and receive: their addresses, headers and batches. */
final class MessageCalls {
    private static final int MAX_BATCH = 1024;
    private static final int MAX_VECTORS = 1024;

    private final Call call;
    private final GuestSocket socket;
    private final SocketTransfer transfer;
    private final Layout layout;
    private final boolean lax;

    MessageCalls(Call call, GuestSocket socket) {
        this.call = call;
        this.socket = socket;
        this.transfer = new SocketTransfer(call, socket);
        this.layout = call.table().layout("msghdr");
        this.lax = call.has(Quirk.LAX_SOCKET_ARGUMENTS);
    }

    long serve() {
        return switch (call.name()) {
            case "send" -> transfer.send(buffer(), Message.of(new byte[0]), null, call.intArg(3));
            case "sendto" -> {
                Buffers buffer = buffer();
                yield transfer.send(
                        buffer, Message.of(new byte[0]), target(call.arg(4), call.intArg(5)), call.intArg(3));
            }
            case "sendmsg" -> sendMessage(call.arg(1), call.intArg(2));
            case "recvmsg" -> receiveMessage(call.arg(1), call.intArg(2));
            case "recv", "recvfrom" -> {
                long result = transfer.receive(buffer(), call.intArg(3));
                transfer.received().releaseRights();
                if (result >= 0 && call.name().equals("recvfrom") && call.arg(4) != 0) {
                    Addresses.write(call, transfer.received().parcel().address(), call.arg(4), call.arg(5));
                }
                yield result;
            }
            default -> batch(call.name().equals("sendmmsg"));
        };
    }

    private Buffers buffer() {
        long length = call.longArg(2);
        return Buffers.of(call, call.arg(1), length < 0 && !lax ? Integer.MAX_VALUE : length);
    }

    private @Nullable Endpoint target(long address, int length) {
        if (address == 0 || (lax && (length == 0 || socket.isStream()))) {
            return null;
        }
        Endpoint target = SocketCalls.address(call, socket, address, length);
        boolean none = lax ? target.family() == Endpoint.UNSPECIFIED : length == 0 && socket.family() == Endpoint.UNIX;
        return none ? null : target;
    }

    /** The call's progress holds the index of a message above that of its transfer. */
    private long batch(boolean sending) {
        int stride = layout.size() + call.table().wordSize();
        long count = Integer.toUnsignedLong(call.intArg(2));
        count = sending || lax ? Math.min(count, MAX_BATCH) : count;
        boolean timed = !sending && !lax && call.arg(4) != 0;
        long deadline = timed ? batchDeadline() : Call.FOREVER;
        int done = (int) (call.progress() >>> Integer.SIZE);
        call.setProgress(call.progress() & Integer.MAX_VALUE);
        boolean waitsOnce = lax || (!sending && (call.intArg(3) & Parcel.WAITFORONE) != 0);
        while (done < count) {
            long address = call.arg(1) + (long) done * stride;
            int flags = (call.intArg(3) & ~Parcel.WAITFORONE)
                    | (done > 0 && (waitsOnce || call.interrupted()) ? Parcel.DONTWAIT : 0);
            try {
                long result = sending ? sendMessage(address, flags) : receiveMessage(address, flags);
                if (result == Call.WAITING) {
                    call.setProgress(call.progress() | (long) done << Integer.SIZE);
                    return result;
                }
                call.writeInt(address + layout.size(), (int) result);
            } catch (ErrnoException e) {
                if (done == 0) {
                    throw e;
                }
                if (!sending && !lax && e.errno() != Errno.EAGAIN) {
                    socket.defer(e.errno());
                }
                break;
            }
            call.setProgress(0);
            done++;
            if (timed && writeTimeLeft(deadline) == 0) {
                break;
            }
        }
        return done;
    }

    /** The time that is left is stored after each message, so an attempt may count from what it finds. */
    private long batchDeadline() {
        long left = call.readTimespec(call.arg(4));
        if (socket.patience(false) == Call.FOREVER) {
            return call.deadlineAfter(left);
        }
        long now = call.now();
        return now + Math.min(left, Call.FOREVER - now);
    }

    private long writeTimeLeft(long deadline) {
        long left = Math.max(0, deadline - call.now());
        call.writeTimespec(call.arg(4), left);
        return left;
    }

    private long sendMessage(long address, int flags) {
        Struct header = readHeader(address);
        int length = (int) header.get("msg_namelen");
        Endpoint target =
                length == 0 ? null : target(header.get("msg_name"), lax ? length : Math.min(length, Endpoint.STORAGE));
        Buffers buffers = buffers(header);
        return transfer.send(buffers, new Ancillary(call, header).read(socket), target, flags);
    }

    private long receiveMessage(long address, int flags) {
        Struct header = readHeader(address);
        Buffers buffers = buffers(header);
        long result = transfer.receive(buffers, flags);
        if (result == Call.WAITING) {
            return result;
        }
        Message received = transfer.received();
        Ancillary ancillary = new Ancillary(call, header);
        try {
            ancillary.write(received, (flags & Parcel.CMSG_CLOEXEC) != 0);
        } finally {
            received.releaseRights();
        }
        int told = received.parcel().flags()
                | (received.parcel().length() > buffers.length() ? Parcel.TRUNC : 0)
                | (ancillary.isCut() ? Parcel.CTRUNC : 0)
                | (flags & Parcel.CMSG_CLOEXEC);
        header.set("msg_flags", told).set("msg_controllen", ancillary.used()).write(call.memory(), address);
        if (header.get("msg_name") != 0) {
            long lengthAddress = address + layout.field("msg_namelen").offset();
            Addresses.write(call, received.parcel().address(), header.get("msg_name"), lengthAddress);
        }
        return result;
    }

    private Struct readHeader(long address) {
        Struct header = layout.read(call.memory(), address);
        Arguments.require(lax || header.get("msg_name") == 0 || header.getSigned("msg_namelen") >= 0);
        return header;
    }

    private Buffers buffers(Struct header) {
        if (!lax && Long.compareUnsigned(header.get("msg_iovlen"), MAX_VECTORS) > 0) {
            throw Errno.EMSGSIZE.exception();
        }
        return Buffers.vector(call, header.get("msg_iov"), header.get("msg_iovlen"));
    }
}
