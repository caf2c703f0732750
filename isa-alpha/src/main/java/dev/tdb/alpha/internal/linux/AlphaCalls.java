package dev.tdb.alpha.internal.linux;

import dev.tdb.alpha.internal.state.Registers;
import dev.tdb.host.internal.Errno;
import dev.tdb.linux.internal.abi.SystemCall;
import dev.tdb.sdt.internal.memory.GuestMemory;

/** The system calls that only Alpha has, or that it has in a form of its own. */
final class AlphaCalls {
    /** Common calls pass structs in this much space below the stack pointer, which no Alpha program may rely on. */
    private static final int SCRATCH_BYTES = 512;

    private static final int NICE_BIAS = 20;

    private final SystemCall call;
    private final GuestMemory memory;

    AlphaCalls(SystemCall call) {
        this.call = call;
        memory = call.memory();
    }

    long serve() {
        return switch (call.name()) {
            case "getxpid" -> both("getpid", "getppid");
            case "getxuid" -> both("getuid", "geteuid");
            case "getxgid" -> both("getgid", "getegid");
            case "brk" -> brk(call.arg(0));
            case "clone" -> call.invoke("clone", call.arg(0), call.arg(1), call.arg(2), call.arg(4), call.arg(3));
            case "setpgrp" -> call.invoke("setpgid", call.arg(0), call.arg(1));
            case "getpriority" -> NICE_BIAS - call.invoke("getpriority", call.arg(0), call.arg(1));
            case "getdtablesize" -> descriptorLimit();
            case "osf_select" -> select(call.arg(4));
            case "prctl" -> SystemInfo.control(call);
            case "osf_getsysinfo" -> SystemInfo.get(call);
            case "osf_setsysinfo" -> SystemInfo.set(call);
            case "osf_sigprocmask" -> changeMask(call.intArg(0), call.arg(1));
            case "sigsuspend" -> call.suspend(call.arg(0));
            case "sigaction" -> changeAction("osf_sigaction", 0);
            case "rt_sigaction" -> changeAction();
            case "sigreturn" -> SignalFrames.leave(call, false);
            case "rt_sigreturn" -> SignalFrames.leave(call, true);
            default -> SystemCall.UNKNOWN;
        };
    }

    private long both(String first, String second) {
        call.setSecondResult(call.invoke(second));
        return call.invoke(first);
    }

    /** Elsewhere a failure returns the old break. */
    private long brk(long wanted) {
        long result = call.invoke("brk", wanted);
        if (wanted != 0 && result != wanted) {
            throw Errno.ENOMEM.exception();
        }
        return result;
    }

    private long descriptorLimit() {
        call.invoke("prlimit64", 0, call.table().constant("RLIMIT_NOFILE"), 0, scratch());
        return memory.load(scratch(), Long.BYTES);
    }

    /** The timeout has 32-bit fields, and is not updated. */
    private long select(long timeout) {
        if (timeout != 0) {
            long fields = memory.load(timeout, Long.BYTES);
            memory.store(scratch(), Long.BYTES, fields << Integer.SIZE >> Integer.SIZE);
            memory.store(scratch() + Long.BYTES, Long.BYTES, fields >> Integer.SIZE);
        }
        return call.invoke("select", call.arg(0), call.arg(1), call.arg(2), call.arg(3), timeout == 0 ? 0 : scratch());
    }

    /** Masks go in and out by value. */
    private long changeMask(int how, long mask) {
        long old = call.signalMask();
        if (how == call.table().constant("SIG_BLOCK")) {
            call.setSignalMask(old | mask);
        } else if (how == call.table().constant("SIG_UNBLOCK")) {
            call.setSignalMask(old & ~mask);
        } else if (how == call.table().constant("SIG_SETMASK")) {
            call.setSignalMask(mask);
        } else {
            throw Errno.EINVAL.exception();
        }
        return old;
    }

    private long changeAction() {
        if (call.arg(3) != Long.BYTES) {
            throw Errno.EINVAL.exception();
        }
        return changeAction("sigaction", call.arg(4));
    }

    private long changeAction(String layout, long restorer) {
        return call.changeSignalAction(
                call.intArg(0), call.arg(1), call.arg(2), call.table().layout(layout), restorer);
    }

    private long scratch() {
        return call.cpu().get(Registers.SP) - SCRATCH_BYTES;
    }
}
