package dev.tdb.engine.internal.monitor;

/** A command that was refused. The message is one line for the user. */
public final class MonitorException extends Exception {
    private static final long serialVersionUID = 1L;

    public MonitorException(String message) {
        super(message);
    }
}
