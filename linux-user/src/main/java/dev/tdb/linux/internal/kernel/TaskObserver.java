package dev.tdb.linux.internal.kernel;

import dev.tdb.linux.internal.task.LinuxProcess;
import dev.tdb.linux.internal.task.Task;
import dev.tdb.sdt.internal.memory.GuestFault;
import dev.tdb.sdt.internal.system.ExitStatus;

/** The kernel's side of a {@link SystemObserver}, which describes its methods. By default nobody listens. */
public interface TaskObserver {
    default void began(Task task) {}

    default void spawned(Task parent, Task child) {}

    default void running(Task task) {}

    default void faulted(Task task, GuestFault fault) {}

    default void interrupted(Task task) {}

    default void diverted(Task task) {}

    default void threadEnding(Task task) {}

    default int ending(LinuxProcess process, ExitStatus status) {
        return status.code();
    }

    /** A process has ended, or has left its program. */
    default boolean leaving(LinuxProcess process) {
        return false;
    }

    /** The observer of a run that has none. */
    final class None implements TaskObserver {}
}
