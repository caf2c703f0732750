package dev.tdb.linux.internal.family;

import static dev.tdb.linux.internal.kernel.Futexes.ANY;
import static dev.tdb.linux.internal.kernel.Futexes.OWNER_DIED;
import static dev.tdb.linux.internal.kernel.Futexes.TID_MASK;
import static dev.tdb.linux.internal.kernel.Futexes.WAITERS;

import dev.tdb.host.internal.CachedFile;
import dev.tdb.host.internal.Errno;
import dev.tdb.linux.internal.call.Call;
import dev.tdb.linux.internal.call.Checks;
import dev.tdb.linux.internal.call.Restart;
import dev.tdb.linux.internal.io.Arguments;
import dev.tdb.linux.internal.kernel.Clocks;
import dev.tdb.linux.internal.kernel.Family;
import dev.tdb.linux.internal.kernel.Futexes;
import dev.tdb.linux.internal.kernel.Kernel;
import dev.tdb.linux.internal.kernel.KernelCall;
import dev.tdb.linux.internal.quirk.Quirk;
import dev.tdb.linux.internal.task.Channel;
import dev.tdb.linux.internal.task.PendingCall;
import dev.tdb.linux.internal.task.Task;
import dev.tdb.sdt.internal.memory.Area;
import dev.tdb.sdt.internal.memory.GuestMemory;
import java.util.List;

/** Futexes. No other task runs during a call, so each operation is atomic as it stands. */
public final class FutexCalls implements Family {
    private static final int WAIT = 0;
    private static final int WAKE = 1;
    private static final int REQUEUE = 3;
    private static final int CMP_REQUEUE = 4;
    private static final int WAKE_OP = 5;
    private static final int LOCK_PI = 6;
    private static final int UNLOCK_PI = 7;
    private static final int TRYLOCK_PI = 8;
    private static final int WAIT_BITSET = 9;
    private static final int WAKE_BITSET = 10;
    private static final int WAIT_REQUEUE_PI = 11;
    private static final int CMP_REQUEUE_PI = 12;
    private static final int LOCK_PI2 = 13;
    private static final int PRIVATE = 128;
    private static final int CLOCK_REALTIME = 256;
    private static final int ROBUST_HEAD_WORDS = 3;
    /** A host process cannot wake a guest, so a wait on a word of a file looks at it this often. */
    private static final long POLL_NANOS = 10_000_000;

    private final Kernel kernel;
    private final Futexes futexes;

    public FutexCalls(Kernel kernel) {
        this.kernel = kernel;
        this.futexes = kernel.futexes();
    }

    @Override
    public long serve(KernelCall call) {
        return switch (call.name()) {
            case "futex", "futex_time64" -> futex(call);
            case "set_robust_list" -> setRobustList(call);
            case "get_robust_list" -> getRobustList(call);
            default -> KernelCall.UNKNOWN;
        };
    }

    private long futex(KernelCall call) {
        if (call.pending().woken) {
            return 0;
        }
        int operation = call.intArg(1);
        int clock = (operation & CLOCK_REALTIME) != 0 ? Clocks.REALTIME : Clocks.MONOTONIC;
        int command = operation & ~(PRIVATE | CLOCK_REALTIME);
        boolean takesClock = command == WAIT_BITSET || command == WAIT_REQUEUE_PI || command == LOCK_PI2;
        Checks.require(call, takesClock || clock != Clocks.REALTIME, Errno.ENOSYS);
        if ((command == WAIT_REQUEUE_PI || command == CMP_REQUEUE_PI) && call.has(Quirk.FEWER_PROCESS_CALLS)) {
            throw Errno.ENOSYS.exception();
        }
        return switch (command) {
            case WAIT ->
                await(call, ANY, call.arg(3) == 0 ? Call.FOREVER : call.deadlineAfter(call.readTimespec(call.arg(3))));
            case WAIT_BITSET -> await(call, bits(call), deadline(call, clock));
            case WAKE -> futexes.wake(word(call, 0), Math.max(call.intArg(2), 1), ANY);
            case WAKE_BITSET -> futexes.wake(word(call, 0), Math.max(call.intArg(2), 1), bits(call));
            case REQUEUE -> requeue(call);
            case CMP_REQUEUE -> {
                expect(call, call.intArg(5));
                yield requeue(call);
            }
            case WAIT_REQUEUE_PI -> {
                Arguments.require(!word(call, 0).equals(word(call, 4)));
                yield await(call, ANY, deadline(call, clock));
            }
            case CMP_REQUEUE_PI -> requeueToLock(call);
            case WAKE_OP -> wakeOperation(call);
            case LOCK_PI -> lock(call, deadline(call, Clocks.REALTIME), true);
            case LOCK_PI2 -> lock(call, deadline(call, clock), true);
            case TRYLOCK_PI -> lock(call, Call.FOREVER, false);
            case UNLOCK_PI -> unlock(call);
            default -> throw Errno.ENOSYS.exception();
        };
    }

    private long await(KernelCall call, int bits, long deadline) {
        Channel.Futex futex = word(call, 0);
        Area area = call.memory().areaAt(call.arg(0));
        boolean polls = area != null && area.backing().isShared() && CachedFile.behind(area.backing()) != null;
        long now = polls ? call.now() : deadline;
        if (call.timedOut() && now >= deadline) {
            throw Errno.ETIMEDOUT.exception();
        }
        if (call.timedOut() && call.readInt(call.arg(0)) != call.intArg(2)) {
            return 0;
        }
        if (!call.interrupted()) {
            expect(call, call.intArg(2));
        }
        call.setProgress(bits);
        long until = polls ? Math.min(deadline, now + POLL_NANOS) : deadline;
        return call.await(futex, until, deadline == Call.FOREVER ? Restart.IF_ASKED : Restart.NEVER);
    }

    private long requeue(KernelCall call) {
        if (call.intArg(2) < 0 || call.intArg(3) < 0) {
            throw Errno.EINVAL.exception();
        }
        Channel.Futex target = word(call, 4);
        int woken = futexes.wake(word(call, 0), call.intArg(2), ANY);
        List<Task> moved = futexes.waiters(word(call, 0), call.intArg(3), ANY);
        for (Task waiter : moved) {
            waiter.channel = target;
        }
        return (long) woken + moved.size();
    }

    /** Makes waiters wait for a priority-inheriting lock instead. If that is free, the first of them gets it. */
    private long requeueToLock(KernelCall call) {
        Channel.Futex lock = word(call, 4);
        Arguments.require(
                call.intArg(2) == 1 && call.intArg(3) >= 0 && !word(call, 0).equals(lock));
        expect(call, call.intArg(5));
        int value = call.readInt(call.arg(4));
        List<Task> moved = futexes.waiters(word(call, 0), Math.min(call.intArg(3), Integer.MAX_VALUE - 1) + 1, ANY);
        if (moved.isEmpty()) {
            return 0;
        }
        boolean free = (value & TID_MASK) == 0;
        call.writeInt(
                call.arg(4), value | (free ? moved.getFirst().tid : 0) | (free && moved.size() == 1 ? 0 : WAITERS));
        futexes.wake(word(call, 0), free ? 1 : 0, ANY);
        for (Task waiter : moved.subList(free ? 1 : 0, moved.size())) {
            waiter.channel = lock;
        }
        return moved.size();
    }

    /** The last argument packs an operation, a comparison and a signed 12-bit operand for each. */
    private long wakeOperation(KernelCall call) {
        Channel.Futex first = word(call, 0);
        Channel.Futex second = word(call, 4);
        int packed = call.intArg(5);
        int operand = packed < 0 ? 1 << (packed >> 12) : packed << 8 >> 20;
        int old = call.readInt(call.arg(4));
        int order = Integer.compare(old, packed << 20 >> 20);
        int value = switch (packed >> 28 & 7) {
            case 0 -> operand;
            case 1 -> old + operand;
            case 2 -> old | operand;
            case 3 -> old & ~operand;
            case 4 -> old ^ operand;
            default -> throw Errno.ENOSYS.exception();
        };
        boolean holds = switch (packed >> 24 & 15) {
            case 0 -> order == 0;
            case 1 -> order != 0;
            case 2 -> order < 0;
            case 3 -> order <= 0;
            case 4 -> order > 0;
            case 5 -> order >= 0;
            default -> throw Errno.ENOSYS.exception();
        };
        call.writeInt(call.arg(4), value);
        long woken = futexes.wake(first, Math.max(call.intArg(2), 1), ANY);
        return woken + (holds ? futexes.wake(second, Math.max(call.intArg(3), 1), ANY) : 0);
    }

    /** All tasks have one priority, so there is none to inherit, and only the hand-over is left. */
    private long lock(KernelCall call, long deadline, boolean waits) {
        Channel.Futex futex = word(call, 0);
        int value = call.readInt(call.arg(0));
        int owner = value & TID_MASK;
        if (owner == 0) {
            int contended = futexes.waiters(futex, 1, ANY).isEmpty() ? 0 : WAITERS;
            call.writeInt(call.arg(0), call.tid() | contended | (value & OWNER_DIED));
            return 0;
        } else if (owner == call.tid()) {
            throw Errno.EDEADLK.exception();
        } else if (!kernel.world().tasks.containsKey(owner)) {
            throw Errno.ESRCH.exception();
        } else if (!waits || call.timedOut()) {
            throw (waits ? Errno.ETIMEDOUT : Errno.EAGAIN).exception();
        }
        call.writeInt(call.arg(0), value | WAITERS);
        call.setProgress(Futexes.LOCKING);
        return call.await(futex, deadline, Restart.ALWAYS);
    }

    private long unlock(KernelCall call) {
        Channel.Futex futex = word(call, 0);
        if ((call.readInt(call.arg(0)) & TID_MASK) != call.tid()) {
            throw Errno.EPERM.exception();
        }
        List<Task> next = futexes.waiters(futex, 1, ANY);
        call.writeInt(call.arg(0), next.isEmpty() ? 0 : next.get(0).tid | WAITERS);
        futexes.wake(futex, 1, ANY);
        return 0;
    }

    private long deadline(KernelCall call, int clock) {
        PendingCall pending = call.pending();
        if (pending.deadline == PendingCall.NO_DEADLINE_YET) {
            pending.deadline = call.arg(3) == 0
                    ? Call.FOREVER
                    : kernel.clocks().deadline(clock, call.task(), call.readTimespec(call.arg(3)));
        }
        return pending.deadline;
    }

    private static void expect(KernelCall call, int value) {
        if (call.readInt(call.arg(0)) != value) {
            throw Errno.EAGAIN.exception();
        }
    }

    private static int bits(KernelCall call) {
        if (call.intArg(5) == 0) {
            throw Errno.EINVAL.exception();
        }
        return call.intArg(5);
    }

    private static Channel.Futex word(KernelCall call, int argument) {
        if (call.arg(argument) % Integer.BYTES != 0) {
            throw Errno.EINVAL.exception();
        }
        // Only a shared futex is found through its page.
        Checks.require(
                call,
                (call.intArg(1) & PRIVATE) != 0
                        || call.memory().accessible(call.arg(argument), 1, GuestMemory.READ) > 0,
                Errno.EFAULT);
        return Futexes.at(call.task(), call.arg(argument));
    }

    private static long setRobustList(KernelCall call) {
        if (call.arg(1) != (long) ROBUST_HEAD_WORDS * call.table().wordSize()) {
            throw Errno.EINVAL.exception();
        }
        call.task().robustList = call.arg(0);
        return 0;
    }

    private long getRobustList(KernelCall call) {
        call.writeWord(call.arg(1), Targets.task(kernel, call, call.intArg(0)).robustList);
        call.writeWord(call.arg(2), (long) ROBUST_HEAD_WORDS * call.table().wordSize());
        return 0;
    }
}
