package dev.tdb.host.internal;

import java.util.Timer;
import java.util.TimerTask;
import org.jspecify.annotations.Nullable;

/** Makes an arrival soon, so that a guest which makes no call still meets other users of its shared mappings. */
final class Ticker {
    /** A guest that uses few pages may be waiting for another process. */
    private static final long SHORTEST_MILLIS = 1;
    /** With more of them, waking this often costs nothing that shows. */
    private static final long USUAL_MILLIS = 40;
    /** What a kill of tdb can lose at most. */
    private static final long LONGEST_MILLIS = 1000;
    /** Checking a page takes some 5 µs, and the guest gets twenty times as long to run. */
    private static final int PAGES_PER_MILLISECOND = 10;

    private final Doorbell doorbell;
    private volatile boolean armed;
    private @Nullable Timer timer;

    Ticker(Doorbell doorbell) {
        this.doorbell = doorbell;
    }

    /** Asks for a tick, unless one is on its way. The last one had to do with this many pages. */
    void arm(int pages) {
        if (armed) {
            return;
        }
        armed = true;
        if (timer == null) {
            timer = new Timer("tdb-ticker", true);
        }
        TimerTask tick = new TimerTask() {
            @Override
            public void run() {
                armed = false;
                doorbell.ringIdly();
            }
        };
        long wait = Math.min(SHORTEST_MILLIS + pages / 4, USUAL_MILLIS) + pages / PAGES_PER_MILLISECOND;
        timer.schedule(tick, Math.min(wait, LONGEST_MILLIS));
    }

    void close() {
        if (timer != null) {
            timer.cancel();
        }
    }
}
