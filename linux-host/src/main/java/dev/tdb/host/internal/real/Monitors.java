package dev.tdb.host.internal.real;

/** Short waits that an interrupt ends early. */
final class Monitors {
    private Monitors() {}

    /** Waits on a monitor that the caller holds. The caller looks again at what it waits for. */
    @SuppressWarnings("WaitNotInLoop")
    static void pause(Object monitor, long millis) {
        try {
            monitor.wait(millis);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    static void sleep(long millis) {
        try {
            Thread.sleep(millis);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
