package dev.tdb.linux.internal.file;

import dev.tdb.host.internal.HostPath;
import dev.tdb.host.internal.Opened;
import dev.tdb.host.internal.OutsideHandles;
import dev.tdb.linux.internal.state.Copier;
import dev.tdb.linux.internal.state.Copyable;

/** The working folder and the umask, which cloned processes may share. */
public final class WorkingFolder implements Copyable<WorkingFolder> {
    /** The host's handle for a folder, which a child shares until either moves. */
    private static final class Held implements Copyable<Held> {
        final int handle;
        int users = 1;

        Held(int handle) {
            this.handle = handle;
        }

        @Override
        public Held copy(Copier copier) {
            Held copy = new Held(handle);
            copy.users = users;
            return copy;
        }
    }

    private final OutsideHandles handles;
    private Held held = new Held(Opened.NO_HANDLE);
    private String lastPath;
    private int umask;
    private int users = 1;

    WorkingFolder(OutsideHandles handles, String path, int umask) {
        this.handles = handles;
        this.lastPath = path;
        this.umask = umask;
    }

    /** Its present path, with no link in it. */
    public String path() {
        return PlaceFile.pathOf(handles, held.handle, lastPath);
    }

    /** {@link Opened#NO_HANDLE} if the folder is only a path. */
    public int handle() {
        return held.handle;
    }

    /** The folder as the host reaches it. */
    public HostPath onHost() {
        return held.handle == Opened.NO_HANDLE ? HostPath.of(lastPath) : new HostPath(held.handle, "", lastPath);
    }

    /** Moves to a folder, and takes over its handle if it has one. */
    public void enter(int handle, String path) {
        letGo();
        held = new Held(handle);
        lastPath = PlaceFile.pathOf(handles, handle, path);
    }

    public int umask() {
        return umask;
    }

    public void setUmask(int mask) {
        umask = mask & 0777;
    }

    @Override
    public WorkingFolder copy(Copier copier) {
        WorkingFolder copy = new WorkingFolder(handles, lastPath, umask);
        copy.held = copier.copy(held);
        copy.users = users;
        return copy;
    }

    WorkingFolder share() {
        users++;
        return this;
    }

    WorkingFolder duplicate() {
        WorkingFolder other = new WorkingFolder(handles, lastPath, umask);
        other.held = held;
        held.users++;
        return other;
    }

    void leave() {
        if (--users == 0) {
            letGo();
        }
    }

    void follow(String from, String to) {
        lastPath = moved(lastPath, from, to);
    }

    /** What becomes of a path when a folder is renamed. */
    static String moved(String path, String from, String to) {
        return isWithin(path, from) ? to + path.substring(from.length()) : path;
    }

    /** Whether a path is this folder or lies below it. */
    static boolean isWithin(String path, String folder) {
        return path.startsWith(folder) && (path.length() == folder.length() || path.charAt(folder.length()) == '/');
    }

    private void letGo() {
        if (--held.users == 0 && held.handle != Opened.NO_HANDLE) {
            handles.close(held.handle);
        }
    }
}
