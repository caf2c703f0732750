package dev.tdb.linux.internal.event;

import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.Readiness;
import dev.tdb.linux.internal.abi.AbiTable;
import dev.tdb.linux.internal.abi.Signal;
import dev.tdb.linux.internal.abi.SignalInfo;
import dev.tdb.linux.internal.file.Caller;
import dev.tdb.linux.internal.file.SharedFiles;
import dev.tdb.linux.internal.io.Arguments;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** A {@code signalfd}: it gives the pending signals of whichever thread reads it. */
final class SignalFile extends EventFile {
    /** {@code struct signalfd_siginfo} is the same on every ABI but for the byte order. */
    private static final int RECORD = 128;

    private static final int ERROR = 4;
    private static final int CODE = 8;
    private static final int PID = 12;
    private static final int UID = 16;
    private static final int DESCRIPTOR = 20;
    private static final int TIMER = 24;
    private static final int BAND = 28;
    private static final int OVERRUN = 32;
    private static final int STATUS = 40;
    private static final int INTEGER = 44;
    private static final int POINTER = 48;
    private static final int USER_TIME = 56;
    private static final int ADDRESS = 72;

    private long mask;
    private long reads;

    SignalFile(SharedFiles shared, int flags, long mask) {
        super(shared, flags, "signalfd");
        this.mask = mask;
    }

    void setMask(long newMask) {
        mask = newMask;
    }

    @Override
    public byte[] read(Caller call, int length) {
        Arguments.require(length >= RECORD);
        ByteArrayOutputStream records = new ByteArrayOutputStream();
        while (records.size() + RECORD <= length) {
            SignalInfo info = call.takeSignal(wanted(call));
            if (info == null) {
                break;
            }
            records.writeBytes(encode(call.table(), info));
        }
        if (records.size() == 0) {
            throw Errno.EAGAIN.exception();
        }
        reads++;
        return records.toByteArray();
    }

    @Override
    public int ready(Caller call, int wanted) {
        return (call.pendingSignals() & wanted(call)) != 0 ? Readiness.IN : 0;
    }

    @Override
    public long edges() {
        return reads;
    }

    @Override
    public String details() {
        return String.format("sigmask:\t%016x\n", mask);
    }

    private long wanted(Caller call) {
        AbiTable table = call.table();
        return mask & ~(1L << (table.number(Signal.SIGKILL) - 1)) & ~(1L << (table.number(Signal.SIGSTOP) - 1));
    }

    private static byte[] encode(AbiTable table, SignalInfo info) {
        ByteBuffer out = ByteBuffer.allocate(RECORD).order(table.byteOrder());
        out.putInt(0, table.number(info.signal())).putInt(ERROR, info.error()).putInt(CODE, info.code());
        if (info.source() == SignalInfo.Source.POLL) {
            return out.putInt(DESCRIPTOR, info.first())
                    .putInt(BAND, (int) info.value())
                    .array();
        }
        boolean timer = info.source() == SignalInfo.Source.TIMER;
        if (info.source() == SignalInfo.Source.FAULT) {
            return out.putLong(ADDRESS, info.value()).array();
        }
        out.putInt(timer ? TIMER : PID, info.first()).putInt(timer ? OVERRUN : UID, info.second());
        if (info.source() == SignalInfo.Source.CHILD) {
            return out.putInt(STATUS, (int) info.value())
                    .putLong(USER_TIME, info.userTime())
                    .array();
        }
        // The int of a sigval is its first bytes.
        boolean high = table.wordSize() == Long.BYTES && table.byteOrder().equals(ByteOrder.BIG_ENDIAN);
        return out.putInt(INTEGER, (int) (info.value() >> (high ? Integer.SIZE : 0)))
                .putLong(POINTER, info.value())
                .array();
    }
}
