package dev.tdb.linux.internal.task;

/**
 * What {@code sigaction} has set for one signal.
 *
 * @param handler its address, or {@code SIG_DFL} or {@code SIG_IGN}
 * @param flags the guest's {@code SA_} bits
 * @param mask the signals blocked while it runs
 * @param restorer where it returns to, or 0
 */
public record SignalAction(long handler, long flags, long mask, long restorer) {
    public static final SignalAction DEFAULT = new SignalAction(0, 0, 0, 0);
    public static final SignalAction IGNORE = new SignalAction(1, 0, 0, 0);

    public boolean isDefault() {
        return handler == DEFAULT.handler;
    }

    public boolean ignores() {
        return handler == IGNORE.handler;
    }

    public SignalAction withoutHandler() {
        return new SignalAction(DEFAULT.handler, flags, mask, restorer);
    }

    public boolean has(int flag) {
        return (flags & flag) != 0;
    }
}
