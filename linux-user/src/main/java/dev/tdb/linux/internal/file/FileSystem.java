package dev.tdb.linux.internal.file;

import dev.tdb.host.internal.Identity;
import dev.tdb.host.internal.Opened;
import dev.tdb.host.internal.Outside;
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
    /** The files of the first process, with the descriptors that tdb passes on. */
    public ProcessFiles first(int pid, String workingFolder) {
        SharedFiles shared = new SharedFiles(this);
        DescriptorTable table = new DescriptorTable();
        for (Map.Entry<Integer, Opened> entry : outside.handles().inherited().entrySet()) {
            if (entry.getKey() >= 0 && entry.getKey() < ProcessFiles.MAX_DESCRIPTORS) {
                table.put(entry.getKey(), new StreamFile(shared, entry.getValue(), entry.getKey()).retain(), false);
            }
        }
        String folder = workingFolder;
        if (!folder.equals(identity.folder())) {
            folder = outside.paths().realPath(folder.startsWith("/") ? folder : identity.folder() + "/" + folder);
        }
        return new ProcessFiles(pid, shared, table, new WorkingFolder(folder, identity.umask()), Sysroot.NONE);
    }
}
