package dev.tdb.linux.internal.task;

/**
 * Something that {@code wait} has yet to tell about a child.
 *
 * @param pid the child
 * @param group its process group
 * @param kind what happened
 * @param status its exit code, or the number of the signal
 * @param cpuTime the processor time of a child that has ended, and of those it waited for; never changed
 */
public record ChildChange(int pid, int group, Kind kind, int status, CpuAccount cpuTime) {
    /** What can happen, with its {@code si_code}. */
    public enum Kind {
        EXITED(1),
        KILLED(2),
        STOPPED(5),
        CONTINUED(6);

        private final int code;

        Kind(int code) {
            this.code = code;
        }

        public int code() {
            return code;
        }
    }

    public boolean hasEnded() {
        return kind == Kind.EXITED || kind == Kind.KILLED;
    }

    /** The status word of {@code wait4}. */
    public int waitStatus() {
        return switch (kind) {
            case EXITED -> status << 8;
            case KILLED -> status;
            case STOPPED -> status << 8 | 0x7f;
            case CONTINUED -> 0xffff;
        };
    }
}
