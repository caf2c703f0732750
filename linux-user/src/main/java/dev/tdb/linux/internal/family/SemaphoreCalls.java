package dev.tdb.linux.internal.family;

import static dev.tdb.linux.internal.family.KeyedObjects.IPC_64;
import static dev.tdb.linux.internal.family.KeyedObjects.IPC_INFO;
import static dev.tdb.linux.internal.family.KeyedObjects.IPC_NOWAIT;
import static dev.tdb.linux.internal.family.KeyedObjects.IPC_RMID;
import static dev.tdb.linux.internal.family.KeyedObjects.IPC_SET;
import static dev.tdb.linux.internal.family.KeyedObjects.IPC_STAT;
import static dev.tdb.linux.internal.family.KeyedObjects.MAX_OBJECTS;
import static dev.tdb.linux.internal.family.KeyedObjects.READ;
import static dev.tdb.linux.internal.family.KeyedObjects.WRITE;

import dev.tdb.host.internal.Errno;
import dev.tdb.linux.internal.call.Call;
import dev.tdb.linux.internal.call.Restart;
import dev.tdb.linux.internal.io.Arguments;
import dev.tdb.linux.internal.ipc.SemaphoreSet;
import dev.tdb.linux.internal.ipc.SemaphoreSet.Operation;
import dev.tdb.linux.internal.kernel.Family;
import dev.tdb.linux.internal.kernel.Kernel;
import dev.tdb.linux.internal.kernel.KernelCall;
import dev.tdb.linux.internal.task.LinuxProcess;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;

/** System V semaphores, among the processes of one guest. */
public final class SemaphoreCalls implements Family {
    private static final int GETPID = 11;
    private static final int GETVAL = 12;
    private static final int GETALL = 13;
    private static final int GETNCNT = 14;
    private static final int GETZCNT = 15;
    private static final int SETVAL = 16;
    private static final int SETALL = 17;
    private static final int SEM_STAT = 18;
    private static final int SEM_INFO = 19;
    private static final int SEM_STAT_ANY = 20;
    /** What {@code seminfo} gives as the size of an undo record. */
    private static final int UNDO_BYTES = 20;

    private static final int SEM_UNDO = 0x1000;
    private static final int SEMBUF_BYTES = 6;
    private static final int MAX_SEMAPHORES = 32_000;
    private static final int MAX_OPERATIONS = 500;

    private final Kernel kernel;

    public SemaphoreCalls(Kernel kernel) {
        this.kernel = kernel;
    }

    @Override
    public long serve(KernelCall call) {
        return switch (call.name()) {
            case "semget" -> get(call, call.intArg(1));
            case "semop" -> operate(call, 0);
            case "semtimedop", "semtimedop_time64" -> operate(call, call.arg(3));
            case "semctl" -> control(call, call.intArg(2) & ~IPC_64, call.arg(3));
            default -> KernelCall.UNKNOWN;
        };
    }

    private long get(KernelCall call, int size) {
        Arguments.require(size >= 0 && size <= MAX_SEMAPHORES);
        int id = sets(call).get(call.intArg(0), call.intArg(2), () -> {
            Arguments.require(size > 0);
            return new SemaphoreSet(size);
        });
        Arguments.require(size <= sets(call).find(id).size());
        return id;
    }

    private long operate(KernelCall call, long timeout) {
        SemaphoreSet set = find(call);
        set.waiters.remove(call.tid());
        List<Operation> operations = readOperations(call, set);
        long patience = timeout == 0 ? Call.FOREVER : call.readTimespec(timeout);
        sets(call).permit(set, operations.stream().allMatch(operation -> operation.change() == 0) ? READ : WRITE);
        Operation stuck = set.apply(operations, call.pid());
        if (stuck == null) {
            set.operationTime = sets(call).seconds();
            call.wakeIo();
            return 0;
        }
        if (!stuck.waits() || call.timedOut()) {
            throw Errno.EAGAIN.exception();
        }
        if (!call.interrupted()) {
            set.waiters.put(call.tid(), stuck);
        }
        return call.awaitIo(timeout == 0 ? Call.FOREVER : call.deadlineAfter(patience), Restart.NEVER);
    }

    private static List<Operation> readOperations(KernelCall call, SemaphoreSet set) {
        Arguments.require(call.intArg(2) != 0);
        if (Integer.compareUnsigned(call.intArg(2), MAX_OPERATIONS) > 0) {
            throw Errno.E2BIG.exception();
        }
        List<Operation> operations = new ArrayList<>();
        for (long i = 0; i < call.intArg(2); i++) {
            long at = call.arg(1) + i * SEMBUF_BYTES;
            int index = readShort(call, at, 0);
            int flags = readShort(call, at, 2);
            if (index >= set.size()) {
                throw Errno.EFBIG.exception();
            }
            operations.add(new Operation(
                    index, (short) readShort(call, at, 1), (flags & SEM_UNDO) != 0, (flags & IPC_NOWAIT) == 0));
        }
        return operations;
    }

    private long control(KernelCall call, int command, long argument) {
        if (command == IPC_INFO || command == SEM_INFO) {
            return sumUp(call, command == SEM_INFO, argument);
        }
        if (command == SEM_STAT || command == SEM_STAT_ANY) {
            int id = sets(call).idAt(call.intArg(0));
            describe(call, sets(call).permit(sets(call).find(id), command == SEM_STAT ? READ : 0), argument);
            return id;
        }
        SemaphoreSet set = find(call);
        if (command != IPC_RMID && command != IPC_SET) {
            sets(call).permit(set, command == SETVAL || command == SETALL ? WRITE : READ);
        }
        switch (command) {
            case IPC_RMID -> sets(call).remove(call.intArg(0));
            case IPC_SET -> sets(call).change(set, argument);
            case IPC_STAT -> describe(call, set, argument);
            case GETALL -> {
                for (int i = 0; i < set.size(); i++) {
                    call.memory().store(argument + (long) i * Short.BYTES, Short.BYTES, set.value(i));
                }
            }
            case SETALL -> {
                int[] values = new int[set.size()];
                for (int i = 0; i < values.length; i++) {
                    values[i] = readShort(call, argument, i);
                }
                assign(call, set, 0, values);
            }
            case SETVAL -> assign(call, set, index(call, set), intMember(call, argument));
            default -> {
                return query(set, index(call, set), command);
            }
        }
        return 0;
    }

    private void describe(KernelCall call, SemaphoreSet set, long address) {
        sets(call)
                .describe(set)
                .set("sem_otime", set.operationTime)
                .set("sem_nsems", set.size())
                .write(call.memory(), address);
    }

    /** Writes a {@code seminfo}: the limits, in place of two of which it may tell how much is used. */
    private long sumUp(KernelCall call, boolean use, long address) {
        KeyedObjects<SemaphoreSet> sets = sets(call);
        long most = (long) MAX_OBJECTS * MAX_SEMAPHORES;
        long used = sets.all().stream().mapToLong(SemaphoreSet::size).sum();
        sets.writeInts(
                address,
                most,
                MAX_OBJECTS,
                most,
                most,
                MAX_SEMAPHORES,
                MAX_OPERATIONS,
                MAX_OPERATIONS,
                use ? sets.all().size() : UNDO_BYTES,
                SemaphoreSet.MAX_VALUE,
                use ? used : SemaphoreSet.MAX_VALUE);
        return sets.lastIndex();
    }

    private long query(SemaphoreSet set, int index, int command) {
        return switch (command) {
            case GETVAL -> set.value(index);
            case GETPID -> set.lastPid(index);
            case GETNCNT, GETZCNT -> {
                set.waiters.keySet().retainAll(kernel.world().tasks.keySet());
                yield set.waiters.values().stream()
                        .filter(stuck -> stuck.index() == index && (stuck.change() == 0) == (command == GETZCNT))
                        .count();
            }
            default -> throw Errno.EINVAL.exception();
        };
    }

    private void assign(KernelCall call, SemaphoreSet set, int first, int... values) {
        for (int value : values) {
            if (value < 0 || value > SemaphoreSet.MAX_VALUE) {
                throw Errno.ERANGE.exception();
            }
        }
        for (int i = 0; i < values.length; i++) {
            set.set(first + i, values[i], call.pid());
        }
        set.changeTime = sets(call).seconds();
        call.wakeIo();
    }

    /** The exit of a process wakes every waiter, so what it leaves to undo can wait for the next look at the set. */
    private SemaphoreSet find(KernelCall call) {
        SemaphoreSet set = sets(call).find(call.intArg(0));
        set.undoFor(pid -> {
            LinuxProcess process = kernel.world().processes.get(pid);
            return process == null || process.tasks.isEmpty();
        });
        return set;
    }

    private KeyedObjects<SemaphoreSet> sets(KernelCall call) {
        return new KeyedObjects<>(kernel, call, kernel.world().ipc.semaphores, "sem_ds");
    }

    private static int index(KernelCall call, SemaphoreSet set) {
        Arguments.require(call.intArg(1) >= 0 && call.intArg(1) < set.size());
        return call.intArg(1);
    }

    /** The int of a {@code union semun} that was passed in a register. */
    private static int intMember(KernelCall call, long union) {
        boolean upper = call.table().wordSize() == Long.BYTES
                && call.table().byteOrder().equals(ByteOrder.BIG_ENDIAN);
        return (int) (upper ? union >> Integer.SIZE : union);
    }

    private static int readShort(KernelCall call, long array, int index) {
        return (int) call.memory().load(array + (long) index * Short.BYTES, Short.BYTES);
    }
}
