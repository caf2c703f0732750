package dev.tdb.linux.internal.file;

import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.ErrnoException;
import dev.tdb.host.internal.OpenFlags;
import dev.tdb.host.internal.Outside;
import dev.tdb.linux.internal.abi.Platform;
import dev.tdb.linux.internal.state.Copier;
import dev.tdb.linux.internal.state.Copyable;
import dev.tdb.sdt.internal.system.FileView;
import org.jspecify.annotations.Nullable;

/** A process's descriptors, working folder and sysroot. After anything that may close a file, wake those who wait. */
public final class ProcessFiles implements Copyable<ProcessFiles> {
    /** No {@code RLIMIT_NOFILE} goes above this. */
    public static final int MAX_DESCRIPTORS = 1 << 20;

    private final int pid;
    private final SharedFiles shared;
    private final WorkingFolder folder;
    private DescriptorTable table;
    private Sysroot sysroot;
    private boolean exited;

    ProcessFiles(int pid, SharedFiles shared, DescriptorTable table, WorkingFolder folder, Sysroot sysroot) {
        this.pid = pid;
        this.shared = shared;
        this.table = table;
        this.folder = folder;
        this.sysroot = sysroot;
    }

    public int pid() {
        return pid;
    }

    public SharedFiles shared() {
        return shared;
    }

    public Outside outside() {
        return shared.system().outside();
    }

    public WorkingFolder folder() {
        return folder;
    }

    public Sysroot sysroot() {
        return sysroot;
    }

    public PathResolver resolver() {
        return new PathResolver(this);
    }

    public FileView view() {
        return new DebuggerFiles(this);
    }

    /** Chooses the sysroot for a program that is about to be loaded. */
    public void useSysroot(Platform platform) {
        sysroot = Sysroot.choose(shared.system(), platform);
    }

    public ProcessFiles fork(int childPid, boolean shareDescriptors, boolean shareFolder) {
        return new ProcessFiles(
                childPid,
                shared,
                shareDescriptors ? table.share() : table.duplicate(),
                shareFolder ? folder.share() : folder.duplicate(),
                sysroot);
    }

    /** Closes what does not survive {@code execve}. */
    public void exec() {
        unshare();
        for (int descriptor = nextUsed(0); descriptor >= 0; descriptor = nextUsed(descriptor + 1)) {
            if (table.closesOnExec(descriptor)) {
                close(descriptor);
            }
        }
        syncQuietly();
    }

    /** Closes everything. */
    public void exit() {
        unshare();
        exited = true;
        folder.leave();
        PseudoTerminal terminal = PseudoTerminal.ofSession(shared, pid);
        if (terminal != null) {
            terminal.leaveSession();
        }
        syncQuietly();
        for (int descriptor = nextUsed(0); descriptor >= 0; descriptor = nextUsed(descriptor + 1)) {
            close(descriptor);
        }
    }

    /** Gives this process a descriptor table of its own. */
    public void unshare() {
        if (table.isShared()) {
            table.leave();
            table = table.duplicate();
        }
    }

    /** Opens a program to run it. The empty path is the file that {@code folderDescriptor} names. */
    public Executable openExecutable(int folderDescriptor, String path) {
        return new FileOpener(this).executable(folderDescriptor, path);
    }

    public Mappings mappings() {
        return shared.mappings();
    }

    /** Brings up to date the files whose shared mappings are copies, as in old recordings. */
    public void syncMappings() {
        mappings().syncCopies();
    }

    /** The file of a descriptor, for more than its path; or EBADF. */
    public OpenFile get(int descriptor) {
        OpenFile file = getAny(descriptor);
        if (file.has(OpenFlags.PATH)) {
            throw Errno.EBADF.exception();
        }
        return file;
    }

    /** The file of a descriptor, even one opened with {@code O_PATH}; or EBADF. */
    public OpenFile getAny(int descriptor) {
        OpenFile file = table.find(descriptor);
        if (file == null) {
            throw Errno.EBADF.exception();
        }
        return file;
    }

    public @Nullable OpenFile find(int descriptor) {
        return table.find(descriptor);
    }

    /** The first descriptor in use from this one on, or -1. */
    public int nextUsed(int from) {
        return table.nextUsed(from);
    }

    /** The number that all descriptors of the calling process must stay below. */
    public static int limit(Caller call) {
        return (int) Math.min(call.limit("RLIMIT_NOFILE"), MAX_DESCRIPTORS);
    }

    /** The lowest free descriptor from {@code lowest} on, or EMFILE. Ask before making the file that is to get it. */
    public int free(Caller call, int lowest) {
        int descriptor = table.nextFree(lowest);
        if (descriptor >= limit(call)) {
            throw Errno.EMFILE.exception();
        }
        return descriptor;
    }

    public boolean hasFree(Caller call) {
        return table.nextFree(0) < limit(call);
    }

    /** Makes a descriptor name a file, closing what it named before, and returns it. */
    public int install(int descriptor, OpenFile file, boolean closeOnExec) {
        release(table.put(descriptor, file.retain(), closeOnExec));
        return descriptor;
    }

    public void close(int descriptor) {
        getAny(descriptor);
        release(table.put(descriptor, null, false));
    }

    public boolean closesOnExec(int descriptor) {
        return table.closesOnExec(descriptor);
    }

    public void setCloseOnExec(int descriptor, boolean closes) {
        table.put(descriptor, getAny(descriptor), closes);
    }

    /** Keeps the folders that are only paths, after one of them was renamed. */
    public void followRename(String from, String to) {
        for (int other : shared.system().processes().pids()) {
            ProcessView process = shared.system().processes().find(other);
            if (process != null) {
                process.files().follow(from, to);
            }
        }
    }

    boolean hasExited() {
        return exited;
    }

    @Override
    public ProcessFiles copy(Copier copier) {
        ProcessFiles copy =
                new ProcessFiles(pid, copier.copy(shared), copier.copy(table), copier.copy(folder), sysroot);
        copy.exited = exited;
        return copy;
    }

    private void follow(String from, String to) {
        folder.follow(from, to);
        for (int descriptor = nextUsed(0); descriptor >= 0; descriptor = nextUsed(descriptor + 1)) {
            if (table.find(descriptor) instanceof PlaceFile place) {
                place.follow(from, to);
            }
        }
    }

    private void release(@Nullable OpenFile file) {
        if (file != null) {
            shared.locks().releaseAll(file, pid);
            file.release();
        }
    }

    private void syncQuietly() {
        try {
            mappings().sweep();
            syncMappings();
        } catch (ErrnoException ignored) {
            // As in Linux, nobody hears of a page that cannot be written this late.
        }
    }
}
