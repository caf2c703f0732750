package dev.tdb.rsp.internal.wire;

import io.netty.channel.SelectStrategy;
import io.netty.channel.SelectStrategyFactory;
import io.netty.util.IntSupplier;

/**
 * Polls for a moment before the event loop goes to sleep. gdb sends a dozen packets for each stop, each as soon as it
 * has the last reply, and waking a sleeping core costs more than answering one.
 */
final class Lingering implements SelectStrategy, SelectStrategyFactory {
    /** Most packets come within this time. A thread that is given the core sooner may keep it for milliseconds. */
    private static final long USUAL_GAP_NANOS = 200_000;

    /** With one core, polling would only keep gdb from running. */
    private final long pollNanos = Runtime.getRuntime().availableProcessors() > 1 ? 1_000_000 : 0;

    @Override
    public SelectStrategy newSelectStrategy() {
        return this;
    }

    @Override
    @SuppressWarnings("ThreadPriorityCheck") // Only speed depends on the yield.
    public int calculateStrategy(IntSupplier selectNow, boolean hasTasks) throws Exception {
        long start = System.nanoTime();
        int ready = selectNow.get();
        for (long waited = 0; ready == 0 && !hasTasks && waited < pollNanos; waited = System.nanoTime() - start) {
            if (waited > USUAL_GAP_NANOS) {
                // gdb or a compiler thread may be waiting for this core.
                Thread.yield();
            }
            ready = selectNow.get();
        }
        return ready > 0 || hasTasks ? ready : SELECT;
    }
}
