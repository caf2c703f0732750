package dev.tdb.linux.internal.net;

import dev.tdb.host.internal.ErrnoException;
import dev.tdb.host.internal.FileStatus;
import dev.tdb.host.internal.OpenFlags;
import dev.tdb.host.internal.Opened;
import dev.tdb.linux.internal.file.FileSystem;
import dev.tdb.linux.internal.file.OpenFile;
import dev.tdb.linux.internal.file.SharedFiles;
import dev.tdb.linux.internal.quirk.Quirk;

/** Makes open files of the descriptors that come from host processes: inherited, or passed on a socket. */
public final class ForeignFiles implements FileSystem.Adopter {
    @Override
    public OpenFile adopt(SharedFiles shared, Opened opened, int inheritedAs) {
        if (opened.status().type() == FileStatus.SOCKET
                && (opened.flags() & OpenFlags.PATH) == 0
                && !shared.has(Quirk.PLAIN_SOCKETS)) {
            try {
                return OutsideSocket.foreign(shared, opened, inheritedAs);
            } catch (ErrnoException refused) {
                // A host that allows no sockets still lets it be read and written.
            }
        }
        return shared.system().adopt(shared, opened, inheritedAs);
    }
}
