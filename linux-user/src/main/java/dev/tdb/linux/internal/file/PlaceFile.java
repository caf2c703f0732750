package dev.tdb.linux.internal.file;

import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.FileStatus;
import dev.tdb.host.internal.OutsidePaths;
import dev.tdb.host.internal.Whence;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A folder, or anything opened with {@code O_PATH}. The host holds nothing for it: it is its path. */
public final class PlaceFile extends SizelessFile {
    private final FileStatus opened;
    private String path;
    private final boolean onHost;
    private @Nullable List<OutsidePaths.Listed> listing;

    PlaceFile(SharedFiles shared, int flags, String path, boolean onHost, FileStatus opened) {
        super(shared, flags);
        this.path = path;
        this.onHost = onHost;
        this.opened = opened;
    }

    boolean isFolder() {
        return opened.type() == FileStatus.FOLDER;
    }

    /** The entry at the offset, or null at the end. The folder is listed when reading starts. */
    public OutsidePaths.@Nullable Listed entry(PathResolver resolver) {
        if (listing == null) {
            listing = resolver.resolve(PathResolver.WORKING_FOLDER, path, PathResolver.Use.CHANGE)
                            instanceof Place.Virtual folder
                    ? folder.entries()
                    : ProcFiles.withGuests(
                            shared().system(), path, outside().paths().list(path));
        }
        return position() < listing.size() ? listing.get((int) position()) : null;
    }

    @Override
    public byte[] readAt(long offset, int length) {
        throw Errno.EISDIR.exception();
    }

    @Override
    public long seek(long offset, int whence) {
        long position = super.seek(offset, whence);
        if (position == 0 && whence == Whence.START) {
            listing = null;
        }
        return position;
    }

    @Override
    public FileStatus status() {
        FileStatus now = onHost ? outside().paths().find(path, false) : null;
        return now != null && now.id().equals(opened.id()) ? now : opened;
    }

    @Override
    public String name() {
        return path;
    }

    /** The host would follow a link, be it this file or one that has taken its name. */
    @Override
    public @Nullable String hostPath() {
        FileStatus now = onHost ? outside().paths().find(path, false) : null;
        return now != null && now.id().equals(opened.id()) && now.type() != FileStatus.SYMLINK ? path : null;
    }

    void follow(String from, String to) {
        path = WorkingFolder.moved(path, from, to);
    }
}
