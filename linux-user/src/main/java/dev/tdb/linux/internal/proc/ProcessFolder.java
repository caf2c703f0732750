package dev.tdb.linux.internal.proc;

import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.FileStatus;
import dev.tdb.host.internal.OutsidePaths;
import dev.tdb.linux.internal.file.Generated;
import dev.tdb.linux.internal.file.OpenFile;
import dev.tdb.linux.internal.file.Place;
import dev.tdb.linux.internal.kernel.Kernel;
import dev.tdb.linux.internal.quirk.Quirk;
import dev.tdb.linux.internal.task.LinuxProcess;
import dev.tdb.linux.internal.task.Task;
import dev.tdb.sdt.internal.memory.GuestMemory;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds a path in the folder of a live process, or of one of its threads. */
final class ProcessFolder {
    /** What a guest has in common with tdb. */
    static final List<String> AS_ON_HOST = List.of(
            "cgroup",
            "mountinfo",
            "mounts",
            "net",
            "attr",
            "cpuset",
            "gid_map",
            "loginuid",
            "mountstats",
            "ns",
            "oom_adj",
            "oom_score_adj",
            "sessionid",
            "setgroups",
            "uid_map");

    private static final int FIRST_AS_ON_HOST = 4;

    private record Fixed(String text) implements Generated {
        @Override
        public @Nullable GuestMemory memory() {
            return null;
        }

        @Override
        public void write(byte[] data) {
            throw Errno.EINVAL.exception();
        }
    }

    private final Kernel kernel;
    private final LinuxProcess process;
    private final String path;
    private final boolean sparse;

    ProcessFolder(Kernel kernel, LinuxProcess process, String path) {
        this.kernel = kernel;
        this.process = process;
        this.path = path;
        this.sparse = kernel.quirks().has(Quirk.SPARSE_PROC);
    }

    static Place.Virtual fixed(String path, String text) {
        return Place.Virtual.file(path, 0444, new Fixed(text));
    }

    /** A folder of these folders, and of other entries of one type. */
    static Place.Virtual folder(String path, List<?> folders, List<?> others, int type) {
        List<OutsidePaths.Listed> entries = new ArrayList<>();
        entries.add(new OutsidePaths.Listed(".", Place.Virtual.inodeOf(path), FileStatus.FOLDER));
        entries.add(new OutsidePaths.Listed("..", 1, FileStatus.FOLDER));
        for (Object name : folders) {
            entries.add(new OutsidePaths.Listed(
                    name.toString(), Place.Virtual.inodeOf(path + "/" + name), FileStatus.FOLDER));
        }
        for (Object name : others) {
            entries.add(new OutsidePaths.Listed(name.toString(), Place.Virtual.inodeOf(path + "/" + name), type));
        }
        return Place.Virtual.folder(path, entries, 2 + folders.size());
    }

    /** The number that a name spells, or -1. */
    static int number(String name) {
        int number = name.isEmpty() || name.length() > 9 ? -1 : 0;
        for (int i = 0; i < name.length() && number >= 0; i++) {
            char digit = name.charAt(i);
            number = digit >= '0' && digit <= '9' ? 10 * number + digit - '0' : -1;
        }
        return number;
    }

    /** What the names after {@code /proc/ID} lead to, or null if that is the host's; or ENOENT. */
    Place.@Nullable Virtual find(int id, List<String> names) {
        boolean ofThread = names.size() > 1 && names.getFirst().equals("task");
        int tid = ofThread ? number(names.get(1)) : id;
        List<String> rest = names.subList(ofThread ? 2 : 0, names.size());
        int shared = rest.isEmpty() ? -1 : AS_ON_HOST.indexOf(rest.getFirst());
        if (shared >= 0 && (!sparse || shared < FIRST_AS_ON_HOST)) {
            int own = kernel.identity().pid();
            boolean direct = id == own && (sparse || tid == own);
            return direct ? null : Place.Virtual.link(path, "/proc/" + own + "/" + rest.getFirst(), null);
        }
        Place.Virtual found = ofThread && !threads().contains(tid) ? null : entry(tid, ofThread, rest);
        if (found == null) {
            throw Errno.ENOENT.exception();
        }
        return sparse && found.type() == FileStatus.FOLDER ? Place.Virtual.folder(path, found.entries(), 1) : found;
    }

    private Place.@Nullable Virtual entry(int tid, boolean ofThread, List<String> names) {
        if (names.size() == 2) {
            int descriptor = number(names.get(1));
            OpenFile file = process.files.find(descriptor);
            return file == null
                    ? null
                    : names.getFirst().equals("fd")
                            ? Place.Virtual.link(path, file.name(), file)
                            : names.getFirst().equals("fdinfo") && !sparse
                                    ? file(tid, ofThread, ProcText.FDINFO, descriptor)
                                    : null;
        }
        return switch (String.join("/", names)) {
            case "" -> listing(ofThread);
            case "fd" -> folder(path, List.of(), descriptors(), FileStatus.SYMLINK);
            case "fdinfo" -> sparse ? null : folder(path, List.of(), descriptors(), FileStatus.REGULAR);
            case "task" -> ofThread && !sparse ? null : folder(path, threads(), List.of(), 0);
            case "exe" -> Place.Virtual.link(path, process.space.image.executable(), null);
            case "cwd" -> Place.Virtual.link(path, process.files.folder().path(), null);
            case "root" -> Place.Virtual.link(path, "/", null);
            default -> {
                for (ProcText text : texts(ofThread)) {
                    if (names.equals(List.of(text.fileName()))) {
                        yield file(tid, ofThread, text, -1);
                    }
                }
                yield null;
            }
        };
    }

    private Place.Virtual listing(boolean ofThread) {
        List<String> names = new ArrayList<>();
        for (ProcText text : texts(ofThread)) {
            names.add(text.fileName());
        }
        if (sparse) {
            names.addAll(List.of("cwd", "exe", "fd", "root", "task"));
            return folder(path, List.of(), names, 0);
        }
        names.addAll(List.of("cwd", "exe", "root"));
        for (String name : AS_ON_HOST) {
            if (kernel.outside().paths().find("/proc/" + kernel.identity().pid() + "/" + name, false) != null) {
                names.add(name);
            }
        }
        return folder(path, ofThread ? List.of("fd", "fdinfo") : List.of("fd", "fdinfo", "task"), names, 0);
    }

    private List<ProcText> texts(boolean ofThread) {
        List<ProcText> all = List.of(ProcText.values());
        ProcText last = sparse ? ProcText.STATUS : ofThread ? ProcText.CHILDREN : ProcText.WCHAN;
        return all.subList(0, last.ordinal() + 1);
    }

    private Place.Virtual file(int tid, boolean ofThread, ProcText text, int descriptor) {
        ProcFile file = new ProcFile(kernel, process.pid, tid, ofThread, text, descriptor, null);
        return sparse ? Place.Virtual.file(path, 0444, file.frozen()) : Place.Virtual.file(path, text.rights(), file);
    }

    private List<Integer> threads() {
        List<Integer> threads = new ArrayList<>();
        for (Task task : process.tasks) {
            threads.add(task.tid);
        }
        return threads;
    }

    private List<Integer> descriptors() {
        List<Integer> descriptors = new ArrayList<>();
        for (int descriptor = process.files.nextUsed(0);
                descriptor >= 0;
                descriptor = process.files.nextUsed(descriptor + 1)) {
            descriptors.add(descriptor);
        }
        return descriptors;
    }
}
