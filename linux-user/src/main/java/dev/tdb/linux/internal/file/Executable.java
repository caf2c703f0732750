package dev.tdb.linux.internal.file;

import dev.tdb.host.internal.Content;
import dev.tdb.host.internal.FileStatus;
import dev.tdb.host.internal.HostPath;

/**
 * A file that may be run.
 *
 * @param path its real path on the host
 * @param status its status
 * @param content all its bytes; of a program for the host, only the first
 * @param reach how a host process in the same working folder reaches it
 */
public record Executable(String path, FileStatus status, Content content, HostPath reach) {}
