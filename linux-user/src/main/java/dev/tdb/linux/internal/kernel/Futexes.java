package dev.tdb.linux.internal.kernel;

import dev.tdb.linux.internal.task.Channel;
import dev.tdb.linux.internal.task.Task;
import dev.tdb.sdt.internal.memory.Area;
import dev.tdb.sdt.internal.memory.GuestFault;
import dev.tdb.sdt.internal.memory.GuestMemory;
import java.util.ArrayList;
import java.util.List;

/** Finds and wakes the tasks that wait on a futex. A waiter keeps its bit set in its call's progress. */
public final class Futexes {
    public static final int ANY = -1;
    /** The progress of a task that waits for a priority-inheriting lock: every bit, and a mark. */
    public static final long LOCKING = 0x1_ffff_ffffL;

    public static final int WAITERS = 0x8000_0000;
    public static final int OWNER_DIED = 0x4000_0000;
    public static final int TID_MASK = 0x3fff_ffff;

    /** Linux's bound on a robust list, which may be a cycle. */
    private static final int ROBUST_LIMIT = 2048;

    private final Kernel kernel;

    Futexes(Kernel kernel) {
        this.kernel = kernel;
    }

    /** Names the word at an address. In shared memory it has the same name in every process. */
    public static Channel.Futex at(Task task, long address) {
        Area area = task.memory().areaAt(address);
        return area != null && area.backing().isShared()
                ? new Channel.Futex(area.backing(), area.offset() + address - area.start())
                : new Channel.Futex(task.process.space.machine, address);
    }

    /** Up to {@code limit} of a futex's waiters, longest waiting first. */
    public List<Task> waiters(Channel.Futex futex, int limit, int bits) {
        List<Task> found = new ArrayList<>();
        for (Task task : kernel.scheduler().sleepers()) {
            if (found.size() >= limit) {
                break;
            }
            if (futex.equals(task.channel) && task.call != null && ((int) task.call.progress & bits) != 0) {
                found.add(task);
            }
        }
        return found;
    }

    /** Wakes up to {@code limit} waiters, and returns how many. */
    public int wake(Channel.Futex futex, int limit, int bits) {
        List<Task> waiters = waiters(futex, limit, bits);
        for (Task task : waiters) {
            wake(task);
        }
        return waiters.size();
    }

    /** Ends a waiter's call with success. */
    private void wake(Task waiter) {
        if (waiter.call != null) {
            waiter.call.woken = true;
        }
        kernel.scheduler().wake(waiter);
    }

    /** For a task that leaves its address space: marks its robust mutexes, and tells whoever joins it. */
    void abandon(Task task) {
        try {
            if (task.clearTid != 0) {
                task.memory().store(task.clearTid, Integer.BYTES, 0);
                wake(at(task, task.clearTid), 1, ANY);
            }
            if (task.robustList != 0) {
                abandonRobustList(task);
            }
        } catch (GuestFault ignored) {
            // Linux too gives up silently at a bad pointer.
        }
        task.clearTid = 0;
        task.robustList = 0;
    }

    private void abandonRobustList(Task task) {
        GuestMemory memory = task.memory();
        int word = task.process.table().wordSize();
        int unused = Long.SIZE - word * Byte.SIZE;
        long head = task.robustList;
        long offset = memory.load(head + word, word) << unused >> unused;
        // The low bit of a link marks a priority-inheriting mutex.
        long changing = memory.load(head + 2L * word, word) & ~1L;
        long entry = memory.load(head, word) & ~1L;
        for (int left = ROBUST_LIMIT; entry != head && left > 0; left--) {
            long next = memory.load(entry, word) & ~1L;
            if (entry != changing) {
                markOwnerDead(task, entry + offset);
            }
            entry = next;
        }
        if (changing != 0) {
            markOwnerDead(task, changing + offset);
        }
    }

    private void markOwnerDead(Task task, long address) {
        int value = (int) task.memory().load(address, Integer.BYTES);
        if ((value & TID_MASK) == task.tid) {
            task.memory().store(address, Integer.BYTES, (value & WAITERS) | OWNER_DIED);
        }
        if ((value & TID_MASK) == task.tid || value == 0) {
            for (Task waiter : waiters(at(task, address), 1, ANY)) {
                if (waiter.call != null && waiter.call.progress == LOCKING) {
                    // It does not hold the lock yet, so it must try again.
                    kernel.scheduler().wake(waiter);
                } else {
                    wake(waiter);
                }
            }
        }
    }
}
