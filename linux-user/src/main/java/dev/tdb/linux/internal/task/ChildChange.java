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
 * @param cpuTime the processor time of a child that has ended, and of those it waited for
 * @param peakKibibytes the most memory that one of those had resident
 * @param userTime the child's own processor time, in clock ticks
 * @param isClone whether its parent gets another signal than SIGCHLD at its end, or none
 * @param name its first thread's name
 */
public record ChildChange(
        int pid,
        int group,
        int session,
        int uid,
        Kind kind,
        int status,
        CpuAccount cpuTime,
        long peakKibibytes,
        long userTime,
        boolean isClone,
        String name) {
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
        return new SignalInfo(signal, kind.code, SignalInfo.Source.CHILD, pid, uid, status, 0, userTime);
    }

    /** The same change, as a new parent hears of it. */
    public ChildChange adopted() {
        return new ChildChange(pid, group, session, uid, kind, status, cpuTime, peakKibibytes, userTime, false, name);
    }

    ChildChange copy() {
        CpuAccount account = new CpuAccount();
        account.add(cpuTime);
        return new ChildChange(pid, group, session, uid, kind, status, account, peakKibibytes, userTime, isClone, name);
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
