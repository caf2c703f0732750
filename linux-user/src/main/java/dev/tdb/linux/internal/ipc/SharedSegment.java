package dev.tdb.linux.internal.ipc;

import dev.tdb.linux.internal.state.Copier;
import dev.tdb.linux.internal.state.Copyable;
import dev.tdb.sdt.internal.memory.SharedMemory;

/** A System V shared memory segment. Copies share its memory, which a checkpoint saves on its own. */
public final class SharedSegment extends KeyedObject implements Copyable<SharedSegment> {
    public final long size;
    public final int creatorPid;
    public final SharedMemory memory;
    /** The process that last attached or detached it. */
    public int lastPid;
    /** Whether it goes with its last attachment. */
    public boolean removed;

    public boolean locked;
    public long attachTime;
    public long detachTime;

    public SharedSegment(long size, int creatorPid, SharedMemory memory) {
        this.size = size;
        this.creatorPid = creatorPid;
        this.memory = memory;
    }

    @Override
    public SharedSegment copy(Copier copier) {
        SharedSegment copy = copyInto(new SharedSegment(size, creatorPid, memory));
        copy.lastPid = lastPid;
        copy.removed = removed;
        copy.locked = locked;
        copy.attachTime = attachTime;
        copy.detachTime = detachTime;
        return copy;
    }
}
