package dev.tdb.linux.internal.event;

import dev.tdb.host.internal.OpenFlags;
import dev.tdb.host.internal.Readiness;
import dev.tdb.linux.internal.abi.AbiTable;
import dev.tdb.linux.internal.call.Call;
import dev.tdb.linux.internal.file.OpenFile;
import dev.tdb.linux.internal.file.ProcessFiles;
import dev.tdb.linux.internal.io.Arguments;
import dev.tdb.linux.internal.quirk.Quirk;
import java.nio.ByteBuffer;
import java.util.BitSet;

/** {@code poll} and {@code select}: each looks at all its files, and again whenever it is woken. */
final class PollCalls {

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
        long timeout = plain ? Waits.fromMillis(call.intArg(2)) : Waits.timeout(call, call.arg(2));
        if (!plain) {
            Waits.maskSignals(call, call.arg(3), call.arg(4));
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
        boolean waits = ready == 0 && !Waits.isOver(call, timeout);
        if (!plain && (!waits || call.interrupted())) {
            Waits.tellTimeLeft(call, timeout, call.arg(2), false);
        }
        if (waits) {
            return Waits.await(call, timeout, soonest);
        }
        for (int at = RETURNED_EVENTS; at < entries.capacity(); at += POLLFD_SIZE) {
            call.memory().store(call.arg(0) + at, Short.BYTES, entries.getShort(at));
        }
        return ready;
    }

    static long select(Call call) {
        boolean plain = !call.name().startsWith("pselect");
        long timeout = plain && call.arg(4) != 0
                ? Waits.readLooseTimeval(call, call.arg(4))
                : Waits.timeout(call, call.arg(4));
        int word = call.table().wordSize();
        if (!plain && call.arg(5) != 0) {
            Waits.maskSignals(call, call.readWord(call.arg(5)), call.readWord(call.arg(5) + word));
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
        boolean waits = ready == 0 && !Waits.isOver(call, timeout);
        if (!waits || call.interrupted()) {
            Waits.tellTimeLeft(call, timeout, call.arg(4), plain);
        }
        if (waits) {
            return Waits.await(call, timeout, soonest);
        }
        for (int kind = 0; kind < sets.length; kind++) {
            writeSet(call, call.arg(1 + kind), count, sets[kind]);
        }
        return ready;
    }

    /** Asks a file in the guest's own bits, of which only the lowest six are the same on every ABI. */
    private static int poll(Call call, OpenFile file, int wanted) {
        AbiTable table = call.table();
        int in = Readiness.IN | table.constant("POLLRDNORM");
        int out = Readiness.OUT | table.constant("POLLWRNORM");
        int peerShut = table.constant("POLLRDHUP");
        int rare = call.has(Quirk.PLAIN_SOCKETS)
                ? 0
                : (wanted & Readiness.PRIORITY) | ((wanted & peerShut) != 0 ? Readiness.PEER_SHUT : 0);
        int ready = file.ready(
                call, rare | ((wanted & in) != 0 ? Readiness.IN : 0) | ((wanted & out) != 0 ? Readiness.OUT : 0));
        int events = ((ready & Readiness.IN) != 0 ? in : 0)
                | ((ready & Readiness.OUT) != 0 ? out : 0)
                | ((ready & Readiness.PEER_SHUT) != 0 ? peerShut : 0)
                | (ready & rare & Readiness.PRIORITY);
        return (events & wanted) | (ready & ALWAYS);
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
