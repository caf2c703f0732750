package dev.tdb.linux.internal.family;

import dev.tdb.host.internal.Errno;
import dev.tdb.linux.internal.abi.Signal;
import dev.tdb.linux.internal.call.Checks;
import dev.tdb.linux.internal.kernel.KernelCall;
import org.jspecify.annotations.Nullable;

/**
 * A {@code sigevent}: how a process wants to be told of something.
 *
 * @param signal what to send, if anything
 * @param value the signal's value
 * @param tid the thread to send it to, or 0 for the process
 */
record SignalEvent(@Nullable Signal signal, long value, int tid) {
    private static final int SIGEV_SIGNAL = 0;
    private static final int SIGEV_NONE = 1;
    private static final int SIGEV_THREAD = 2;
    private static final int SIGEV_THREAD_ID = 4;

    /** Whether one asks for a thread, in which case its signal is a descriptor. */
    static boolean startsThread(KernelCall call, long address) {
        return call.readInt(address + call.table().wordSize() + Integer.BYTES) == SIGEV_THREAD;
    }

    /** Reads a word, and then the signal, the kind of notice and a thread as ints; or EINVAL. */
    static SignalEvent read(KernelCall call, long address) {
        long ints = address + call.table().wordSize();
        Signal signal = call.table().signal(call.readInt(ints));
        int notice = call.readInt(ints + Integer.BYTES);
        if (notice == SIGEV_NONE) {
            return new SignalEvent(null, 0, 0);
        }
        // Starting the thread is the C library's business, and for a timer the kernel just sends the signal.
        boolean isTimer = call.name().equals("timer_create") && Checks.apply(call);
        int tid = notice == SIGEV_THREAD_ID ? call.readInt(ints + 2 * Integer.BYTES) : 0;
        if (signal == null || (notice != SIGEV_SIGNAL && tid == 0 && !(notice == SIGEV_THREAD && isTimer))) {
            throw Errno.EINVAL.exception();
        }
        return new SignalEvent(signal, call.readWord(address), tid);
    }
}
