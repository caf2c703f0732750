package dev.tdb.sdt.internal.system;

import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Path;

/**
 * Files as a process sees them, sysroot and {@code /proc} included, for a debugger. Using it is no part of history.
 * Paths are bytes, held one to a char; failures are the exceptions of {@code java.nio.file}.
 */
public interface FileView {
    SeekableByteChannel openForReading(String path) throws IOException;

    String readLink(String path) throws IOException;

    /** The host's file that reading a path gives, which may be the sysroot's. */
    default Path sourcePath(String path) throws IOException {
        return hostPath(path);
    }

    /** Where a path lies on the host, for a debugger that writes or removes a file. */
    Path hostPath(String path) throws IOException;
}
