package dev.tdb.linux.internal.kernel;

/** How far the guest has ever got. What lies before that is the past, and is only replayed. */
public final class Horizon {
    private long frontier;
    private boolean onDetour;

    public long frontier() {
        return frontier;
    }

    /** Whether the guest has left its history for a while, so that nothing it does counts. */
    public boolean isOnDetour() {
        return onDetour;
    }

    public void setOnDetour(boolean value) {
        onDetour = value;
    }

    /** Forgets that the guest got any further than this. */
    public void cutAt(long time) {
        frontier = time;
    }

    void reach(long time) {
        if (time > frontier && !onDetour) {
            frontier = time;
        }
    }

    /** Whether the transition that starts at this time has been made before. */
    boolean isPast(long time) {
        return !onDetour && time < frontier;
    }
}
