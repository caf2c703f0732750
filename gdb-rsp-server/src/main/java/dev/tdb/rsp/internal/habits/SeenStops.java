package dev.tdb.rsp.internal.habits;

/** gdb asks for the list of threads at every stop that its user sees, and normally at none of its own. */
final class SeenStops {
    private boolean seen = true;

    void halted() {
        seen = false;
    }

    void threadsListed() {
        seen = true;
    }

    /** Whether the user has seen a stop since the last halt, so that the next resume begins a command. */
    boolean isSeen() {
        return seen;
    }
}
