package dev.tdb.linux.internal.proc;

import dev.tdb.host.internal.Errno;
import dev.tdb.linux.internal.file.Place;
import dev.tdb.linux.internal.file.ProcessFiles;
import dev.tdb.linux.internal.file.ProcessView;
import dev.tdb.linux.internal.kernel.Kernel;
import dev.tdb.linux.internal.quirk.Quirk;
import dev.tdb.linux.internal.task.ChildChange;
import dev.tdb.linux.internal.task.LinuxProcess;
import dev.tdb.linux.internal.task.Task;
import dev.tdb.linux.internal.task.World;
import dev.tdb.sdt.internal.memory.GuestMemory;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The processes, and the names that they have in {@code /proc}. */
public final class ProcessTable implements ProcessView.Table {
    private static final String PROC = "/proc/";

    private record View(LinuxProcess process) implements ProcessView {

        @Override
        public int session() {
            return process.session;
        }

        @Override
        public GuestMemory memory() {
            return process.space.machine.memory();
        }

        @Override
        public ProcessFiles files() {
            return process.files;
        }
    }

    private final Kernel kernel;

    public ProcessTable(Kernel kernel) {
        this.kernel = kernel;
    }

    @Override
    public @Nullable ProcessView find(int pid) {
        LinuxProcess process = kernel.world().processes.get(pid);
        return process == null ? null : new View(process);
    }

    @Override
    public List<Integer> pids() {
        return List.copyOf(kernel.world().processes.keySet());
    }

    @Override
    public Place.@Nullable Virtual lookUp(ProcessFiles asker, String path) {
        List<String> names = List.of(path.substring(PROC.length()).split("/", -1));
        boolean sparse = kernel.quirks().has(Quirk.SPARSE_PROC);
        World world = kernel.world();
        String own = Integer.toString(asker.pid());
        if (path.equals("/proc/self") || path.equals("/proc/thread-self")) {
            boolean ofThread = !sparse && names.getFirst().startsWith("thread");
            return Place.Virtual.link(path, ofThread ? own + "/task/" + asking(asker.pid()) : own, null);
        }
        int id = ProcessFolder.number(names.getFirst());
        Task task = sparse ? null : world.tasks.get(id);
        LinuxProcess process = task != null ? task.process : world.processes.get(id);
        List<String> rest = names.subList(1, names.size());
        if (process != null) {
            return new ProcessFolder(kernel, process, path).find(id, rest);
        }
        if (sparse) {
            return null;
        }
        LinuxProcess self = world.processes.get(asker.pid());
        if (path.equals("/proc/cpuinfo") && self != null) {
            return ProcessFolder.fixed(path, self.space.image.platform().cpuInfo());
        }
        ChildChange zombie = world.zombie(id);
        return zombie != null ? ZombieFolder.find(world, zombie, path, rest) : id > 0 ? ofHost(id, path, rest) : null;
    }

    /** Hides tdb's own threads, and the rest of its folder if no guest has its number. */
    private Place.@Nullable Virtual ofHost(int id, String path, List<String> rest) {
        int own = kernel.identity().pid();
        if (id == own && rest.isEmpty()) {
            return ProcessFolder.folder(path, List.of(), List.of(), 0);
        }
        boolean hidden = id == own
                ? !ProcessFolder.AS_ON_HOST.contains(rest.getFirst())
                : rest.isEmpty() && kernel.outside().paths().find(PROC + own + "/task/" + id, false) != null;
        if (hidden) {
            throw Errno.ENOENT.exception();
        }
        return null;
    }

    /** The thread of a process that is running, or else its first. */
    private int asking(int pid) {
        Task current = kernel.scheduler().current();
        return current != null && current.process.pid == pid ? current.tid : pid;
    }
}
