package dev.tdb.linux.internal.task;

import dev.tdb.linux.internal.abi.AbiTable;
import dev.tdb.linux.internal.abi.LinuxAbi;
import dev.tdb.linux.internal.abi.Signal;
import dev.tdb.linux.internal.file.ProcessFiles;
import dev.tdb.linux.internal.program.HostProgram;
import dev.tdb.linux.internal.state.Copier;
import dev.tdb.linux.internal.state.Copyable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A live guest process. One that has ended is only a {@link ChildChange} in its parent. */
public final class LinuxProcess implements Copyable<LinuxProcess> {
    public final int pid;
    public final ProcessFiles files;
    public final List<Task> tasks = new ArrayList<>();

    public final SignalQueue pending = new SignalQueue();
    public final List<ChildChange> childChanges = new ArrayList<>();
    public final List<GuestTimer> timers = new ArrayList<>();
    public final CpuAccount cpuTime = new CpuAccount();
    public final CpuAccount childrenCpuTime = new CpuAccount();

    /** Processes cloned with {@code CLONE_SIGHAND} have the same array. */
    public SignalAction[] actions = new SignalAction[Signal.LIMIT + 1];

    public AddressSpace space;
    public Credentials credentials;
    public ResourceLimits limits = ResourceLimits.DEFAULTS;
    public int parentPid;
    public int group;
    public int session;

    public int personality;
    public boolean dumpable = true;
    public boolean noNewPrivileges;
    public boolean subreaper;
    public boolean keepsCapabilities;
    public boolean shunsHugePages;
    public boolean hasExecuted;
    /** The kinds of {@code membarrier} that it has registered for. */
    public int barriers;
    /** What {@code capset} has left it, or null if its user decides. */
    public @Nullable Capabilities capabilities;

    public boolean stopped;
    public long startTime;
    /** The most resident memory that it has been told of. */
    public long peakKibibytes;

    public long childrenPeakKibibytes;

    /** What its parent gets when it ends. */
    public @Nullable Signal exitSignal = Signal.SIGCHLD;
    /** What it gets when its parent ends. */
    public @Nullable Signal orphanSignal;
    /** The task that sleeps until this process lets go of the address space, or 0. */
    public int vforkWaiter;
    /** The host program that it has become. Its one task then stays in {@code execve}, tending that. */
    public @Nullable HostProgram hostProgram;

    public LinuxProcess(int pid, AddressSpace space, ProcessFiles files, Credentials credentials) {
        this.pid = pid;
        this.space = space;
        this.files = files;
        this.credentials = credentials;
        Arrays.fill(actions, SignalAction.DEFAULT);
    }

    public LinuxAbi abi() {
        return space.image.abi();
    }

    public AbiTable table() {
        return space.image.table();
    }

    /** A signal's bit in a mask, or 0 if the guest has no such signal. */
    public long bit(Signal signal) {
        int number = table().number(signal);
        return number == 0 ? 0 : 1L << (number - 1);
    }

    /** The signals that no mask holds. */
    public long unblockable() {
        return bit(Signal.SIGKILL) | bit(Signal.SIGSTOP);
    }

    public SignalAction action(Signal signal) {
        return actions[table().number(signal)];
    }

    public Capabilities capabilities() {
        return capabilities != null ? capabilities : Capabilities.of(credentials.user());
    }

    /** Takes over what a child inherits. */
    public void inheritFrom(LinuxProcess other) {
        actions = other.actions.clone();
        limits = other.limits;
        group = other.group;
        session = other.session;
        capabilities = other.capabilities;
        keepsCapabilities = other.keepsCapabilities;
        shunsHugePages = other.shunsHugePages;
        personality = other.personality;
        dumpable = other.dumpable;
        noNewPrivileges = other.noNewPrivileges;
    }

    @Override
    public LinuxProcess copy(Copier copier) {
        LinuxProcess copy = new LinuxProcess(pid, copier.copy(space), copier.copy(files), credentials);
        copy.inheritFrom(this);
        tasks.forEach(task -> copy.tasks.add(copier.register(task, task.copyFor(copy))));
        copy.pending.addAll(pending);
        copy.actions = copier.copyArray(actions);
        childChanges.forEach(change -> copy.childChanges.add(change.copy()));
        timers.forEach(timer -> copy.timers.add(timer.copy()));
        copy.cpuTime.add(cpuTime);
        copy.childrenCpuTime.add(childrenCpuTime);
        copy.parentPid = parentPid;
        copy.subreaper = subreaper;
        copy.hasExecuted = hasExecuted;
        copy.barriers = barriers;
        copy.childrenPeakKibibytes = childrenPeakKibibytes;
        copy.stopped = stopped;
        copy.startTime = startTime;
        copy.peakKibibytes = peakKibibytes;
        copy.exitSignal = exitSignal;
        copy.orphanSignal = orphanSignal;
        copy.vforkWaiter = vforkWaiter;
        copy.hostProgram = copier.copyOrNull(hostProgram);
        return copy;
    }
}
