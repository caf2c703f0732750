package dev.tdb.linux.internal.ipc;

import dev.tdb.linux.internal.file.OpenFile;
import dev.tdb.linux.internal.state.Copier;
import dev.tdb.linux.internal.state.Copyable;
import java.util.LinkedHashMap;
import java.util.Map;

/** The System V objects by id, and the POSIX queues by name. */
public final class IpcObjects implements Copyable<IpcObjects> {
    public final Map<Integer, SharedSegment> segments = new LinkedHashMap<>();
    public final Map<Integer, SemaphoreSet> semaphores = new LinkedHashMap<>();
    public final Map<Integer, TypedQueue> typedQueues = new LinkedHashMap<>();
    public final Map<String, PosixQueue> posixQueues = new LinkedHashMap<>();

    /** For each socket on which a C library awaits notices of queues, by its serial number, the other end. */
    public final Map<Long, OpenFile> noticeSenders = new LinkedHashMap<>();

    @Override
    public IpcObjects copy(Copier copier) {
        IpcObjects copy = new IpcObjects();
        segments.forEach((id, segment) -> copy.segments.put(id, copier.copy(segment)));
        semaphores.forEach((id, set) -> copy.semaphores.put(id, copier.copy(set)));
        typedQueues.forEach((id, queue) -> copy.typedQueues.put(id, copier.copy(queue)));
        posixQueues.forEach((name, queue) -> copy.posixQueues.put(name, copier.copy(queue)));
        noticeSenders.forEach((serial, file) -> copy.noticeSenders.put(serial, copier.copy(file)));
        return copy;
    }
}
