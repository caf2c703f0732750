package dev.tdb.sparc.internal.linux;

import dev.tdb.host.internal.Errno;
import dev.tdb.linux.internal.abi.SystemCall;

/** The system calls that only SPARC has, or has in a form of its own. */
final class SparcCalls {
    private SparcCalls() {}

    static long serve(SystemCall call) {
        return switch (call.name()) {
            case "rt_sigaction" -> {
                if (call.arg(4) != Long.BYTES) {
                    throw Errno.EINVAL.exception();
                }
                yield changeAction(call, call.intArg(0), "sigaction", call.arg(3));
            }
            case "sigsuspend" -> call.suspend(call.arg(0));
            case "execv" -> call.invoke("execve", call.arg(0), call.arg(1), 0);
            case "sched_get_affinity" -> call.invoke("sched_getaffinity", call.arg(0), call.arg(1), call.arg(2));
            case "sched_set_affinity" -> call.invoke("sched_setaffinity", call.arg(0), call.arg(1), call.arg(2));
            default -> SystemCall.UNKNOWN;
        };
    }

    /** C libraries negate the signal, which once chose between two kinds of frame. */
    static long oldSigaction(SystemCall call) {
        return changeAction(call, Math.abs(call.intArg(0)), "old_sigaction", 0);
    }

    private static long changeAction(SystemCall call, int signal, String layout, long restorer) {
        return call.changeSignalAction(
                signal, call.arg(1), call.arg(2), call.table().layout(layout), restorer);
    }
}
