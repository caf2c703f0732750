package dev.tdb.linux.internal.file;

import dev.tdb.host.internal.Content;
import dev.tdb.host.internal.FileStatus;

/**
 * A file that may be run.
 *
 * @param path its real path on the host
 * @param status its status
 * @param content all its bytes
 */
public record Executable(String path, FileStatus status, Content content) {}
