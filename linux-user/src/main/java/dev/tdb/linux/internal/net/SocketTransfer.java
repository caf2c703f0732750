package dev.tdb.linux.internal.net;

import dev.tdb.host.internal.Endpoint;
import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.ErrnoException;
import dev.tdb.host.internal.OpenFlags;
import dev.tdb.host.internal.Parcel;
import dev.tdb.host.internal.Readiness;
import dev.tdb.linux.internal.abi.Signal;
import dev.tdb.linux.internal.call.Call;
import dev.tdb.linux.internal.call.Restart;
import dev.tdb.linux.internal.io.Arguments;
import dev.tdb.linux.internal.io.Buffers;
import dev.tdb.linux.internal.io.Transfers;
import dev.tdb.sdt.internal.memory.GuestMemory;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Moves one message between guest memory and a socket, waiting as the flags of both say. */
final class SocketTransfer {
    private static final int PIECE = 1 << 18;
    private static final int LARGEST_RECORD = 1 << 22;

    /** How long to wait for something that the host does not ring for: short to a person, and long to a journal. */
    private static final long PAUSE = 5_000_000;

    /** The flags that mean something to a socket. The rest are about the call. */
    private static final int SENDING =
            Parcel.OOB | Parcel.DONTROUTE | Parcel.EOR | Parcel.CONFIRM | Parcel.MORE | Parcel.FASTOPEN;

    private static final int RECEIVING = Parcel.OOB | Parcel.PEEK | Parcel.ERRQUEUE;
    private static final int ENDED = Readiness.PEER_SHUT | Readiness.HANG_UP | Readiness.ERROR;

    private final Call call;
    private final GuestSocket socket;
    private final boolean stream;
    private final boolean plain;
    private final int piece;
    private Message received = Message.of(new byte[0]);

    SocketTransfer(Call call, GuestSocket socket) {
        this.call = call;
        this.socket = socket;
        this.stream = socket.isStream();
        this.plain = socket.isPlain();
        this.piece = stream || plain ? PIECE : LARGEST_RECORD;
    }

    /** What the last {@link #receive} got. Its rights are the caller's to release. */
    Message received() {
        return received;
    }

    /** {@code extras} has the ancillary data and the rights, which go with the first byte. */
    long send(Buffers buffers, Message extras, @Nullable Endpoint target, int flags) {
        if (plain && (flags & Parcel.OOB) != 0) {
            throw Errno.EOPNOTSUPP.exception();
        }
        if (!stream && buffers.length() > piece) {
            throw Errno.EMSGSIZE.exception();
        }
        int done = (int) call.progress();
        int own = plain ? 0 : flags & SENDING & ~(call.isRetry() ? Parcel.FASTOPEN : 0);
        try {
            do {
                int wanted = Math.min(buffers.length() - done, piece);
                byte[] data = buffers.take(done, stream ? buffers.usable(done, wanted, GuestMemory.READ) : wanted);
                int now = done + data.length < buffers.length() ? own & ~(Parcel.OOB | Parcel.EOR) : own;
                List<Parcel.Control> controls = done == 0 ? extras.parcel().controls() : List.of();
                Parcel parcel = new Parcel(data, data.length, now, target, controls);
                done += socket.send(call, new Message(parcel, done == 0 ? extras.rights() : List.of()));
                own &= ~Parcel.FASTOPEN;
            } while (stream && done < buffers.length());
            return done;
        } catch (ErrnoException e) {
            if (e.errno() == Errno.EPIPE && stream && done == 0 && (flags & Parcel.NOSIGNAL) == 0) {
                call.raise(Signal.SIGPIPE);
            }
            if (e.errno() == Errno.EAGAIN && mayWait(flags) && socket.mustRetry(target != null && !stream)) {
                return pauseBeforeSending();
            }
            boolean connects = e.errno() == Errno.EINPROGRESS && mayWait(flags);
            return Transfers.stalled(
                    call, socket, connects ? Errno.EAGAIN.exception() : e, done, true, !mayWait(flags));
        }
    }

    long receive(Buffers buffers, int flags) {
        Arguments.require(!plain || (flags & Parcel.OOB) == 0);
        int own = flags & (plain ? Parcel.PEEK : RECEIVING);
        boolean internet = socket.family() == Endpoint.INET || socket.family() == Endpoint.INET6;
        boolean aside =
                (own & Parcel.OOB) != 0 ? stream : (own & Parcel.ERRQUEUE) != 0 && socket.family() != Endpoint.UNIX;
        boolean hasty = aside || !mayWait(flags);
        boolean fills = stream && own == 0 && (flags & Parcel.WAITALL) != 0;
        boolean discards = stream && internet && !plain && (flags & Parcel.TRUNC) != 0;
        own |= hasty ? Parcel.DONTWAIT : 0;
        int done = (int) call.progress();
        received = Message.of(new byte[0]);
        socket.throwDeferred();
        if (stream && !plain && !hasty && !fills) {
            boolean all = internet && (flags & Parcel.WAITALL) != 0;
            long least = Math.min(buffers.length(), all ? PIECE : socket.remembered("SO_RCVLOWAT", 1));
            if (least > 1 && lacks(least)) {
                return pause(false, socket.available() == 0 ? Call.FOREVER : PAUSE);
            }
        }
        try {
            do {
                int wanted = Math.min(buffers.length() - done, piece);
                done += discards ? take(wanted, own).length : fill(buffers, done, wanted, own);
            } while (fills
                    && done < buffers.length()
                    && received.data().length > 0
                    && received.rights().isEmpty());
            return !stream && !aside && (flags & Parcel.TRUNC) != 0
                    ? received.parcel().length()
                    : done;
        } catch (ErrnoException e) {
            return Transfers.stalled(call, socket, e, done, false, hasty);
        }
    }

    /** Waits for a while, or until the socket's timeout; then the call is served again. EAGAIN if that has passed. */
    private long pause(boolean writing, long nanos) {
        long patience = socket.patience(writing);
        long deadline = patience == Call.FOREVER ? Call.FOREVER : call.deadlineAfter(patience);
        long now = call.now();
        if (now >= deadline) {
            throw Errno.EAGAIN.exception();
        }
        return call.awaitIo(
                nanos == Call.FOREVER ? deadline : Math.min(deadline, now + nanos),
                patience == Call.FOREVER ? Restart.IF_ASKED : Restart.NEVER);
    }

    /** Waits a little for room in a queue of the host's. */
    long pauseBeforeSending() {
        return pause(true, PAUSE);
    }

    private boolean mayWait(int flags) {
        return (flags & Parcel.DONTWAIT) == 0 && !socket.has(OpenFlags.NON_BLOCKING);
    }

    /** Whether fewer bytes have come, and more may yet in time. */
    private boolean lacks(long count) {
        long patience = socket.patience(false);
        int events = socket.ready(call, Readiness.IN | Readiness.PEER_SHUT);
        return (events & ENDED) == 0
                && socket.available() < count
                && !(call.interrupted() && socket.available() > 0)
                && (patience == Call.FOREVER || call.now() < call.deadlineAfter(patience));
    }

    private byte[] take(int length, int flags) {
        received = socket.receive(call, length, flags);
        return received.data();
    }

    /** As in Linux, a bad buffer is noticed only when there is something to put in it, and costs a datagram. */
    private int fill(Buffers buffers, int from, int wanted, int flags) {
        int usable;
        try {
            usable = buffers.usable(from, wanted, GuestMemory.WRITE);
        } catch (ErrnoException bad) {
            if (plain) {
                throw bad;
            }
            usable = 0;
        }
        boolean mayFault = usable < wanted && !plain && (usable == 0 || !stream);
        byte[] data = mayFault && stream ? take(1, flags | Parcel.PEEK) : take(mayFault ? wanted : usable, flags);
        if (mayFault && data.length > usable) {
            received.releaseRights();
            received = Message.of(new byte[0]);
            throw Errno.EFAULT.exception();
        }
        int count = Math.min(usable, data.length);
        buffers.put(from, data, count);
        return count;
    }
}
