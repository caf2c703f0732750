package dev.tdb.linux.internal.task;

import dev.tdb.linux.internal.abi.Signal;
import dev.tdb.linux.internal.abi.SignalInfo;

/**
 * Something that {@code wait} has yet to tell about a child.
 *
 * @param pid the child
 * @param group its process group
 * @param session its session
 * @param uid its real user
 * @param kind what happened
 * @param status its exit code, or the number of the signal
 * @param cpuTime the processor time of a child that has ended, and of those it waited for; never changed
 */
public record ChildChange(int pid, int group, int session, int uid, Kind kind, int status, CpuAccount cpuTime) {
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
    }

    public boolean hasEnded() {
        return kind == Kind.EXITED || kind == Kind.KILLED;
    }

    public SignalInfo asSignal(Signal signal) {
        return new SignalInfo(signal, kind.code, SignalInfo.Source.CHILD, pid, uid, status);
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
