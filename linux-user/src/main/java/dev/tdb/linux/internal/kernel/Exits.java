package dev.tdb.linux.internal.kernel;

import dev.tdb.host.internal.OutsidePrograms;
import dev.tdb.linux.internal.abi.AbiTable;
import dev.tdb.linux.internal.abi.Signal;
import dev.tdb.linux.internal.abi.SignalInfo;
import dev.tdb.linux.internal.quirk.Quirk;
import dev.tdb.linux.internal.task.Channel;
import dev.tdb.linux.internal.task.ChildChange;
import dev.tdb.linux.internal.task.CpuAccount;
import dev.tdb.linux.internal.task.LinuxProcess;
import dev.tdb.linux.internal.task.SignalAction;
import dev.tdb.linux.internal.task.Task;
import dev.tdb.linux.internal.task.World;
import dev.tdb.sdt.internal.system.Event;
import dev.tdb.sdt.internal.system.ExitStatus;
import dev.tdb.sdt.internal.system.RunRequest;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Ends tasks and processes, and tells their parents. */
public final class Exits {
    private static final int INIT = 1;

    /** As timeout(1) ends. */
    private static final int LIMIT_REACHED = 124;

    private static final int DEADLOCKED = 123;
    private static final int LOADER_FAILED = 127;
    private static final int SHELL_SIGNAL_BASE = 128;

    private final Kernel kernel;

    Exits(Kernel kernel) {
        this.kernel = kernel;
    }

    /** Ends one task, and with the last one its process. */
    public void exitTask(Task task, int code) {
        if (task.process.tasks.size() == 1) {
            exit(task, code);
        } else {
            kernel.observer().threadEnding(task);
            release(task);
            kernel.signals().passOn(task.process, ~task.mask);
        }
    }

    /** Ends a task's process. */
    public void exit(Task task, int code) {
        String line = code == LOADER_FAILED && task.process.pid == kernel.world().firstPid
                ? new Obituary(task, kernel.witness()).ofLoader()
                : "";
        end(task.process, ChildChange.Kind.EXITED, code & 0xff, new ExitStatus(code & 0xff, 0, line));
    }

    /**
     * Ends a process by a signal that a task has taken. A {@code reason}, if not empty, says why the kernel sent it.
     */
    void die(Task task, SignalInfo info, String reason) {
        LinuxProcess process = task.process;
        Signal signal = info.signal();
        Obituary obituary = new Obituary(task, kernel.witness());
        boolean isFirst = process.pid == kernel.world().firstPid;
        boolean isNews = !kernel.horizon().isPast(kernel.world().time - 1)
                && !kernel.horizon().isOnDetour();
        if (!isFirst && isNews && obituary.isCrash(info) && !kernel.quirks().has(Quirk.UNTOLD_CRASHES)) {
            kernel.witness().tell(obituary.ofDeath(info, reason, false));
        }
        // A shell says nothing of SIGINT and SIGPIPE either, and a debugger's kill is no news.
        boolean worthALine = isFirst && signal != Signal.SIGINT && signal != Signal.SIGPIPE;
        kill(process, signal, worthALine ? String.join("\n", obituary.ofDeath(info, reason, true)) : "");
    }

    /** Ends a process by a signal, with a line for the user or none. */
    void kill(LinuxProcess process, Signal signal, String line) {
        ExitStatus status = new ExitStatus(SHELL_SIGNAL_BASE + signal.hostNumber(), signal.gdbNumber(), line);
        end(process, ChildChange.Kind.KILLED, process.table().number(signal), status);
    }

    /** Makes a process do as the host program that it stands for has done. */
    public void followHostProgram(Task task, OutsidePrograms.Change change) {
        Signal signal = Objects.requireNonNullElse(Signal.ofHostNumber(change.status()), Signal.SIGKILL);
        task.process.cpuTime.addNanos(change.cpuNanos());
        if (change.code() == OutsidePrograms.Change.EXITED) {
            exit(task, change.status());
        } else if (change.hasEnded()) {
            kill(task.process, task.process.bit(signal) == 0 ? Signal.SIGKILL : signal, "");
        } else if (change.code() == OutsidePrograms.Change.CONTINUED) {
            continued(task.process);
        } else {
            stopped(task.process, signal);
        }
    }

    void outOfMemory(Task task) {
        long mebibytes = task.memory().residentBytes() >> 20;
        die(
                task,
                SignalInfo.fromKernel(Signal.SIGKILL),
                "out of memory with " + mebibytes
                        + " MiB in use; give tdb more with TDB_JAVA_OPTS=-Xmx16g or the like");
    }

    /** Ends the run because a task is about to pass the limit on instructions. */
    void reachLimit(Task task) {
        String line = new Obituary(task, kernel.witness()).ofLimit(kernel.world().instructions);
        endAll(new ExitStatus(LIMIT_REACHED, Signal.SIGXCPU.gdbNumber(), line));
    }

    /** Ends a run in which every task would wait for ever. */
    void endDeadlock(String description) {
        endAll(new ExitStatus(DEADLOCKED, Signal.SIGKILL.gdbNumber(), description));
    }

    /** Ends every process. The status is the run's, even if the first process has had one of its own. */
    void endAll(ExitStatus status) {
        for (LinuxProcess process : List.copyOf(kernel.world().processes.values())) {
            if (process.hostProgram != null) {
                process.hostProgram.signal(Signal.SIGKILL);
            }
            end(process, ChildChange.Kind.KILLED, process.table().number(Signal.SIGKILL), status);
        }
        kernel.world().exitStatus = status;
    }

    /** Takes a task out of the world, and lets go of the futexes that it holds. */
    void release(Task task) {
        kernel.world().remove(task);
        kernel.futexes().abandon(task);
    }

    /** Wakes the parent that has lent its address space to a process. */
    void releaseVfork(LinuxProcess child) {
        Task parent = kernel.world().tasks.get(child.vforkWaiter);
        child.vforkWaiter = 0;
        if (parent != null) {
            kernel.scheduler().wake(parent);
            if (kernel.reporter().wants(parent.process, RunRequest.Report.VFORK)) {
                kernel.reporter().add(new Event.VforkDone(parent.tid));
            }
        }
    }

    void stopped(LinuxProcess process, Signal signal) {
        tellParent(
                process,
                describe(process, ChildChange.Kind.STOPPED, process.table().number(signal)));
    }

    void continued(LinuxProcess process) {
        tellParent(
                process,
                describe(process, ChildChange.Kind.CONTINUED, process.table().number(Signal.SIGCONT)));
    }

    private void end(LinuxProcess process, ChildChange.Kind kind, int number, ExitStatus status) {
        World world = kernel.world();
        int code = kernel.observer().ending(process, status);
        ChildChange change = describe(process, kind, kind == ChildChange.Kind.EXITED ? code : number);
        for (Task task : List.copyOf(process.tasks)) {
            release(task);
        }
        process.files.exit();
        process.space.machine.memory().retire();
        if (kernel.observer().leaving(process) && !kernel.reporter().isTraced(process)) {
            kernel.machines().spare(process.space);
        }
        kernel.scheduler().wakeAll(Channel.Of.IO);
        world.processes.remove(process.pid);
        kernel.signals().sendDue(process.files.shared().signals());
        if (process.pid == world.firstPid) {
            world.exitStatus = status;
        }
        if (kernel.reporter().isTraced(process)) {
            kernel.reporter().add(new Event.Exited(process.pid, status));
        }
        releaseVfork(process);
        orphanChildren(process);
        tellParent(process, change);
        if (process.pid == world.firstPid && world.toldToEnd) {
            for (LinuxProcess orphan : List.copyOf(world.processes.values())) {
                kernel.signals().send(orphan, SignalInfo.fromKernel(Signal.SIGKILL));
            }
        }
    }

    private void orphanChildren(LinuxProcess process) {
        World world = kernel.world();
        boolean plain = kernel.quirks().has(Quirk.PLAIN_CHILDREN);
        LinuxProcess reaper = world.processes.get(process.parentPid);
        while (reaper != null && !reaper.subreaper) {
            reaper = world.processes.get(reaper.parentPid);
        }
        for (LinuxProcess child : new ArrayList<>(world.processes.values())) {
            if (child.parentPid == process.pid) {
                child.parentPid = reaper == null ? INIT : reaper.pid;
                child.exitSignal = plain ? child.exitSignal : Signal.SIGCHLD;
                if (child.orphanSignal != null) {
                    kernel.signals().send(child, SignalInfo.fromKernel(child.orphanSignal));
                }
                if (child.stopped && reaper == null) {
                    // Nobody is left to continue it.
                    kernel.signals().send(child, SignalInfo.fromKernel(Signal.SIGHUP));
                    kernel.signals().send(child, SignalInfo.fromKernel(Signal.SIGCONT));
                }
            }
        }
        if (reaper != null) {
            for (ChildChange change : process.childChanges) {
                if (plain || !change.hasEnded()) {
                    reaper.childChanges.add(change.adopted());
                } else {
                    tell(reaper, change.adopted(), Signal.SIGCHLD);
                }
            }
            kernel.scheduler().wakeAll(reaper, Channel.Of.CHILD);
        }
    }

    private ChildChange describe(LinuxProcess child, ChildChange.Kind kind, int status) {
        long userTime = 0;
        long peak = 0;
        if (!kernel.quirks().has(Quirk.SHORT_SIGINFO)
                && kernel.world().processes.containsKey(child.parentPid)) {
            kernel.clocks().settle();
            userTime = Clocks.ticks(child.cpuTime.nanos(), child.table());
            peak = Math.max(kernel.notePeakMemory(child), child.childrenPeakKibibytes);
        }
        ChildChange change = new ChildChange(
                child.pid,
                child.group,
                child.session,
                child.credentials.user().real(),
                kind,
                status,
                new CpuAccount(),
                peak,
                userTime,
                child.exitSignal != Signal.SIGCHLD,
                child.tasks.getFirst().name);
        if (change.hasEnded()) {
            change.cpuTime().add(child.cpuTime);
            change.cpuTime().add(child.childrenCpuTime);
        }
        return change;
    }

    private void tellParent(LinuxProcess child, ChildChange change) {
        LinuxProcess parent = kernel.world().processes.get(child.parentPid);
        if (parent != null) {
            tell(parent, change, change.hasEnded() ? child.exitSignal : Signal.SIGCHLD);
        }
    }

    private void tell(LinuxProcess parent, ChildChange change, @Nullable Signal signal) {
        AbiTable table = parent.table();
        boolean bySigchld = signal == Signal.SIGCHLD || kernel.quirks().has(Quirk.PLAIN_CHILDREN);
        SignalAction action = bySigchld ? parent.action(Signal.SIGCHLD) : SignalAction.DEFAULT;
        parent.childChanges.removeIf(earlier -> earlier.pid() == change.pid());
        if (!change.hasEnded() || !(action.ignores() || action.has(table.constant("SA_NOCLDWAIT")))) {
            parent.childChanges.add(change);
        }
        kernel.scheduler().wakeAll(parent, Channel.Of.CHILD);
        if (signal != null && !action.ignores() && (change.hasEnded() || !action.has(table.constant("SA_NOCLDSTOP")))) {
            kernel.signals().send(parent, change.asSignal(signal));
        }
    }
}
