package dev.tdb.linux.internal.debug;

import dev.tdb.linux.internal.kernel.Kernel;
import dev.tdb.linux.internal.kernel.TaskObserver;
import dev.tdb.linux.internal.loader.Loader;
import dev.tdb.linux.internal.loader.Mapping;
import dev.tdb.linux.internal.net.SocketCalls;
import dev.tdb.linux.internal.task.LinuxProcess;
import dev.tdb.linux.internal.task.Task;
import dev.tdb.sdt.internal.memory.Area;
import dev.tdb.sdt.internal.memory.Backing;
import dev.tdb.sdt.internal.memory.GuestFault;
import dev.tdb.sdt.internal.system.Examiner;
import dev.tdb.sdt.internal.system.ExitStatus;
import dev.tdb.sdt.internal.system.GuestProcess;
import dev.tdb.sdt.internal.system.GuestThread;
import dev.tdb.sdt.internal.system.SystemObserver;
import java.util.Objects;
import java.util.Optional;

/** Shows the kernel's tasks to an observer, and serves it. */
public final class Observed implements TaskObserver, SystemObserver.Services {
    private final Kernel kernel;
    private final SystemObserver observer;
    private final Examiner examiner;

    public Observed(Kernel kernel, SystemObserver observer, Examiner examiner) {
        this.kernel = kernel;
        this.observer = observer;
        this.examiner = examiner;
    }

    @Override
    public void began(Task task) {
        observer.began(shown(task));
    }

    @Override
    public void spawned(Task parent, Task child) {
        observer.spawned(shown(parent), shown(child));
    }

    @Override
    public void running(Task task) {
        observer.running(shown(task));
    }

    @Override
    public void faulted(Task task, GuestFault fault) {
        observer.faulted(shown(task), fault);
    }

    @Override
    public void interrupted(Task task) {
        observer.interrupted(shown(task));
    }

    @Override
    public void diverted(Task task) {
        observer.diverted(shown(task));
    }

    @Override
    public void threadEnding(Task task) {
        observer.threadEnding(shown(task));
    }

    @Override
    public int ending(LinuxProcess process, ExitStatus status) {
        return observer.ending(new DebuggedProcess(process, examiner), status, isLastOnMachine(process));
    }

    @Override
    public boolean leaving(LinuxProcess process) {
        return isLastOnMachine(process) && observer.left(process.space.machine);
    }

    private boolean isLastOnMachine(LinuxProcess process) {
        boolean last = process.hostProgram == null;
        for (LinuxProcess other : kernel.world().processes.values()) {
            last &= other.equals(process)
                    || other.hostProgram != null
                    || !other.space.machine.equals(process.space.machine);
        }
        return last;
    }

    @Override
    public GuestThread running() {
        return shown(Objects.requireNonNull(kernel.scheduler().current()));
    }

    @Override
    public Optional<GuestThread> caller() {
        Task task = kernel.scheduler().current();
        return task == null || task.call == null || (task.call.parked && task.signalled)
                ? Optional.empty()
                : Optional.of(shown(task));
    }

    @Override
    public long time() {
        return kernel.world().time;
    }

    @Override
    public String nextCall(GuestThread thread) {
        LinuxProcess process = Objects.requireNonNull(
                kernel.world().processes.get(thread.process().pid()));
        return process.table().callName(process.abi().callNumber(thread.cpu()));
    }

    @Override
    public String innerCall(String call, long selector) {
        return call.equals("socketcall") ? SocketCalls.Inner.nameOf(selector) : "";
    }

    @Override
    public boolean mapZeros(GuestProcess shown, long start, long length) {
        LinuxProcess process = Objects.requireNonNull(kernel.world().processes.get(shown.pid()));
        boolean allowed = process.space.allows(length, process.limits.soft("RLIMIT_AS"));
        if (allowed) {
            int rights = Loader.heapRights(kernel.quirks());
            shown.machine().memory().map(new Area(start, start + length, rights, Backing.ZEROS, 0, Mapping.ANONYMOUS));
            // It is no write of the program's.
            shown.machine().memory().takeHits();
        }
        return allowed;
    }

    private GuestThread shown(Task task) {
        return new DebuggedThread(task, examiner);
    }
}
