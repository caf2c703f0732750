package dev.tdb.host.internal.real;

import dev.tdb.host.internal.Doorbell;
import dev.tdb.host.internal.OpenFlags;
import dev.tdb.host.internal.Readiness;
import dev.tdb.host.internal.sys.Call;
import dev.tdb.host.internal.sys.Native;
import dev.tdb.host.internal.sys.Processor;
import dev.tdb.host.internal.sys.Scratch;
import dev.tdb.host.internal.sys.Sys;
import java.util.HashMap;
import java.util.Map;

/** Rings once for each descriptor that becomes ready. Its thread starts when the guest first has to wait. */
final class Watcher implements Runnable {
    private static final int ADD = 1;
    private static final int DELETE = 2;
    private static final int MODIFY = 3;
    private static final int ONE_SHOT = 1 << 30;
    private static final int BATCH = 64;
    private static final int STOP = -1;
    private static final int EVENT_SIZE = Processor.HOST.epollData() + Long.BYTES;

    private final Doorbell doorbell;
    private final Scratch scratch = new Scratch();

    /** For each descriptor that Linux knows of, the events that are awaited; 0 once it has rung. */
    private final Map<Integer, Integer> awaited = new HashMap<>();

    private int epoll = -1;
    private int stopper = -1;

    Watcher(Doorbell doorbell) {
        this.doorbell = doorbell;
    }

    /** Asks for a ring at one of the {@link Readiness} events, an error or a hang-up. */
    synchronized void watch(int descriptor, int events) {
        if (epoll < 0) {
            start();
        }
        Integer before = awaited.get(descriptor);
        int all = events | ONE_SHOT | (before == null ? 0 : before);
        if ((before == null || before != all) && control(before == null ? ADD : MODIFY, descriptor, all, descriptor)) {
            awaited.put(descriptor, all);
        }
    }

    /** Call it before the descriptor is closed. */
    synchronized void forget(int descriptor) {
        if (awaited.remove(descriptor) != null) {
            control(DELETE, descriptor, 0, 0);
        }
    }

    synchronized void close() {
        if (stopper >= 0) {
            Sys.attempt(Call.WRITE, stopper, scratch.words(1), Long.BYTES);
            stopper = -1;
        }
        awaited.clear();
        scratch.close();
    }

    @Override
    public void run() {
        int own;
        int stop;
        synchronized (this) {
            own = epoll;
            stop = stopper;
        }
        try (Scratch room = new Scratch()) {
            long events = room.reserve((long) BATCH * EVENT_SIZE);
            while (stop >= 0 && disarm(events, Sys.call(Call.EPOLL_PWAIT, own, events, BATCH, -1))) {
                doorbell.ringReady();
            }
        } finally {
            Sys.close(stop);
            Sys.close(own);
        }
    }

    /** Returns false if it is time to stop. */
    private synchronized boolean disarm(long events, long count) {
        for (int i = 0; i < count; i++) {
            awaited.replace(Native.getInt(events + (long) i * EVENT_SIZE + Processor.HOST.epollData()), 0);
        }
        return stopper >= 0;
    }

    private void start() {
        int counter = (int) Sys.call(Call.EVENTFD2, 0, OpenFlags.CLOSE_ON_EXEC);
        epoll = (int) Sys.call(Call.EPOLL_CREATE1, OpenFlags.CLOSE_ON_EXEC);
        stopper = counter;
        control(ADD, stopper, Readiness.IN, STOP);
        Thread thread = new Thread(this, "tdb-watcher");
        thread.setDaemon(true);
        thread.start();
    }

    private boolean control(int operation, int descriptor, int events, int data) {
        scratch.reset();
        long event = scratch.words(events, 0);
        Native.putInt(event + Processor.HOST.epollData(), data);
        return Sys.attempt(Call.EPOLL_CTL, epoll, operation, descriptor, event, 0, 0) == 0;
    }
}
