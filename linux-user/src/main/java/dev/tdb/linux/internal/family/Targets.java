package dev.tdb.linux.internal.family;

import dev.tdb.host.internal.Errno;
import dev.tdb.linux.internal.kernel.Kernel;
import dev.tdb.linux.internal.kernel.KernelCall;
import dev.tdb.linux.internal.task.LinuxProcess;
import dev.tdb.linux.internal.task.Task;

/** Finds what an id in a call's arguments names. 0 is the caller, and one that names nothing is ESRCH. */
final class Targets {
    private Targets() {}

    static Task task(Kernel kernel, KernelCall call, int tid) {
        Task task = tid == 0 ? call.task() : kernel.world().tasks.get(tid);
        if (task == null) {
            throw Errno.ESRCH.exception();
        }
        return task;
    }

    static LinuxProcess process(Kernel kernel, KernelCall call, int id) {
        LinuxProcess process = kernel.world().processes.get(id);
        return process != null ? process : task(kernel, call, id).process;
    }
}
