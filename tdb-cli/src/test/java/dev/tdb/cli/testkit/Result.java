package dev.tdb.cli.testkit;

/** How a process ended: its exit status (128 + the signal, if one killed it) and what it printed, read as UTF-8. */
public record Result(int status, String out, String err) {
    /** The standard output of a process that must have succeeded. */
    public String checkedOut() {
        if (status != 0) {
            throw new AssertionError("expected exit status 0, but got " + this);
        }
        return out;
    }

    @Override
    public String toString() {
        return "status " + status + "\n--- stdout\n" + out + "--- stderr\n" + err;
    }
}
