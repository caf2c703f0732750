package dev.tdb.linux.internal.file;

import dev.tdb.linux.internal.state.Copier;
import dev.tdb.linux.internal.state.Copyable;

/** The working folder and the umask, which cloned processes may share. */
public final class WorkingFolder implements Copyable<WorkingFolder> {
    private String path;
    private int umask;

    WorkingFolder(String path, int umask) {
        this.path = path;
        this.umask = umask;
    }

    /** A path with no link in it. */
    public String path() {
        return path;
    }

    public void setPath(String realPath) {
        path = realPath;
    }

    public int umask() {
        return umask;
    }

    public void setUmask(int mask) {
        umask = mask & 0777;
    }

    @Override
    public WorkingFolder copy(Copier copier) {
        return new WorkingFolder(path, umask);
    }

    /** What becomes of a path when a folder is renamed. */
    static String moved(String path, String from, String to) {
        return isWithin(path, from) ? to + path.substring(from.length()) : path;
    }

    /** Whether a path is this folder or lies below it. */
    static boolean isWithin(String path, String folder) {
        return path.startsWith(folder) && (path.length() == folder.length() || path.charAt(folder.length()) == '/');
    }
}
