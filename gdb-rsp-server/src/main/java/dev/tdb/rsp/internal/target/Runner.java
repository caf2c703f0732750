package dev.tdb.rsp.internal.target;

import dev.tdb.engine.internal.session.Halt;
import dev.tdb.engine.internal.session.Session;
import dev.tdb.rsp.internal.habits.Adapter;
import dev.tdb.sdt.internal.cpu.Machine;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A session, and the host thread that does its long work so that the event loop stays free to hear Ctrl-C. */
final class Runner {
    private final Adapter adapter;
    private final Executor eventLoop;
    private final Consumer<Throwable> onFailure;
    private final ExecutorService thread = Executors.newSingleThreadExecutor(Runner::guestThread);
    private boolean busy;
    private @Nullable Halt unreported;

    Runner(Adapter adapter, Executor eventLoop, Consumer<Throwable> onFailure) {
        this.adapter = adapter;
        this.eventLoop = eventLoop;
        this.onFailure = onFailure;
    }

    Adapter adapter() {
        return adapter;
    }

    Session session() {
        return adapter.session();
    }

    boolean isBusy() {
        return busy;
    }

    /** Whether a debugger controls any of its processes and may look at them now. */
    boolean isHeld() {
        return !busy && !session().processes().isEmpty();
    }

    /** Does the work on this runner's thread, and hands its result back on the event loop. */
    <T> void start(Supplier<T> work, Consumer<T> then) {
        busy = true;
        thread.execute(guarded(() -> {
            T result = work.get();
            eventLoop.execute(guarded(() -> {
                busy = false;
                then.accept(result);
            }));
        }));
    }

    /** Keeps a halt that lost the race with another runner's. A breakpoint need not be kept: it is hit again. */
    void keep(Halt halt) {
        if (!(halt instanceof Halt.Paused || halt instanceof Halt.AtBreakpoint)) {
            unreported = halt;
        }
    }

    boolean hasUnreported() {
        return unreported != null;
    }

    @Nullable
    Halt takeUnreported() {
        Halt halt = unreported;
        unreported = null;
        return halt;
    }

    void close() {
        thread.shutdown();
    }

    private Runnable guarded(Runnable task) {
        return () -> {
            try {
                task.run();
            } catch (RuntimeException | Error e) {
                onFailure.accept(e);
            }
        };
    }

    private static Thread guestThread(Runnable loop) {
        Thread thread = new Thread(null, loop, "tdb-guest", Machine.STACK_BYTES);
        thread.setDaemon(true);
        return thread;
    }
}
