package dev.tdb.linux.internal.policy;

import dev.tdb.linux.internal.call.Call;
import dev.tdb.linux.internal.call.CallRow;
import dev.tdb.linux.internal.call.CallTable;
import dev.tdb.linux.internal.io.Arguments;
import dev.tdb.linux.internal.net.SocketCalls;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * A system call as a policy sees it.
 *
 * @param row the call that it comes down to
 * @param names every name by which a rule may cover it
 * @param arguments the arguments of that call
 */
@SuppressWarnings("ArrayRecordComponent") // Made for one check, and never compared.
record Attempt(CallRow row, Set<String> names, long[] arguments) {
    private static final int ARGUMENTS = 6;
    private static final int CLONE_THREAD = 0x10000;

    /** What {@code ipc} stands for, by its first argument. */
    private static final Map<Integer, String> IPC = Map.ofEntries(
            Map.entry(1, "semop"),
            Map.entry(2, "semget"),
            Map.entry(3, "semctl"),
            Map.entry(4, "semtimedop"),
            Map.entry(11, "msgsnd"),
            Map.entry(12, "msgrcv"),
            Map.entry(13, "msgget"),
            Map.entry(14, "msgctl"),
            Map.entry(21, "shmat"),
            Map.entry(22, "shmdt"),
            Map.entry(23, "shmget"),
            Map.entry(24, "shmctl"));

    /** The calls whose names depend on their arguments. */
    private static final Set<String> VARIABLE = Set.of("socketcall", "ipc", "clone", "unlinkat", "fstatat", "statx");

    static boolean hasFixedNames(CallRow row) {
        return !VARIABLE.contains(row.plainName());
    }

    static Attempt of(Call call) {
        CallRow row = call.row();
        String name = row.name();
        long[] arguments = new long[ARGUMENTS];
        Arrays.setAll(arguments, call::arg);
        Set<String> names = row.names();
        switch (row.plainName()) {
            case "socketcall" -> {
                SocketCalls.Inner inner = SocketCalls.Inner.of(call);
                CallRow innerRow = CallTable.row(inner.name());
                names.addAll(innerRow.names());
                return new Attempt(innerRow, names, inner.arguments());
            }
            case "ipc" ->
                names.addAll(CallTable.row(IPC.getOrDefault(call.intArg(0) & 0xffff, name))
                        .names());
            case "clone" -> names.add((call.intArg(0) & CLONE_THREAD) == 0 ? "fork" : name);
            case "unlinkat" -> names.add((call.intArg(2) & Arguments.AT_REMOVEDIR) != 0 ? "rmdir" : name);
            case "fstatat", "statx" ->
                names.add(call.arg(1) == 0 || call.memory().load(call.arg(1), 1) == 0 ? "fstat" : name);
            default -> {}
        }
        return new Attempt(row, names, arguments);
    }

    List<String> paths(Call call) {
        return CallPaths.of(call, row, arguments);
    }
}
