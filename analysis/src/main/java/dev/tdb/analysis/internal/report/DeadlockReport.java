package dev.tdb.analysis.internal.report;

import dev.tdb.analysis.internal.symbols.Names;
import dev.tdb.analysis.internal.symbols.Symbols;
import dev.tdb.analysis.internal.unwind.Unwinder;
import dev.tdb.sdt.internal.system.GuestProcess;
import dev.tdb.sdt.internal.system.GuestThread;
import dev.tdb.sdt.internal.system.Wait;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Says of each waiting thread what it waits for, who holds that, and how it came there. */
final class DeadlockReport {
    /** The C library's function is no further than this from the system call. */
    private static final int LIBRARY_DEPTH = 6;

    private static final int COMPARED_DEPTH = 1000;

    private final Symbols symbols;
    private final Unwinder unwinder;
    private final Map<GuestThread, Wait> waits;
    private final boolean hasSeveralProcesses;

    DeadlockReport(Symbols symbols, Map<GuestThread, Wait> waits) {
        this.symbols = symbols;
        this.waits = waits;
        unwinder = new Unwinder(symbols);
        hasSeveralProcesses = waits.keySet().stream()
                        .map(thread -> thread.process().pid())
                        .distinct()
                        .count()
                > 1;
    }

    /** Its number, and its name if it has been given one. */
    static String nameOf(GuestThread thread) {
        boolean isNamed =
                !thread.name().equals(thread.process().threads().getFirst().name());
        return "thread " + thread.tid() + (isNamed ? " (" + Names.safe(thread.name()) + ")" : "");
    }

    List<String> lines() {
        List<String> lines = new ArrayList<>();
        Map<List<Long>, GuestThread> shown = new HashMap<>();
        waits.forEach((thread, wait) -> {
            Backtrace backtrace = new Backtrace(symbols, unwinder, thread);
            String process =
                    hasSeveralProcesses ? " of process " + thread.process().pid() : "";
            lines.add("  " + nameOf(thread) + process + " waits " + object(thread, wait, backtrace));
            GuestThread twin = shown.putIfAbsent(backtrace.addresses(COMPARED_DEPTH), thread);
            if (twin != null && twin.process().pid() == thread.process().pid()) {
                lines.add("    with the same stack as " + nameOf(twin));
            } else {
                backtrace.lines().forEach(line -> lines.add("    " + line));
            }
        });
        return lines;
    }

    private String object(GuestThread thread, Wait wait, Backtrace backtrace) {
        String where = variable(thread.process(), wait.address());
        return switch (wait.kind()) {
            case MUTEX -> "for the mutex " + where + holder(thread, wait);
            case READ_WRITE_LOCK -> "for the read-write lock " + where + holder(thread, wait);
            case JOIN -> "to join thread " + wait.holder();
            case CHILD -> "for a child";
            case EMPTY_PIPE -> "to read from the empty pipe of descriptor " + wait.address();
            case FULL_PIPE -> "to write to the full pipe of descriptor " + wait.address();
            case WORD -> "on the " + kindOfWord(thread.process(), backtrace) + " " + where;
        };
    }

    private String holder(GuestThread waiter, Wait wait) {
        if (wait.holder() == 0) {
            return wait.readers() == 0
                    ? ""
                    : ", held by " + wait.readers() + (wait.readers() == 1 ? " reader" : " readers");
        } else if (wait.holder() == waiter.tid()) {
            return ", held by itself";
        }
        for (GuestThread thread : waiter.process().threads()) {
            if (thread.tid() == wait.holder()) {
                return ", held by " + nameOf(thread);
            }
        }
        boolean lives = waits.keySet().stream().anyMatch(thread -> thread.tid() == wait.holder());
        return ", held by thread " + wait.holder() + (lives ? " of another process" : ", which has ended");
    }

    private String kindOfWord(GuestProcess process, Backtrace backtrace) {
        for (long address : backtrace.addresses(LIBRARY_DEPTH)) {
            String function = symbols.functionAt(process, address).function();
            if (function.contains("pthread_cond_")) {
                return "condition variable";
            } else if (function.contains("pthread_barrier_wait")) {
                return "barrier";
            } else if (function.contains("sem_wait")) {
                return "semaphore";
            } else if (function.contains("pthread_rwlock_")) {
                return "read-write lock";
            }
        }
        return "futex";
    }

    private String variable(GuestProcess process, long address) {
        String place = "at 0x" + Long.toHexString(address);
        return symbols.holding(process, address)
                .map(symbol -> (symbol.address() == address ? "" : "in ") + "'" + Names.safe(symbol.demangled()) + "' "
                        + place)
                .orElse(place);
    }
}
