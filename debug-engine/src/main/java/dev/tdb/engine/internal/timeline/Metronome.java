package dev.tdb.engine.internal.timeline;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** Calls back from a thread of its own, at a period that may change. */
final class Metronome implements AutoCloseable {
    private final Thread thread;
    private final Runnable beat;
    private volatile long periodNanos;
    private volatile boolean closed;

    Metronome(long periodMillis, Runnable beat) {
        this.beat = beat;
        this.periodNanos = TimeUnit.MILLISECONDS.toNanos(periodMillis);
        this.thread = new Thread(this::keepTime, "tdb-checkpoints");
        thread.setDaemon(true);
        thread.start();
    }

    void setPeriod(long millis) {
        long nanos = TimeUnit.MILLISECONDS.toNanos(millis);
        if (nanos != periodNanos) {
            periodNanos = nanos;
            LockSupport.unpark(thread);
        }
    }

    @Override
    public void close() {
        closed = true;
        LockSupport.unpark(thread);
    }

    private void keepTime() {
        long last = System.nanoTime();
        while (!closed) {
            long left = periodNanos - (System.nanoTime() - last);
            if (left > 0) {
                LockSupport.parkNanos(left);
            } else {
                beat.run();
                last = System.nanoTime();
            }
        }
    }
}
