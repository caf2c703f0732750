package dev.tdb.host.internal.real;

import dev.tdb.host.internal.ByteStrings;
import dev.tdb.host.internal.FileStatus;
import dev.tdb.host.internal.Undo;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.util.List;

/** Puts back what a name held before it was removed or replaced. */
final class SavedFile implements Undo {
    /** The most that is saved of one file for one change. */
    static final int LIMIT = 64 << 20;

    private final Path path;
    private final FileStatus status;
    private final byte[] content;
    private final Handles handles;

    private SavedFile(Path path, FileStatus status, byte[] content, Handles handles) {
        this.path = path;
        this.status = status;
        this.content = content;
        this.handles = handles;
    }

    static Undo of(Path path, FileStatus status, Handles handles) throws IOException {
        if (status.type() == FileStatus.SYMLINK) {
            Path target = Files.readSymbolicLink(path);
            return remaining -> Files.createSymbolicLink(path, target);
        }
        if (status.type() == FileStatus.FOLDER) {
            return remaining -> Files.setAttribute(Files.createDirectory(path), "unix:mode", status.mode());
        }
        boolean savable = status.type() == FileStatus.REGULAR && status.size() <= LIMIT && Files.isReadable(path);
        return savable ? new SavedFile(path, status, Files.readAllBytes(path), handles) : unsaved(path);
    }

    static Undo unsaved(Path path) {
        return new Irreversible("the change to " + ByteStrings.quote(HostNames.bytes(path)));
    }

    @Override
    public void apply(List<String> remaining) throws IOException {
        Files.write(path, content, StandardOpenOption.CREATE_NEW);
        handles.replace(status.id(), path);
        Files.setLastModifiedTime(path, FileTime.from(status.modified()));
        Files.setAttribute(path, "unix:mode", status.mode());
        if (status.links() > 1) {
            remaining.add("the removal of the hard link " + ByteStrings.quote(HostNames.bytes(path))
                    + ", which is now a copy");
        }
    }

    @Override
    public long bytes() {
        return content.length;
    }
}
