package dev.tdb.linux.internal.family;

import dev.tdb.host.internal.Errno;
import dev.tdb.linux.internal.abi.AbiTable;
import dev.tdb.linux.internal.abi.Layout;
import dev.tdb.linux.internal.abi.SignalInfo;
import dev.tdb.linux.internal.call.Call;
import dev.tdb.linux.internal.call.Checks;
import dev.tdb.linux.internal.call.Restart;
import dev.tdb.linux.internal.io.Arguments;
import dev.tdb.linux.internal.kernel.Family;
import dev.tdb.linux.internal.kernel.KernelCall;
import dev.tdb.linux.internal.kernel.Siginfo;
import dev.tdb.linux.internal.task.AlternateStack;
import dev.tdb.linux.internal.task.Channel;
import dev.tdb.linux.internal.task.Task;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** The calls by which a thread handles, blocks and waits for signals. */
public final class SignalCalls implements Family {
    @Override
    public long serve(KernelCall call) {
        return switch (call.name()) {
            case "rt_sigaction" -> {
                checkSetSize(call, 3);
                yield call.changeSignalAction(
                        call.intArg(0), call.arg(1), call.arg(2), call.table().layout("sigaction"), 0);
            }
            case "rt_sigprocmask" -> changeMask(call);
            case "sigprocmask" -> changeFirstWordOfMask(call);
            case "rt_sigpending" -> tellPending(call);

            case "sgetmask" -> (int) call.signalMask();
            case "ssetmask" -> {
                int old = (int) call.signalMask();
                call.setSignalMask(call.intArg(0));
                yield old;
            }
            case "sigpending" -> {
                call.writeWord(call.arg(0), call.pendingSignals() & call.signalMask());
                yield 0;
            }
            case "rt_sigsuspend" -> {
                checkSetSize(call, 1);
                yield call.suspend(call.readSignalSet(call.arg(0)));
            }
            case "pause" -> call.await(Channel.Of.TIME, Call.FOREVER, Restart.NEVER);
            case "rt_sigtimedwait", "rt_sigtimedwait_time64" -> timedWait(call);
            case "sigaltstack" -> alternateStack(call);
            default -> KernelCall.UNKNOWN;
        };
    }

    /** The set may be cut short. */
    private static long tellPending(KernelCall call) {
        long size = Checks.apply(call) ? call.arg(1) : Long.BYTES;
        Arguments.require(size >= 0 && size <= Long.BYTES);
        long pending = call.pendingSignals() & call.signalMask();
        boolean swaps =
                call.table().wordSize() < Long.BYTES && call.table().byteOrder().equals(ByteOrder.BIG_ENDIAN);
        ByteBuffer set = ByteBuffer.allocate(Long.BYTES).order(call.table().byteOrder());
        set.putLong(swaps ? Long.rotateLeft(pending, Integer.SIZE) : pending);
        call.memory().write(call.arg(0), set.array(), 0, (int) size);
        return 0;
    }

    private static long changeMask(KernelCall call) {
        checkSetSize(call, 3);
        long old = call.signalMask();
        if (call.arg(1) != 0) {
            call.setSignalMask(combine(call, old, call.readSignalSet(call.arg(1))));
        }
        if (call.arg(2) != 0) {
            call.writeSignalSet(call.arg(2), old);
        }
        return 0;
    }

    private static long changeFirstWordOfMask(KernelCall call) {
        long old = call.signalMask();
        long word = -1L >>> (Long.SIZE - call.table().wordSize() * Byte.SIZE);
        if (call.arg(1) != 0) {
            call.setSignalMask((old & ~word) | (combine(call, old, call.readWord(call.arg(1))) & word));
        }
        if (call.arg(2) != 0) {
            call.writeWord(call.arg(2), old);
        }
        return 0;
    }

    private static long combine(KernelCall call, long old, long set) {
        AbiTable table = call.table();
        int how = call.intArg(0);
        if (how == table.constant("SIG_BLOCK")) {
            return old | set;
        } else if (how == table.constant("SIG_UNBLOCK")) {
            return old & ~set;
        } else if (how == table.constant("SIG_SETMASK")) {
            return set;
        }
        throw Errno.EINVAL.exception();
    }

    private static long timedWait(KernelCall call) {
        checkSetSize(call, 3);
        long timeout = call.arg(2) == 0 ? Call.FOREVER : call.readTimespec(call.arg(2));
        SignalInfo info = call.takeSignal(
                call.readSignalSet(call.arg(0)) & ~call.process().unblockable());
        if (info != null) {
            if (call.arg(1) != 0) {
                call.writeBytes(call.arg(1), Siginfo.encode(info, call.table()));
            }
            return call.table().number(info.signal());
        }
        if (timeout == 0 || call.timedOut()) {
            throw Errno.EAGAIN.exception();
        }
        return call.await(
                Channel.Of.SIGNAL, timeout == Call.FOREVER ? timeout : call.deadlineAfter(timeout), Restart.NEVER);
    }

    private static long alternateStack(KernelCall call) {
        Task task = call.task();
        AlternateStack old = task.alternateStack;
        if (call.arg(0) != 0) {
            Layout layout = call.table().layout("stack_t");
            if (old.isInUse(task.stackPointer())) {
                throw Errno.EPERM.exception();
            }
            task.alternateStack = AlternateStack.of(layout.read(call.memory(), call.arg(0)), call.table());
        }
        if (call.arg(1) != 0) {
            old.describe(call.table(), task.stackPointer()).write(call.memory(), call.arg(1));
        }
        return 0;
    }

    private static void checkSetSize(KernelCall call, int argument) {
        if (call.arg(argument) != Long.BYTES) {
            throw Errno.EINVAL.exception();
        }
    }
}
