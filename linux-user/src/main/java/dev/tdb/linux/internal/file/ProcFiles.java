package dev.tdb.linux.internal.file;

import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.FileStatus;
import dev.tdb.host.internal.OutsidePaths;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The names in {@code /proc} and {@code /dev} that tell of guests. All others there are the host's. */
final class ProcFiles {
    private static final String PROC = "/proc/";
    private static final List<String> STANDARD = List.of("/dev/stdin", "/dev/stdout", "/dev/stderr");
    /** What a guest has in common with tdb. */
    private static final List<String> AS_ON_HOST = List.of("cgroup", "mountinfo", "mounts", "net");

    private final ProcessFiles files;
    private final ProcessView.Table processes;

    ProcFiles(ProcessFiles files) {
        this.files = files;
        this.processes = files.shared().system().processes();
    }

    /** What a path without links names, or null if that is for the host to say; or ENOENT. */
    Place.@Nullable Virtual find(String path) {
        if (STANDARD.contains(path)) {
            return Place.Virtual.link(path, "/proc/self/fd/" + STANDARD.indexOf(path), null);
        }
        if (path.equals("/dev/fd")) {
            return Place.Virtual.link(path, "/proc/self/fd", null);
        }
        if (path.equals("/proc/self") || path.equals("/proc/thread-self")) {
            return Place.Virtual.link(path, Integer.toString(files.pid()), null);
        }
        if (!path.startsWith(PROC)) {
            OpenFile slave = files.shared().named().get(path);
            return slave == null ? null : Place.Virtual.link(path, path, slave);
        }
        List<String> names = List.of(path.substring(PROC.length()).split("/", -1));
        int pid = number(names.get(0));
        ProcessView process = processes.find(pid);
        if (process == null) {
            return null;
        }
        boolean ofThread = names.size() > 2 && names.get(1).equals("task");
        int tid = ofThread ? number(names.get(2)) : pid;
        List<String> rest = names.subList(ofThread ? 3 : 1, names.size());
        if (!rest.isEmpty() && AS_ON_HOST.contains(rest.get(0))) {
            int own = files.shared().system().identity().pid();
            return pid == own ? null : Place.Virtual.link(path, PROC + own + "/" + rest.get(0), null);
        }
        Place.Virtual found = ofThread && !process.threads().contains(tid) ? null : find(path, process, tid, rest);
        if (found == null) {
            throw Errno.ENOENT.exception();
        }
        return found;
    }

    private Place.@Nullable Virtual find(String path, ProcessView process, int tid, List<String> names) {
        if (names.size() == 2 && names.get(0).equals("fd")) {
            OpenFile file = process.files().find(number(names.get(1)));
            return file == null ? null : Place.Virtual.link(path, file.name(), file);
        }
        return switch (String.join("/", names)) {
            case "" ->
                folder(
                        path,
                        List.of(ProcTexts.NAMES.concat(" cwd exe fd root task").split(" ", -1)),
                        0);
            case "fd" -> folder(path, descriptors(process.files()), FileStatus.SYMLINK);
            case "task" -> folder(path, process.threads(), FileStatus.FOLDER);
            case "exe" -> Place.Virtual.link(path, process.executable(), null);
            case "cwd" -> Place.Virtual.link(path, process.files().folder().path(), null);
            case "root" -> Place.Virtual.link(path, "/", null);
            default -> {
                String text = new ProcTexts(process, tid).render(String.join("/", names));
                yield text == null ? null : Place.Virtual.text(path, text);
            }
        };
    }

    private static List<Integer> descriptors(ProcessFiles owner) {
        List<Integer> descriptors = new ArrayList<>();
        for (int descriptor = owner.nextUsed(0); descriptor >= 0; descriptor = owner.nextUsed(descriptor + 1)) {
            descriptors.add(descriptor);
        }
        return descriptors;
    }

    private static Place.Virtual folder(String path, List<?> names, int type) {
        List<OutsidePaths.Listed> entries = new ArrayList<>();
        entries.add(new OutsidePaths.Listed(".", Place.Virtual.inodeOf(path), FileStatus.FOLDER));
        entries.add(new OutsidePaths.Listed("..", 1, FileStatus.FOLDER));
        for (Object name : names) {
            entries.add(new OutsidePaths.Listed(name.toString(), Place.Virtual.inodeOf(path + "/" + name), type));
        }
        return new Place.Virtual(path, FileStatus.FOLDER, "", entries, null);
    }

    /** The number that a name spells, or -1. */
    private static int number(String name) {
        int number = name.isEmpty() || name.length() > 9 ? -1 : 0;
        for (int i = 0; i < name.length() && number >= 0; i++) {
            char digit = name.charAt(i);
            number = digit >= '0' && digit <= '9' ? 10 * number + digit - '0' : -1;
        }
        return number;
    }
}
