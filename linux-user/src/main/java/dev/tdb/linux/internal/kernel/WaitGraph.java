package dev.tdb.linux.internal.kernel;

import dev.tdb.host.internal.Opened;
import dev.tdb.linux.internal.abi.Signal;
import dev.tdb.linux.internal.call.Call;
import dev.tdb.linux.internal.file.PipeEnd;
import dev.tdb.linux.internal.task.Channel;
import dev.tdb.linux.internal.task.GuestTimer;
import dev.tdb.linux.internal.task.LinuxProcess;
import dev.tdb.linux.internal.task.PendingCall;
import dev.tdb.linux.internal.task.SignalAction;
import dev.tdb.linux.internal.task.Task;
import dev.tdb.linux.internal.task.World;
import dev.tdb.sdt.internal.system.Wait;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Who waits for whom, at one time. */
final class WaitGraph {
    /** Their handlers are there for what the program does itself, so nobody waits for them to come from outside. */
    private static final Set<Signal> OWN_DOING = Set.of(
            Signal.SIGILL,
            Signal.SIGTRAP,
            Signal.SIGABRT,
            Signal.SIGBUS,
            Signal.SIGFPE,
            Signal.SIGSEGV,
            Signal.SIGSYS,
            Signal.SIGPIPE,
            Signal.SIGCHLD,
            Signal.SIGXCPU,
            Signal.SIGXFSZ,
            Signal.SIGVTALRM,
            Signal.SIGPROF);

    /** Signals 32 and 33, which glibc's threads send each other. */
    private static final long THREAD_SIGNALS = 3L << 31;

    private final World world;

    WaitGraph(World world) {
        this.world = world;
    }

    /** Whether every task waits for another, and no timer is set. Only a signal from outside could change that. */
    boolean isAtStandstill() {
        for (Task task : world.tasks.values()) {
            if (!waitsForGuest(task) && !waitsForPipe(task)) {
                return false;
            }
        }
        for (LinuxProcess process : world.processes.values()) {
            for (GuestTimer timer : process.timers) {
                if (timer.due != Call.FOREVER && !Clocks.isCpu(timer.clock)) {
                    return false;
                }
            }
        }
        return true;
    }

    /** Whether a signal from outside would run a handler. */
    boolean heedsSignals() {
        for (Task task : world.tasks.values()) {
            long deaf = task.mask | THREAD_SIGNALS;
            for (Signal signal : OWN_DOING) {
                deaf |= task.process.bit(signal);
            }
            for (int number = 1; number <= Signal.LIMIT; number++) {
                SignalAction action = task.process.actions[number];
                if ((deaf >>> number - 1 & 1) == 0 && !action.isDefault() && !action.ignores()) {
                    return true;
                }
            }
        }
        return false;
    }

    /** What each task waits for, at a standstill. */
    Map<Task, Wait> all() {
        Map<Task, Wait> waits = new LinkedHashMap<>();
        for (Task task : world.tasks.values()) {
            Wait other = Objects.requireNonNullElse(onPipe(task), new Wait(Wait.Kind.CHILD, 0, 0, 0));
            waits.put(task, task.channel instanceof Channel.Futex ? new LockWords(task).read() : other);
        }
        return waits;
    }

    /** Whether a task waits for a lock that it holds itself, or whose holder is gone. */
    boolean isHopeless(Task task, Wait wait) {
        return wait.holder() == task.tid || (wait.holder() != 0 && holder(task, wait) == null);
    }

    /** The rings of two or more tasks in which each waits for the next. */
    List<Map<Task, Wait>> cycles() {
        List<Map<Task, Wait>> cycles = new ArrayList<>();
        Set<Task> seen = new HashSet<>();
        for (Task first : world.scheduler.sleepers()) {
            LinkedHashMap<Task, Wait> chain = new LinkedHashMap<>();
            Task task = first;
            while (task != null && task.channel instanceof Channel.Futex && waitsForGuest(task) && seen.add(task)) {
                Wait wait = new LockWords(task).read();
                chain.put(task, wait);
                task = holder(task, wait);
            }
            if (chain.containsKey(task)) {
                while (!chain.firstEntry().getKey().equals(task)) {
                    chain.pollFirstEntry();
                }
                if (chain.size() > 1) {
                    cycles.add(chain);
                }
            }
        }
        return cycles;
    }

    /** A lock that a fork has copied names a thread that knows nothing of the copy. */
    private @Nullable Task holder(Task waiter, Wait wait) {
        Task holder = world.tasks.get(wait.holder());
        return holder != null && Futexes.at(holder, wait.address()).equals(Futexes.at(waiter, wait.address()))
                ? holder
                : null;
    }

    /** A wait on a word of a file has a deadline, since the host's processes may change it. */
    private static boolean waitsForGuest(Task task) {
        return task.wakeAt == Call.FOREVER
                && task.process.hostProgram == null
                && (task.channel instanceof Channel.Futex
                        || Channel.Of.CHILD.equals(task.channel)
                        || Channel.Of.VFORK.equals(task.channel));
    }

    /** A lone thread that reads its own pipe is taken to mean it, as a way to wait until it is killed. */
    private boolean waitsForPipe(Task task) {
        Wait wait = onPipe(task);
        return wait != null && (wait.kind() == Wait.Kind.FULL_PIPE || world.tasks.size() > 1);
    }

    /** Its wait, if that is for a pipe which no host program shares. */
    private static @Nullable Wait onPipe(Task task) {
        PendingCall call = task.call;
        if (call == null || task.wakeAt != Call.FOREVER || !Channel.Of.IO.equals(task.channel)) {
            return null;
        }
        Wait.Kind kind = switch (task.process.table().callName(call.number)) {
            case "read", "readv" -> Wait.Kind.EMPTY_PIPE;
            case "write", "writev" -> Wait.Kind.FULL_PIPE;
            default -> null;
        };
        int descriptor = (int) task.process.abi().callArgument(task.cpu, 0);
        return kind != null
                        && task.process.files.find(descriptor) instanceof PipeEnd end
                        && end.handle() == Opened.NO_HANDLE
                ? new Wait(kind, descriptor, 0, 0)
                : null;
    }
}
