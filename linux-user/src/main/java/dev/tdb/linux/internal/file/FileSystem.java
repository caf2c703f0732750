package dev.tdb.linux.internal.file;

import dev.tdb.host.internal.ErrnoException;
import dev.tdb.host.internal.FileStatus;
import dev.tdb.host.internal.HostPath;
import dev.tdb.host.internal.Identity;
import dev.tdb.host.internal.OpenFlags;
import dev.tdb.host.internal.Opened;
import dev.tdb.host.internal.Outside;
import dev.tdb.linux.internal.quirk.Quirk;
import dev.tdb.linux.internal.quirk.Quirks;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the files of one guest system stand on. None of it changes.
 *
 * @param outside the host
 * @param identity who the guest is
 * @param quirks what an old recording has switched on
 * @param sysroot the folder given with {@code -L}, if any
 * @param processes the living processes
 * @param guard the policy's checker, if any. With one, every link is followed inside the guest, where it can be judged.
 */
public record FileSystem(
        Outside outside,
        Identity identity,
        Quirks quirks,
        @Nullable String sysroot,
        ProcessView.Table processes,
        @Nullable Guard guard) {
    /** Makes an open file of a host process's descriptor. */
    public interface Adopter {
        /** {@code inheritedAs} is the descriptor that tdb was started with it as, or -1. */
        OpenFile adopt(SharedFiles shared, Opened opened, int inheritedAs);
    }

    /** The files of the first process, with the descriptors that tdb passes on. */
    public ProcessFiles first(int pid, String workingFolder, Adopter adopter) {
        SharedFiles shared = new SharedFiles(this);
        DescriptorTable table = new DescriptorTable();
        for (Map.Entry<Integer, Opened> entry : outside.handles().inherited().entrySet()) {
            if (entry.getKey() >= 0 && entry.getKey() < ProcessFiles.MAX_DESCRIPTORS) {
                table.put(
                        entry.getKey(),
                        adopter.adopt(shared, entry.getValue(), entry.getKey()).retain(),
                        false);
            }
        }
        String folder = workingFolder;
        if (!folder.equals(identity.folder())) {
            folder = outside.paths().realPath(folder.startsWith("/") ? folder : identity.folder() + "/" + folder);
        }
        WorkingFolder working = new WorkingFolder(outside.handles(), folder, identity.umask());
        if (!quirks.has(Quirk.PLACES_ARE_PATHS)) {
            try {
                working.enter(
                        outside.paths()
                                .open(HostPath.of(folder), OpenFlags.PATH | OpenFlags.FOLDER, 0)
                                .handle(),
                        folder);
            } catch (ErrnoException unreachable) {
                enterOwn(working, folder);
            }
        }
        return new ProcessFiles(pid, shared, table, working, Sysroot.NONE);
    }

    /** tdb may stand in a folder that its user cannot reach by name. */
    private void enterOwn(WorkingFolder working, String folder) {
        if (folder.equals(identity.folder())) {
            working.enter(
                    outside.paths()
                            .open(HostPath.of("/proc/self/cwd"), OpenFlags.PATH, 0)
                            .handle(),
                    folder);
        }
    }

    /** As an {@link Adopter} that knows nothing of sockets. */
    public OpenFile adopt(SharedFiles shared, Opened opened, int descriptor) {
        boolean place = opened.status().type() == FileStatus.FOLDER || (opened.flags() & OpenFlags.PATH) != 0;
        return place && !quirks.has(Quirk.PLACES_ARE_PATHS)
                ? new PlaceFile(shared, opened, outside.handles().path(opened.handle()), true)
                : new StreamFile(shared, opened, descriptor);
    }
}
