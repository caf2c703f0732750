package dev.tdb.cli.fuzz;

import org.slf4j.Marker;
import org.slf4j.event.Level;
import org.slf4j.helpers.LegacyAbstractLogger;

/** The server survives its own exceptions and logs them. This log keeps the last, so that it counts as a finding. */
final class FailureLog extends LegacyAbstractLogger {
    private transient volatile Throwable failure;

    void check() {
        if (failure != null) {
            throw new AssertionError("the server logged an exception", failure);
        }
    }

    @Override
    protected void handleNormalizedLoggingCall(
            Level level, Marker marker, String message, Object[] values, Throwable thrown) {
        if (thrown != null) {
            failure = thrown;
        }
    }

    @Override
    protected String getFullyQualifiedCallerName() {
        return null;
    }

    @Override
    public boolean isTraceEnabled() {
        return false;
    }

    @Override
    public boolean isDebugEnabled() {
        return true;
    }

    @Override
    public boolean isInfoEnabled() {
        return true;
    }

    @Override
    public boolean isWarnEnabled() {
        return true;
    }

    @Override
    public boolean isErrorEnabled() {
        return true;
    }
}
