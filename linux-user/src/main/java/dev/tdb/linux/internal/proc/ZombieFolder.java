package dev.tdb.linux.internal.proc;

import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.FileStatus;
import dev.tdb.linux.internal.file.Place;
import dev.tdb.linux.internal.task.ChildChange;
import dev.tdb.linux.internal.task.LinuxProcess;
import dev.tdb.linux.internal.task.World;
import java.util.List;
import java.util.Locale;

/** What is left in {@code /proc} of a process that has ended and has not been waited for. */
final class ZombieFolder {
    /** The fields of {@code stat} between the number of threads and the exit status. */
    private static final int LATER_FIELDS = 31;

    @SuppressWarnings("InlineFormatString") // Too long to read in its place.
    private static final String STATUS = """
            Name:\t%s
            State:\tZ (zombie)
            Tgid:\t%d
            Pid:\t%<d
            PPid:\t%d
            TracerPid:\t0
            Uid:%s
            Threads:\t1
            """;

    private ZombieFolder() {}

    static Place.Virtual find(World world, ChildChange zombie, String path, List<String> names) {
        int parent = 0;
        for (LinuxProcess process : world.processes.values()) {
            parent = process.childChanges.contains(zombie) ? process.pid : parent;
        }
        return switch (String.join("/", names)) {
            case "" ->
                ProcessFolder.folder(
                        path, List.of(), List.of("cmdline", "comm", "maps", "stat", "status"), FileStatus.REGULAR);
            case "cmdline", "maps" -> ProcessFolder.fixed(path, "");
            case "comm" -> ProcessFolder.fixed(path, zombie.name() + "\n");
            case "stat" ->
                ProcessFolder.fixed(
                        path,
                        String.format(
                                Locale.ROOT,
                                "%d (%s) Z %d %d %d 0 -1 0 0 0 0 0 %d 0 0 0 20 0 1%s %d\n",
                                zombie.pid(),
                                zombie.name(),
                                parent,
                                zombie.group(),
                                zombie.session(),
                                zombie.userTime(),
                                " 0".repeat(LATER_FIELDS),
                                zombie.waitStatus()));
            case "status" ->
                ProcessFolder.fixed(
                        path,
                        String.format(
                                Locale.ROOT,
                                STATUS,
                                zombie.name(),
                                zombie.pid(),
                                parent,
                                ("\t" + Integer.toUnsignedString(zombie.uid())).repeat(4)));
            default -> throw Errno.ENOENT.exception();
        };
    }
}
