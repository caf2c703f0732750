package dev.tdb.linux.internal.file;

import dev.tdb.sdt.internal.memory.GuestMemory;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What {@code /proc} tells of a guest process. Texts are byte strings. */
public interface ProcessView {
    /** The processes as they are now. */
    interface Table {
        @Nullable
        ProcessView find(int pid);

        List<Integer> pids();
    }

    int parentPid();

    int processGroup();

    int session();

    /** Its threads' ids, the first one first. */
    List<Integer> threads();

    String threadName(int tid);

    void setThreadName(int tid, String name);

    String executable();

    List<String> arguments();

    List<String> environment();

    byte[] auxiliaryVector();

    /** The whole of {@code /proc/PID/maps}. */
    String maps();

    GuestMemory memory();

    ProcessFiles files();
}
