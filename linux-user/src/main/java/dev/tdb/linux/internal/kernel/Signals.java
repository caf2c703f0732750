package dev.tdb.linux.internal.kernel;

import dev.tdb.linux.internal.abi.Signal;
import dev.tdb.linux.internal.abi.SignalInfo;
import dev.tdb.linux.internal.file.FileSignals;
import dev.tdb.linux.internal.file.Owner;
import dev.tdb.linux.internal.task.Channel;
import dev.tdb.linux.internal.task.LinuxProcess;
import dev.tdb.linux.internal.task.SignalAction;
import dev.tdb.linux.internal.task.Task;
import org.jspecify.annotations.Nullable;

/**
 * Sends signals, and chooses who takes each. Even an ignored one is queued and then dropped at delivery: a debugger may
 * want to see it, and the transitions must be the same without one.
 */
public final class Signals {
    private final Kernel kernel;

    Signals(Kernel kernel) {
        this.kernel = kernel;
    }

    public void send(LinuxProcess process, SignalInfo info) {
        if (prepare(process, info.signal())) {
            process.pending.add(process.bit(info.signal()), info);
            chooseTaker(process, process.bit(info.signal()));
        }
    }

    public void send(Task task, SignalInfo info) {
        if (info.signal() == Signal.SIGKILL) {
            send(task.process, info);
        } else if (prepare(task.process, info.signal())) {
            long bit = task.process.bit(info.signal());
            task.pending.add(bit, info);
            if ((task.mask & bit) == 0) {
                alert(task);
            }
        }
    }

    /** Sends the signals that files have raised. */
    void sendDue(FileSignals signals) {
        for (FileSignals.Due due : signals.take()) {
            Task task = due.kind() == Owner.Kind.THREAD ? kernel.world().tasks.get(due.id()) : null;
            if (task != null) {
                send(task, due.info());
            }
            for (LinuxProcess process : kernel.world().processes.values()) {
                if (due.kind() != Owner.Kind.THREAD
                        && due.id() == (due.kind() == Owner.Kind.GROUP ? process.group : process.pid)) {
                    send(process, due.info());
                }
            }
        }
    }

    /** Makes a signal the task's next transition. If it is blocked or ignored, it gets its default action back. */
    public void force(Task task, SignalInfo info) {
        LinuxProcess process = task.process;
        long bit = process.bit(info.signal());
        if ((task.mask & bit) != 0 || process.action(info.signal()).ignores()) {
            process.actions[process.table().number(info.signal())] = SignalAction.DEFAULT;
            task.mask &= ~bit;
        }
        stopFor(task, info);
    }

    /** Sets a task's blocked signals, less those that cannot be. */
    public void setMask(Task task, long mask) {
        LinuxProcess process = task.process;
        long newlyBlocked = mask & ~task.mask;
        task.mask = mask & ~process.unblockable();
        task.signalled = (task.pendingSignals() & ~task.mask) != 0;
        passOn(process, newlyBlocked);
    }

    /** Removes one of the wanted pending signals, the task's own first. */
    public @Nullable SignalInfo take(Task task, long wanted) {
        SignalInfo info = task.pending.take(wanted);
        return info != null ? info : task.process.pending.take(wanted);
    }

    /** Drops pending signals of a process and its tasks. */
    public void discard(LinuxProcess process, long signals) {
        process.pending.discard(signals);
        for (Task task : process.tasks) {
            task.pending.discard(signals);
        }
    }

    /** Finds new takers for those of these signals that the process has pending. */
    void passOn(LinuxProcess process, long signals) {
        for (long left = signals & process.pending.mask(); left != 0; left &= left - 1) {
            chooseTaker(process, Long.lowestOneBit(left));
        }
    }

    /** Lets a stopped process run again. */
    void resume(LinuxProcess process) {
        if (process.stopped) {
            process.stopped = false;
            kernel.scheduler().wakeAll(process, Channel.Of.STOPPED);
            kernel.exits().continued(process);
        }
    }

    /** Holds a signal where a debugger sees it, for the task's next transition. */
    void stopFor(Task task, SignalInfo info) {
        task.stopSignal = info;
        task.lastSignal = info;
        kernel.reporter().signalled(task, info.signal(), isFatal(task.process, info.signal()));
    }

    static boolean isFatal(LinuxProcess process, Signal signal) {
        return process.action(signal).isDefault() && signal.byDefault().isFatal();
    }

    /** Does what sending alone does, and returns whether the signal is to be queued. */
    private boolean prepare(LinuxProcess process, Signal signal) {
        if (process.hostProgram != null) {
            process.hostProgram.signal(signal);
            return false;
        }
        if (signal == Signal.SIGKILL) {
            process.stopped = false;
            for (Task task : process.tasks) {
                kernel.scheduler().wake(task);
                task.stopSignal = SignalInfo.fromKernel(signal);
            }
            return false;
        }
        if (signal == Signal.SIGCONT) {
            discard(
                    process,
                    process.bit(Signal.SIGSTOP)
                            | process.bit(Signal.SIGTSTP)
                            | process.bit(Signal.SIGTTIN)
                            | process.bit(Signal.SIGTTOU));
            resume(process);
        } else if (signal.byDefault() == Signal.Default.STOP) {
            discard(process, process.bit(Signal.SIGCONT));
        }
        // For sigtimedwait and signalfd.
        kernel.scheduler().wakeAll(process, Channel.Of.SIGNAL);
        kernel.scheduler().wakeAll(process, Channel.Of.IO);
        return process.bit(signal) != 0;
    }

    /** As in Linux, the oldest task that does not block a signal takes it. */
    private void chooseTaker(LinuxProcess process, long bit) {
        for (Task task : process.tasks) {
            if ((task.mask & bit) == 0) {
                alert(task);
                return;
            }
        }
    }

    private void alert(Task task) {
        task.signalled = true;
        if (task.call != null && !Channel.Of.STOPPED.equals(task.channel)) {
            kernel.scheduler().wake(task);
        }
    }
}
