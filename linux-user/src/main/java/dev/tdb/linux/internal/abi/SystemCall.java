package dev.tdb.linux.internal.abi;

import dev.tdb.host.internal.ErrnoException;

/**
 * A system call being served, with the pc at its trap. Serving returns the result, or throws {@link ErrnoException}; a
 * memory fault that escapes is EFAULT.
 */
public interface SystemCall extends Guest {
    /** The result of a call that is not the server's own. */
    long UNKNOWN = Long.MIN_VALUE + 0x7db0;
    /** The result of a call that has set every register and the pc itself, as {@code sigreturn} does. */
    long NO_RESULT = UNKNOWN + 1;

    /** The name in the ABI's table, such as {@code openat}. */
    String name();

    /** An address or an unsigned long. */
    long arg(int index);

    /** A signed long. */
    long longArg(int index);

    int intArg(int index);

    /** A 64-bit value, which on a 32-bit ABI takes this argument and the next. */
    long wideArg(int index);

    /** Serves a common call in this one's place. Its result may be a marker for a wait, to be returned unchanged. */
    long invoke(String name, long... arguments);

    /** Sets the second result register. */
    void setSecondResult(long value);

    /**
     * Serves {@code rt_sigaction} or {@code sigaction} for ABIs that pass the restorer in a register. The layout has
     * {@code sa_handler}, {@code sa_flags}, {@code sa_mask} and perhaps {@code sa_restorer}, which is used if {@code
     * restorer} is 0.
     */
    long changeSignalAction(int signal, long action, long oldAction, Layout layout, long restorer);

    /** Waits for a signal under the given mask, as {@code sigsuspend} does. Return its result unchanged. */
    long suspend(long mask);

    /** Sends the calling thread a signal, which it sees once the call has returned. */
    void send(SignalInfo signal);

    /** Raises a signal that cannot be ignored or blocked, as for a bad signal frame. Return its result unchanged. */
    long force(SignalInfo signal);
}
