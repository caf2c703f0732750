package dev.tdb.linux.internal.task;

import dev.tdb.sdt.internal.memory.SharedMemory;

/**
 * A System V shared memory segment.
 *
 * @param id its id
 * @param key its key, or 0 if it is private or has been removed
 * @param size its bytes
 * @param mode its permission bits
 * @param creator the process that made it
 * @param removed whether it goes with its last attachment
 * @param memory its contents
 */
public record SharedSegment(int id, int key, long size, int mode, int creator, boolean removed, SharedMemory memory) {
    public SharedSegment with(int newKey, int newMode, boolean isRemoved) {
        return new SharedSegment(id, newKey, size, newMode, creator, isRemoved, memory);
    }
}
