package dev.tdb.linux.internal.event;

import dev.tdb.linux.internal.abi.Struct;
import dev.tdb.linux.internal.call.Call;
import dev.tdb.linux.internal.call.Checks;
import dev.tdb.linux.internal.call.Restart;
import dev.tdb.linux.internal.io.Arguments;
import dev.tdb.sdt.internal.memory.GuestMemory;

/** The timeouts and signal masks of the calls that wait for events. Times are in nanoseconds. */
final class Waits {
    static final long NANOS = 1_000_000_000;
    private static final long MICROS = 1_000_000;
    private static final long NANOS_PER_MILLI = 1_000_000;

    private Waits() {}

    /** Reads a {@code timespec} whose fields have this size, as nanoseconds short of forever. */
    static long readTime(Call call, long address, int size) {
        long seconds = call.memory().load(address, size);
        long nanos = call.memory().load(address + size, size);
        seconds = size == Integer.BYTES ? (int) seconds : seconds;
        nanos = call.table().wordSize() == Integer.BYTES ? (int) nanos : nanos;
        Arguments.require(seconds >= 0 && nanos >= 0 && nanos < NANOS);
        return Math.min(seconds, Long.MAX_VALUE / NANOS - 1) * NANOS + nanos;
    }

    /** Reads the timeout of {@code select}, whose microseconds may come to more than a second. */
    static long readLooseTimeval(Call call, long address) {
        Struct time = call.table().layout("timeval").read(call.memory(), address);
        long micros = time.getSigned("tv_usec");
        if (micros < MICROS || !Checks.apply(call)) {
            return call.readTimeval(address);
        }
        long seconds = Math.min(time.getSigned("tv_sec"), Integer.MAX_VALUE) + micros / MICROS;
        Arguments.require(seconds >= 0);
        return Math.min(seconds, Integer.MAX_VALUE) * NANOS + micros % MICROS * (NANOS / MICROS);
    }

    static void writeTime(Call call, long address, int size, long nanos) {
        call.memory().store(address, size, nanos / NANOS);
        call.memory().store(address + size, size, nanos % NANOS);
    }

    static long fromMillis(int millis) {
        return millis < 0 ? Call.FOREVER : millis * NANOS_PER_MILLI;
    }

    static long timeout(Call call, long address) {
        return address == 0 ? Call.FOREVER : call.readTimespec(address);
    }

    static void maskSignals(Call call, long address, long size) {
        if (address != 0) {
            Arguments.require(size == Long.BYTES);
            call.maskSignalsDuringCall(call.readSignalSet(address));
        }
    }

    static boolean isOver(Call call, long timeout) {
        return timeout == 0 || (timeout != Call.FOREVER && call.isRetry() && call.now() >= call.deadlineAfter(timeout));
    }

    /** As in Linux, a timeout in read-only memory is left as it is. */
    static void tellTimeLeft(Call call, long timeout, long address, boolean inMicros) {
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

    static long await(Call call, long timeout, long soonest) {
        long deadline = timeout == Call.FOREVER ? Call.FOREVER : call.deadlineAfter(timeout);
        return call.awaitIo(Math.min(deadline, soonest), Restart.NEVER);
    }
}
