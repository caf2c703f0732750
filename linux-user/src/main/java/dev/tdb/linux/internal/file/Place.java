package dev.tdb.linux.internal.file;

import dev.tdb.host.internal.FileStatus;
import dev.tdb.host.internal.Identity;
import dev.tdb.host.internal.OutsidePaths;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a path leads to. */
public sealed interface Place {
    /**
     * A name on the host, which need not exist.
     *
     * @param path its absolute path
     */
    record OnHost(String path) implements Place {}

    /**
     * A file that is open already, reached through its descriptor.
     *
     * @param file that file
     */
    record Open(OpenFile file) implements Place {}

    /**
     * A part of {@code /proc} or {@code /dev} that the guest's kernel makes up.
     *
     * @param path its absolute path
     * @param type the type bits of its mode
     * @param text a file's bytes or a link's target
     * @param entries a folder's entries
     * @param file the open file that a link stands for
     */
    record Virtual(
            String path,
            int type,
            String text,
            List<OutsidePaths.Listed> entries,
            @Nullable OpenFile file) implements Place {
        static Virtual text(String path, String text) {
            return new Virtual(path, FileStatus.REGULAR, text, List.of(), null);
        }

        static Virtual link(String path, String target, @Nullable OpenFile file) {
            return new Virtual(path, FileStatus.SYMLINK, target, List.of(), file);
        }

        public FileStatus status(Identity owner) {
            int rights = type == FileStatus.REGULAR ? 0444 : type == FileStatus.FOLDER ? 0555 : 0777;
            return FileStatus.virtual(OpenFile.GUEST_DEVICE + 1, inodeOf(path), type | rights, owner, 0, 0);
        }

        static long inodeOf(String path) {
            return path.hashCode() & Integer.MAX_VALUE | 1;
        }
    }
}
