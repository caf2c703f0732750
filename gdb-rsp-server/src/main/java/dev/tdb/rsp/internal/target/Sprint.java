package dev.tdb.rsp.internal.target;

import dev.tdb.engine.internal.session.Halt;
import dev.tdb.rsp.internal.habits.Adapter;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Runs the first milliseconds of a resume on the calling thread. gdb steps by resuming for one instruction, and waking
 * another thread and being woken by it would cost more than all the rest of such a stop.
 */
final class Sprint implements AutoCloseable {
    /** A sprint is paused at its second tick, so the event loop is deaf for at most twice this long. */
    private static final int TICK_MILLIS = 10;

    private final ScheduledExecutorService clock = new ScheduledThreadPoolExecutor(1, tick -> {
        Thread thread = new Thread(tick, "tdb-sprint-clock");
        thread.setDaemon(true);
        return thread;
    });

    private @Nullable Adapter running;
    private boolean startedSinceTick;
    private boolean ticking;

    /** Proceeds with the adapter's plan; the halt is {@link Halt.Paused} if that takes long. */
    Halt run(Adapter adapter) {
        begin(adapter);
        try {
            return adapter.proceed();
        } finally {
            end();
        }
    }

    private synchronized void begin(Adapter adapter) {
        running = adapter;
        startedSinceTick = true;
        if (!ticking) {
            scheduleTick();
        }
    }

    private synchronized void end() {
        running = null;
    }

    /** The clock keeps ticking while sprints follow each other, so that starting one seldom has to wake it. */
    private synchronized void tick() {
        ticking = false;
        if (startedSinceTick) {
            startedSinceTick = false;
            scheduleTick();
        } else if (running != null) {
            running.pause();
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A tick is never cancelled or waited for.
    private void scheduleTick() {
        ticking = true;
        clock.schedule(this::tick, TICK_MILLIS, TimeUnit.MILLISECONDS);
    }

    @Override
    public void close() {
        clock.shutdownNow();
    }
}
