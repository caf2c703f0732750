package dev.tdb.sdt.internal.compiler;

import dev.tdb.sdt.internal.cache.Routine;
import dev.tdb.sdt.internal.op.Hardware;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;
import java.util.concurrent.ThreadFactory;
import org.jspecify.annotations.Nullable;

/** The blocks of a region on their way to bytecode. That reads nothing that changes, so any thread may do it. */
final class Draft {
    /** Its routine is null if the region is too long for one method. */
    record Written(@Nullable Routine routine, RegionWriter writer) {}

    private record Writing(Region region, Block first, Hardware hardware, Supervisor supervisor)
            implements Callable<Written> {
        @Override
        public Written call() {
            String name = "Region_" + Long.toHexString(region.entry.pc);
            RegionWriter writer =
                    new RegionWriter(name, hardware, supervisor, new Flow(first, region.plan), region.plan);
            return new Written(writer.write(), writer);
        }
    }

    /** One thread for all machines, started when it is first needed. */
    private static final class Background implements ThreadFactory {
        static final Executor WRITER = Executors.newSingleThreadExecutor(new Background());

        @Override
        @SuppressWarnings("ThreadPriorityCheck") // With few cores it should share one with HotSpot's compilers.
        public Thread newThread(Runnable work) {
            Thread thread = new Thread(work, "tdb-writer");
            thread.setDaemon(true);
            thread.setPriority(Thread.MIN_PRIORITY);
            return thread;
        }
    }

    final Region region;
    private final FutureTask<Written> task;

    Draft(Region region, Block first, Hardware hardware, Supervisor supervisor) {
        this.region = region;
        task = new FutureTask<>(new Writing(region, first, hardware, supervisor));
    }

    void writeInBackground() {
        Background.WRITER.execute(task);
    }

    boolean isWritten() {
        return task.isDone();
    }

    /** Writes it now, unless the background has. */
    Written write() {
        task.run();
        try {
            return task.get();
        } catch (ExecutionException failed) {
            if (failed.getCause() instanceof Error error) {
                throw error;
            }
            throw new IllegalStateException("cannot compile the code at " + region.entry.location, failed.getCause());
        } catch (InterruptedException impossible) {
            throw new IllegalStateException("a finished task does not wait", impossible);
        }
    }
}
