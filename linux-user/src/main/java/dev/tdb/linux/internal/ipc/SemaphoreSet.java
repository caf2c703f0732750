package dev.tdb.linux.internal.ipc;

import dev.tdb.host.internal.Errno;
import dev.tdb.linux.internal.state.Copier;
import dev.tdb.linux.internal.state.Copyable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** A System V semaphore set. */
public final class SemaphoreSet extends KeyedObject implements Copyable<SemaphoreSet> {
    public static final int MAX_VALUE = 32_767;

    /**
     * One {@code sembuf}.
     *
     * @param index the semaphore
     * @param change what to add, or 0 to wait until it is 0
     * @param undo whether the process's exit takes the change back
     * @param waits whether the call may wait for it
     */
    public record Operation(int index, int change, boolean undo, boolean waits) {}

    /** What each waiting thread is stuck at. */
    public final Map<Integer, Operation> waiters = new LinkedHashMap<>();

    public long operationTime;

    private final int[] lastPids;
    /** What each process's exit adds to the values. */
    private final Map<Integer, int[]> undo = new LinkedHashMap<>();

    private int[] values;

    public SemaphoreSet(int size) {
        values = new int[size];
        lastPids = new int[size];
    }

    public int size() {
        return values.length;
    }

    public int value(int index) {
        return values[index];
    }

    public int lastPid(int index) {
        return lastPids[index];
    }

    public void set(int index, int value, int pid) {
        values[index] = value;
        lastPids[index] = pid;
        undo.values().forEach(changes -> changes[index] = 0);
    }

    /** Does all the operations and returns null, or does none and returns the one that has to wait. */
    public @Nullable Operation apply(List<Operation> operations, int pid) {
        int[] after = values.clone();
        for (Operation operation : operations) {
            int value = after[operation.index] + operation.change;
            if (operation.change == 0 ? value != 0 : value < 0) {
                return operation;
            }
            if (value > MAX_VALUE) {
                throw Errno.ERANGE.exception();
            }
            after[operation.index] = value;
        }
        values = after;
        for (Operation operation : operations) {
            lastPids[operation.index] = pid;
            if (operation.undo) {
                undo.computeIfAbsent(pid, unused -> new int[size()])[operation.index] -= operation.change;
            }
        }
        return null;
    }

    /** Takes back the changes of the processes that have ended. */
    public void undoFor(IntPredicate hasEnded) {
        for (int pid : List.copyOf(undo.keySet())) {
            int[] changes = hasEnded.test(pid) ? undo.remove(pid) : null;
            for (int i = 0; changes != null && i < changes.length; i++) {
                values[i] = Math.max(0, Math.min(MAX_VALUE, values[i] + changes[i]));
            }
        }
    }

    @Override
    public SemaphoreSet copy(Copier copier) {
        SemaphoreSet copy = copyInto(new SemaphoreSet(size()));
        copy.values = values.clone();
        System.arraycopy(lastPids, 0, copy.lastPids, 0, size());
        undo.forEach((pid, changes) -> copy.undo.put(pid, changes.clone()));
        copy.waiters.putAll(waiters);
        copy.operationTime = operationTime;
        return copy;
    }
}
