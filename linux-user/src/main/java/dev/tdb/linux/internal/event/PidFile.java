package dev.tdb.linux.internal.event;

import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.ErrnoException;
import dev.tdb.host.internal.OpenFlags;
import dev.tdb.host.internal.Readiness;
import dev.tdb.linux.internal.call.Call;
import dev.tdb.linux.internal.file.Caller;
import dev.tdb.linux.internal.file.SharedFiles;
import dev.tdb.linux.internal.io.Arguments;

/** A pidfd: it names a process, and is readable once that has ended. */
public final class PidFile extends EventFile {
    /** The host tells of no stranger's end, so it is asked this often. */
    private static final long HOST_PERIOD = 20_000_000;

    private final int pid;
    private final boolean onHost;

    private PidFile(SharedFiles shared, int flags, int pid, boolean onHost) {
        super(shared, flags | OpenFlags.READ_WRITE | OpenFlags.CLOSE_ON_EXEC, "pidfd");
        this.pid = pid;
        this.onHost = onHost;
    }

    /** Makes a descriptor for a guest process. */
    public static int open(Call call, int pid, int flags) {
        return Arguments.install(call, new PidFile(call.files().shared(), flags, pid, false));
    }

    public static int openOnHost(Call call, int pid, int flags) {
        return Arguments.install(call, new PidFile(call.files().shared(), flags, pid, true));
    }

    /** The pidfd that an argument names; or EBADF. */
    public static PidFile of(Call call, int argument) {
        if (Arguments.file(call, argument) instanceof PidFile file) {
            return file;
        }
        throw Errno.EBADF.exception();
    }

    public int pid() {
        return pid;
    }

    @Override
    public int ready(Caller call, int wanted) {
        return hasEnded() ? Readiness.IN : 0;
    }

    @Override
    public long readyAt(Caller call) {
        return onHost ? call.now() + HOST_PERIOD : Call.FOREVER;
    }

    @Override
    public String details() {
        return "Pid:\t" + pid + "\n";
    }

    private boolean hasEnded() {
        if (!onHost) {
            return shared().system().processes().find(pid) == null;
        }
        try {
            outside().signal(pid, 0);
            return false;
        } catch (ErrnoException e) {
            return e.errno() == Errno.ESRCH;
        }
    }
}
