package dev.tdb.linux.internal.event;

import dev.tdb.linux.internal.abi.AbiTable;
import dev.tdb.linux.internal.abi.Errno;
import dev.tdb.linux.internal.abi.Layout;
import dev.tdb.linux.internal.abi.Struct;
import dev.tdb.linux.internal.call.Call;
import dev.tdb.linux.internal.call.Restart;
import dev.tdb.linux.internal.file.OpenFile;
import dev.tdb.linux.internal.file.ProcessFiles;
import dev.tdb.linux.internal.host.OpenFlags;
import dev.tdb.linux.internal.host.Readiness;
import dev.tdb.linux.internal.io.Arguments;
import dev.tdb.sdt.internal.memory.GuestMemory;
import java.nio.ByteBuffer;
import java.util.BitSet;
import java.util.List;

/** {@code poll}, {@code select} and epoll's wait: each looks at all its files, and again whenever it is woken. */
final class PollCalls {
    private static final long NANOS = 1_000_000_000;
    private static final long NANOS_PER_MILLI = 1_000_000;
    private static final int POLLFD_SIZE = 8;
    private static final int EVENTS = 4;
    private static final int RETURNED_EVENTS = 6;
    private static final int ALWAYS = Readiness.ERROR | Readiness.HANG_UP;
    /** What makes a file count in each set of {@code select}. */
    private static final int[] SELECTED = {Readiness.IN | ALWAYS, Readiness.OUT | Readiness.ERROR, Readiness.PRIORITY};

    private static final int[] ASKED = {Readiness.IN, Readiness.OUT, Readiness.PRIORITY};

    private PollCalls() {}

    static long poll(Call call) {
        boolean plain = call.name().equals("poll");
        long timeout = plain ? fromMillis(call.intArg(2)) : timeout(call, call.arg(2));
        if (!plain) {
            maskSignals(call, call.arg(3), call.arg(4));
        }
        long count = Integer.toUnsignedLong(call.intArg(1));
        Arguments.require(count <= ProcessFiles.limit(call));
        ByteBuffer entries = ByteBuffer.wrap(call.readBytes(call.arg(0), (int) count * POLLFD_SIZE))
                .order(call.table().byteOrder());
        int ready = 0;
        long soonest = Call.FOREVER;
        for (int at = 0; at < entries.capacity(); at += POLLFD_SIZE) {
            int descriptor = entries.getInt(at);
            int wanted = entries.getShort(at + EVENTS) & 0xffff;
            OpenFile file = call.files().find(descriptor);
            int events = descriptor < 0 ? 0 : Readiness.INVALID;
            if (file != null && !file.has(OpenFlags.PATH)) {
                events = poll(call, file, wanted);
                soonest = (wanted & Readiness.IN) != 0 ? Math.min(soonest, file.readyAt(call)) : soonest;
            }
            entries.putShort(at + RETURNED_EVENTS, (short) events);
            ready += events != 0 ? 1 : 0;
        }
        boolean waits = ready == 0 && !isOver(call, timeout);
        if (!plain && (!waits || call.interrupted())) {
            tellTimeLeft(call, timeout, call.arg(2), false);
        }
        if (waits) {
            return await(call, timeout, soonest);
        }
        for (int at = RETURNED_EVENTS; at < entries.capacity(); at += POLLFD_SIZE) {
            call.memory().store(call.arg(0) + at, Short.BYTES, entries.getShort(at));
        }
        return ready;
    }

    static long select(Call call) {
        boolean plain = !call.name().startsWith("pselect");
        long timeout = plain && call.arg(4) != 0 ? call.readTimeval(call.arg(4)) : timeout(call, call.arg(4));
        int word = call.table().wordSize();
        if (!plain && call.arg(5) != 0) {
            maskSignals(call, call.readWord(call.arg(5)), call.readWord(call.arg(5) + word));
        }
        Arguments.require(call.intArg(0) >= 0);
        int count = Math.min(call.intArg(0), ProcessFiles.limit(call));
        BitSet[] sets = {
            readSet(call, call.arg(1), count), readSet(call, call.arg(2), count), readSet(call, call.arg(3), count)
        };
        int ready = 0;
        long soonest = Call.FOREVER;
        for (int kind = 0; kind < sets.length; kind++) {
            for (int descriptor = sets[kind].nextSetBit(0);
                    descriptor >= 0;
                    descriptor = sets[kind].nextSetBit(descriptor + 1)) {
                OpenFile file = call.files().get(descriptor);
                sets[kind].set(descriptor, (file.ready(call, ASKED[kind]) & SELECTED[kind]) != 0);
                soonest = kind == 0 ? Math.min(soonest, file.readyAt(call)) : soonest;
            }
            ready += sets[kind].cardinality();
        }
        boolean waits = ready == 0 && !isOver(call, timeout);
        if (!waits || call.interrupted()) {
            tellTimeLeft(call, timeout, call.arg(4), plain);
        }
        if (waits) {
            return await(call, timeout, soonest);
        }
        for (int kind = 0; kind < sets.length; kind++) {
            writeSet(call, call.arg(1 + kind), count, sets[kind]);
        }
        return ready;
    }

    static long controlEpoll(Call call) {
        EpollFile set = epoll(call);
        OpenFile file = Arguments.file(call, 2);
        Layout layout = call.table().layout("epoll_event");
        Struct event = call.intArg(1) == EpollFile.DELETE ? layout.create() : layout.read(call.memory(), call.arg(3));
        set.control(call.intArg(1), call.intArg(2), file, (int) event.get("events"), event.get("data"));
        call.wakeIo();
        return 0;
    }

    static long awaitEpoll(Call call) {
        long timeout = !call.name().endsWith("2")
                ? fromMillis(call.intArg(3))
                : call.arg(3) == 0 ? Call.FOREVER : readTime(call, call.arg(3), Long.BYTES);
        if (!call.name().equals("epoll_wait")) {
            maskSignals(call, call.arg(4), call.arg(5));
        }
        EpollFile set = epoll(call);
        Arguments.require(call.intArg(2) > 0);
        Layout layout = call.table().layout("epoll_event");
        List<EpollFile.Event> events = set.collect(call, call.intArg(2));
        if (events.isEmpty() && !isOver(call, timeout)) {
            return await(call, timeout, set.readyAt(call));
        }
        long address = call.arg(1);
        for (EpollFile.Event event : events) {
            layout.create()
                    .set("events", event.events())
                    .set("data", event.data())
                    .write(call.memory(), address);
            address += layout.size();
        }
        return events.size();
    }

    /** Reads a {@code timespec} whose fields have this size, as nanoseconds short of forever. */
    static long readTime(Call call, long address, int size) {
        long seconds = call.memory().load(address, size);
        long nanos = call.memory().load(address + size, size);
        seconds = size == Integer.BYTES ? (int) seconds : seconds;
        nanos = call.table().wordSize() == Integer.BYTES ? (int) nanos : nanos;
        Arguments.require(seconds >= 0 && nanos >= 0 && nanos < NANOS);
        return Math.min(seconds, Long.MAX_VALUE / NANOS - 1) * NANOS + nanos;
    }

    static void writeTime(Call call, long address, int size, long nanos) {
        call.memory().store(address, size, nanos / NANOS);
        call.memory().store(address + size, size, nanos % NANOS);
    }

    /** Asks a file in the guest's own bits, of which only the lowest six are the same on every ABI. */
    private static int poll(Call call, OpenFile file, int wanted) {
        AbiTable table = call.table();
        int in = Readiness.IN | table.constant("POLLRDNORM");
        int out = Readiness.OUT | table.constant("POLLWRNORM");
        int ready =
                file.ready(call, ((wanted & in) != 0 ? Readiness.IN : 0) | ((wanted & out) != 0 ? Readiness.OUT : 0));
        int events = ((ready & Readiness.IN) != 0 ? in : 0)
                | ((ready & Readiness.OUT) != 0 ? out : 0)
                | ((ready & Readiness.PEER_SHUT) != 0 ? table.constant("POLLRDHUP") : 0);
        return (events & wanted) | (ready & ALWAYS);
    }

    private static EpollFile epoll(Call call) {
        if (Arguments.file(call, 0) instanceof EpollFile set) {
            return set;
        }
        throw Errno.EINVAL.exception();
    }

    private static long fromMillis(int millis) {
        return millis < 0 ? Call.FOREVER : millis * NANOS_PER_MILLI;
    }

    private static long timeout(Call call, long address) {
        return address == 0 ? Call.FOREVER : call.readTimespec(address);
    }

    private static void maskSignals(Call call, long address, long size) {
        if (address != 0) {
            Arguments.require(size == Long.BYTES);
            call.maskSignalsDuringCall(call.readSignalSet(address));
        }
    }

    private static boolean isOver(Call call, long timeout) {
        return timeout == 0 || (timeout != Call.FOREVER && call.isRetry() && call.now() >= call.deadlineAfter(timeout));
    }

    /** As in Linux, a timeout in read-only memory is left as it is. */
    private static void tellTimeLeft(Call call, long timeout, long address, boolean inMicros) {
        if (timeout == Call.FOREVER
                || !call.isRetry()
                || call.memory().accessible(address, 1, GuestMemory.WRITE) == 0) {
            return;
        }
        long left = Math.max(0, call.deadlineAfter(timeout) - call.now());
        if (inMicros) {
            call.writeTimeval(address, left);
        } else {
            call.writeTimespec(address, left);
        }
    }

    private static long await(Call call, long timeout, long soonest) {
        long deadline = timeout == Call.FOREVER ? Call.FOREVER : call.deadlineAfter(timeout);
        return call.awaitIo(Math.min(deadline, soonest), Restart.NEVER);
    }

    /** An {@code fd_set} is an array of longs, so its bytes lie in the ABI's order. */
    private static BitSet readSet(Call call, long address, int count) {
        BitSet set = new BitSet();
        int bits = call.table().wordSize() * Byte.SIZE;
        for (int first = 0; first < count && address != 0; first += bits) {
            for (long left = call.readWord(address + first / Byte.SIZE); left != 0; left &= left - 1) {
                set.set(first + Long.numberOfTrailingZeros(left));
            }
        }
        return set.get(0, count);
    }

    private static void writeSet(Call call, long address, int count, BitSet set) {
        int bits = call.table().wordSize() * Byte.SIZE;
        for (int first = 0; first < count && address != 0; first += bits) {
            long[] word = set.get(first, first + bits).toLongArray();
            call.writeWord(address + first / Byte.SIZE, word.length == 0 ? 0 : word[0]);
        }
    }
}
