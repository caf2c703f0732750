package dev.tdb.linux.internal.family;

import dev.tdb.host.internal.Errno;
import dev.tdb.linux.internal.kernel.Family;
import dev.tdb.linux.internal.kernel.KernelCall;

/** The {@code ipc} call, through which some ABIs reach all the System V calls. */
public final class IpcCall implements Family {
    private static final int SEMOP = 1;
    private static final int SEMGET = 2;
    private static final int SEMCTL = 3;
    private static final int SEMTIMEDOP = 4;
    private static final int MSGSND = 11;
    private static final int MSGRCV = 12;
    private static final int MSGGET = 13;
    private static final int MSGCTL = 14;
    private static final int SHMAT = 21;
    private static final int SHMDT = 22;
    private static final int SHMGET = 23;
    private static final int SHMCTL = 24;

    @Override
    public long serve(KernelCall call) {
        if (!call.name().equals("ipc")) {
            return KernelCall.UNKNOWN;
        }
        long first = call.arg(1);
        long second = call.arg(2);
        long third = call.arg(3);
        long pointer = call.arg(4);
        // Only the 32-bit form passes some arguments through memory.
        boolean narrow = call.table().wordSize() == Integer.BYTES;
        return switch (call.intArg(0) & 0xffff) {
            case SEMOP -> call.invoke("semop", first, pointer, second);
            case SEMGET -> call.invoke("semget", first, second, third);
            case SEMCTL -> call.invoke("semctl", first, second, third, narrow ? call.readWord(pointer) : pointer);
            case SEMTIMEDOP -> call.invoke("semtimedop", first, pointer, second, call.arg(5));
            case MSGSND -> call.invoke("msgsnd", first, pointer, second, third);
            case MSGRCV ->
                narrow && call.intArg(0) == MSGRCV
                        ? call.invoke(
                                "msgrcv",
                                first,
                                call.readWord(pointer),
                                second,
                                call.readWord(pointer + Integer.BYTES),
                                third)
                        : call.invoke("msgrcv", first, pointer, second, call.arg(5), third);
            case MSGGET -> call.invoke("msgget", first, second);
            case MSGCTL -> call.invoke("msgctl", first, second, pointer);
            case SHMAT -> {
                call.writeWord(third, call.invoke("shmat", first, pointer, second));
                yield 0;
            }
            case SHMDT -> call.invoke("shmdt", pointer);
            case SHMGET -> call.invoke("shmget", first, second, third);
            case SHMCTL -> call.invoke("shmctl", first, second, pointer);
            default -> throw Errno.ENOSYS.exception();
        };
    }
}
