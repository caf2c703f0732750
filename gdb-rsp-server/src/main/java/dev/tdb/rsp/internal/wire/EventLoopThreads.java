package dev.tdb.rsp.internal.wire;

import dev.tdb.sdt.internal.cpu.Machine;
import java.util.concurrent.ThreadFactory;

/** Makes the event loop's thread. Short resumes run on it, so it has the stack that guest code needs. */
final class EventLoopThreads implements ThreadFactory {
    @Override
    public Thread newThread(Runnable loop) {
        Thread thread = new Thread(null, loop, "tdb-rsp", Machine.STACK_BYTES);
        thread.setDaemon(true);
        return thread;
    }
}
