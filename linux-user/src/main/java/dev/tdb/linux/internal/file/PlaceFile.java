package dev.tdb.linux.internal.file;

import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.ErrnoException;
import dev.tdb.host.internal.FileId;
import dev.tdb.host.internal.FileStatus;
import dev.tdb.host.internal.HostPath;
import dev.tdb.host.internal.Opened;
import dev.tdb.host.internal.OutsideHandles;
import dev.tdb.host.internal.OutsidePaths;
import dev.tdb.host.internal.Whence;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A folder, or anything opened with {@code O_PATH}. One that the host has no handle for is only its path. */
public final class PlaceFile extends SizelessFile {
    private final FileStatus opened;
    private final int handle;
    private final boolean onHost;
    private String path;
    private @Nullable List<OutsidePaths.Listed> listing;

    PlaceFile(SharedFiles shared, int flags, String path, boolean onHost, FileStatus opened) {
        this(shared, new Opened(Opened.NO_HANDLE, flags, opened), path, onHost);
    }

    PlaceFile(SharedFiles shared, Opened opened, String path, boolean onHost) {
        super(shared, opened.flags());
        this.path = path;
        this.onHost = onHost;
        this.handle = opened.handle();
        this.opened = opened.status();
    }

    /** A handle's present path; or the last one known if it has none, or one too long for Linux to tell. */
    static String pathOf(OutsideHandles handles, int handle, String known) {
        try {
            return handle == Opened.NO_HANDLE ? known : handles.path(handle);
        } catch (ErrnoException e) {
            return known;
        }
    }

    boolean isFolder() {
        return opened.type() == FileStatus.FOLDER;
    }

    FileId id() {
        return opened.id();
    }

    /** The path that it was opened by. */
    String knownPath() {
        return path;
    }

    /** The entry at the offset, or null at the end. The folder is listed when reading starts. */
    public OutsidePaths.@Nullable Listed entry(PathResolver resolver) {
        if (listing == null) {
            listing = list(resolver);
        }
        return position() < listing.size() ? listing.get((int) position()) : null;
    }

    @Override
    public int handle() {
        return handle;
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
        if (handle != Opened.NO_HANDLE) {
            return outside().handles().status(handle);
        }
        return Objects.requireNonNullElse(statusByPath(), opened);
    }

    @Override
    public String name() {
        return pathOf(outside().handles(), handle, path);
    }

    /** Given only a path, the host would follow a link, be it this file or one that has taken its name. */
    @Override
    public @Nullable HostPath hostPath() {
        if (handle != Opened.NO_HANDLE) {
            return HostPath.ofHandle(handle);
        }
        FileStatus now = statusByPath();
        return now != null && now.type() != FileStatus.SYMLINK ? HostPath.of(path) : null;
    }

    @Override
    protected void close() {
        if (handle != Opened.NO_HANDLE) {
            outside().handles().close(handle);
        }
    }

    void follow(String from, String to) {
        path = WorkingFolder.moved(path, from, to);
    }

    private List<OutsidePaths.Listed> list(PathResolver resolver) {
        if (handle != Opened.NO_HANDLE && !path.startsWith("/proc")) {
            return outside().paths().list(new HostPath(handle, "", path));
        }
        return resolver.resolve(PathResolver.WORKING_FOLDER, path, PathResolver.Use.CHANGE)
                        instanceof Place.Virtual folder
                ? folder.entries()
                : ProcFiles.withGuests(
                        shared().system(), path, outside().paths().list(HostPath.of(path)));
    }

    private @Nullable FileStatus statusByPath() {
        FileStatus now = onHost ? outside().paths().find(path, false) : null;
        return now != null && now.id().equals(opened.id()) ? now : null;
    }
}
