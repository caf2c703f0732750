package dev.tdb.sdt.api;

/** Counts executions, and removes itself at a threshold, after which the code runs at full speed again. */
public final class CounterProbe implements Probe {
    private final long threshold;
    private long count;

    /** A counter with a threshold of 1 or more; {@link Long#MAX_VALUE} keeps it for good. */
    public CounterProbe(long threshold) {
        if (threshold < 1) {
            throw new IllegalArgumentException("a counter's threshold must be 1 or more, not " + threshold);
        }
        this.threshold = threshold;
    }

    @Override
    public void hit(Context context) {
        if (++count >= threshold) {
            context.remove();
        }
    }

    public long count() {
        return count;
    }

    /** Whether it has reached its threshold. */
    public boolean isDone() {
        return count >= threshold;
    }
}
