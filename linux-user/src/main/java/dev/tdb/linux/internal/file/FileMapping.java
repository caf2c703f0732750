package dev.tdb.linux.internal.file;

import dev.tdb.host.internal.FileId;
import dev.tdb.sdt.internal.memory.Backing;

/**
 * What {@code mmap} puts behind an area. The area's offset is the offset in the file.
 *
 * @param backing the bytes
 * @param name the file's path, or empty for {@code /dev/zero}
 * @param id the file
 * @param mayWrite whether the area may be made writable
 */
public record FileMapping(Backing backing, String name, FileId id, boolean mayWrite) {
    /**
     * What is asked of {@code mmap}.
     *
     * @param offset where in the file it starts
     * @param length its bytes, in whole pages
     * @param shared whether stores reach the file
     * @param writable whether it may be written at once
     * @param library whether it is asked for as a loader does
     */
    public record Wish(long offset, long length, boolean shared, boolean writable, boolean library) {}
}
