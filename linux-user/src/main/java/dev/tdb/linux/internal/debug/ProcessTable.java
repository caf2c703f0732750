package dev.tdb.linux.internal.debug;

import dev.tdb.linux.internal.file.ProcessFiles;
import dev.tdb.linux.internal.file.ProcessView;
import dev.tdb.linux.internal.kernel.Kernel;
import dev.tdb.linux.internal.loader.Mapping;
import dev.tdb.linux.internal.task.LinuxProcess;
import dev.tdb.linux.internal.task.Task;
import dev.tdb.sdt.internal.memory.Area;
import dev.tdb.sdt.internal.memory.GuestMemory;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The processes as {@code /proc} shows them. */
public final class ProcessTable implements ProcessView.Table {
    private final Kernel kernel;

    public ProcessTable(Kernel kernel) {
        this.kernel = kernel;
    }

    @Override
    public @Nullable ProcessView find(int pid) {
        LinuxProcess process = kernel.world().processes.get(pid);
        return process == null ? null : new Row(process);
    }

    @Override
    public List<Integer> pids() {
        return List.copyOf(kernel.world().processes.keySet());
    }

    private record Row(LinuxProcess process) implements ProcessView {
        /** Where Linux starts the name in a line of {@code maps}, less the width of the two addresses. */
        private static final int NAME_COLUMN = 25;

        @Override
        public int parentPid() {
            return process.parentPid;
        }

        @Override
        public int processGroup() {
            return process.group;
        }

        @Override
        public int session() {
            return process.session;
        }

        @Override
        public List<Integer> threads() {
            return process.tasks.stream().map(task -> task.tid).toList();
        }

        @Override
        public String threadName(int tid) {
            return task(tid).name;
        }

        @Override
        public void setThreadName(int tid, String name) {
            task(tid).name = name;
        }

        private Task task(int tid) {
            return process.tasks.stream()
                    .filter(task -> task.tid == tid)
                    .findAny()
                    .orElse(process.tasks.get(0));
        }

        @Override
        public String executable() {
            return process.space.image.executable();
        }

        @Override
        public List<String> arguments() {
            return process.space.image.invocation().arguments();
        }

        @Override
        public List<String> environment() {
            return process.space.image.invocation().environment();
        }

        @Override
        public byte[] auxiliaryVector() {
            return process.space.image.auxiliaryVector().clone();
        }

        @Override
        public String maps() {
            StringBuilder text = new StringBuilder();
            List<Area> areas = memory().areas();
            for (int i = 0; i < areas.size(); i++) {
                Area first = areas.get(i);
                while (i + 1 < areas.size() && continues(areas.get(i), areas.get(i + 1))) {
                    i++;
                }
                text.append(line(first, areas.get(i).end())).append('\n');
            }
            return text.toString();
        }

        @Override
        public GuestMemory memory() {
            return process.space.machine.memory();
        }

        @Override
        public ProcessFiles files() {
            return process.files;
        }

        private static boolean continues(Area area, Area next) {
            return area.end() == next.start()
                    && area.rights() == next.rights()
                    && area.tag().equals(next.tag())
                    && (!Mapping.of(area).isFile() || area.offset() + area.length() == next.offset());
        }

        private String line(Area area, long end) {
            Mapping mapping = Mapping.of(area);
            String line = String.format(
                    "%08x-%08x %c%c%c%c %08x 00:00 %d ",
                    area.start(),
                    end,
                    (area.rights() & GuestMemory.READ) != 0 ? 'r' : '-',
                    (area.rights() & GuestMemory.WRITE) != 0 ? 'w' : '-',
                    (area.rights() & GuestMemory.EXECUTE) != 0 ? 'x' : '-',
                    mapping.shared() ? 's' : 'p',
                    mapping.isFile() ? Math.max(area.offset(), 0) : 0,
                    mapping.inode());
            int padding = NAME_COLUMN + 6 * process.table().wordSize() - line.length();
            return mapping.name().isEmpty()
                    ? line
                    : line + " ".repeat(Math.max(padding, 0)) + mapping.name().replace("\n", "\\012");
        }
    }
}
