package dev.tdb.linux.internal.file;

import dev.tdb.host.internal.FileStatus;
import dev.tdb.host.internal.HostPath;
import dev.tdb.host.internal.Identity;
import dev.tdb.host.internal.OutsidePaths;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a path leads to. */
public sealed interface Place {
    /**
     * A name on the host, which need not exist.
     *
     * @param at how the host reaches it
     */
    record OnHost(HostPath at) implements Place {
        /** Its absolute path. */
        public String path() {
            return at.whole();
        }
    }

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
     * @param rights the permission bits of its mode
     * @param links how many names it has
     * @param generated what makes a file's bytes, in place of a fixed text
     */
    record Virtual(
            String path,
            int type,
            String text,
            List<OutsidePaths.Listed> entries,
            @Nullable OpenFile file,
            int rights,
            int links,
            @Nullable Generated generated)
            implements Place {
        public static Virtual file(String path, int rights, Generated generated) {
            return new Virtual(path, FileStatus.REGULAR, "", List.of(), null, rights, 1, generated);
        }

        public static Virtual link(String path, String target, @Nullable OpenFile file) {
            return new Virtual(path, FileStatus.SYMLINK, target, List.of(), file, 0777, 1, null);
        }

        public static Virtual folder(String path, List<OutsidePaths.Listed> entries, int links) {
            return new Virtual(path, FileStatus.FOLDER, "", entries, null, 0555, links, null);
        }

        @Override
        public String text() {
            return generated == null ? text : generated.text();
        }

        public FileStatus status(Identity owner) {
            Instant never = Instant.EPOCH;
            return new FileStatus(
                    OpenFile.GUEST_DEVICE + 1,
                    inodeOf(path),
                    type | rights,
                    links,
                    owner.uid(),
                    owner.gid(),
                    0,
                    0,
                    never,
                    never,
                    never);
        }

        public static long inodeOf(String path) {
            return path.hashCode() & Integer.MAX_VALUE | 1;
        }
    }
}
