package dev.tdb.host.internal.real;

import dev.tdb.host.internal.Doorbell;
import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.OutsidePrograms;
import dev.tdb.host.internal.Reply;
import dev.tdb.host.internal.Request;
import dev.tdb.host.internal.Undo;
import dev.tdb.host.internal.sys.Call;
import dev.tdb.host.internal.sys.Dispositions;
import dev.tdb.host.internal.sys.Native;
import dev.tdb.host.internal.sys.Scratch;
import dev.tdb.host.internal.sys.Sys;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A started program. A thread waits for its changes; closing it kills it, if it still runs. */
final class Child extends Handle implements Runnable {
    static final Irreversible STARTED = new Irreversible("whatever a host program did");

    private static final int P_PID = 1;
    private static final int WNOHANG = 1;
    private static final int WSTOPPED_OR_CONTINUED = 2 | 8;
    private static final int WEXITED = 4;
    private static final int WNOWAIT = 0x1000000;
    private static final int SIGKILL = 9;
    private static final int RUSAGE_SIZE = 144;

    private final int pid;
    private final Doorbell doorbell;
    private final Deque<OutsidePrograms.Change> changes = new ArrayDeque<>();
    private boolean ended;

    Child(int pid, Doorbell doorbell) {
        this.pid = pid;
        this.doorbell = doorbell;
        Thread thread = new Thread(this, "tdb-child");
        thread.setDaemon(true);
        thread.start();
    }

    /** The pid is not given to another process while this holds the lock. */
    synchronized void signal(int signal, boolean toGroup) {
        if (!ended && (!toGroup || Sys.attempt(Call.KILL, -pid, signal) != 0)) {
            Sys.attempt(Call.KILL, pid, signal);
        }
    }

    /** Its end stays, so that a changed past is told of it again. */
    synchronized OutsidePrograms.@Nullable Change next() {
        OutsidePrograms.Change change = changes.peek();
        return change == null || change.hasEnded() ? change : changes.remove();
    }

    @Override
    Reply perform(Request request, Undo.@Nullable Log undos) {
        return Reply.of(Errno.EINVAL);
    }

    @Override
    synchronized void close() {
        if (!ended) {
            List<ProcessHandle> family = ProcessHandle.of(pid).stream()
                    .flatMap(ProcessHandle::descendants)
                    .toList();
            signal(SIGKILL, false);
            family.forEach(ProcessHandle::destroyForcibly);
        }
    }

    @Override
    Undo closeForNow() {
        close();
        return STARTED;
    }

    @Override
    public void run() {
        try (Scratch scratch = new Scratch()) {
            long info = scratch.reserve(Dispositions.INFO_SIZE);
            long usage = scratch.reserve(RUSAGE_SIZE);
            for (boolean over = false; !over; doorbell.ringReady()) {
                Sys.attempt(Call.WAITID, P_PID, pid, info, WEXITED | WSTOPPED_OR_CONTINUED | WNOWAIT);
                over = reap(info, usage);
            }
        }
    }

    private synchronized boolean reap(long info, long usage) {
        if (Sys.attempt(Call.WAITID, P_PID, pid, info, WEXITED | WSTOPPED_OR_CONTINUED | WNOHANG, usage) < 0) {
            changes.add(new OutsidePrograms.Change(OutsidePrograms.Change.KILLED, SIGKILL, 0));
        } else if (Native.getInt(info + 16) == pid) {
            long micros = (Native.getLong(usage) + Native.getLong(usage + 16)) * 1_000_000
                    + Native.getLong(usage + 8)
                    + Native.getLong(usage + 24);
            changes.add(new OutsidePrograms.Change(Native.getInt(info + 8), Native.getInt(info + 24), micros * 1000));
        }
        ended = !changes.isEmpty() && changes.getLast().hasEnded();
        return ended;
    }
}
