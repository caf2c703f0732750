package dev.tdb.host.internal;

/**
 * A file's name on the host. The texts are byte strings.
 *
 * @param folder the handle at which {@code relative} starts, or {@link Opened#NO_HANDLE} if that is absolute
 * @param relative the path that the host follows. If empty, it means the handle's own file.
 * @param whole an absolute path that led there when the folder was opened: for the journal, and for the user
 */
public record HostPath(int folder, String relative, String whole) {
    public static HostPath of(String absolute) {
        return new HostPath(Opened.NO_HANDLE, absolute, absolute);
    }

    public static HostPath ofHandle(int handle) {
        return new HostPath(handle, "", "");
    }

    public boolean isHandle() {
        return folder != Opened.NO_HANDLE && relative.isEmpty();
    }

    /** The same file if it is a folder that may be searched, and otherwise an error. */
    public HostPath inside() {
        return new HostPath(folder, isHandle() ? "." : relative.concat("/."), whole);
    }
}
