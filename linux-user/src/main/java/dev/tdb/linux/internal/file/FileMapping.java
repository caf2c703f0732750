package dev.tdb.linux.internal.file;

import dev.tdb.host.internal.Content;
import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.FileId;
import dev.tdb.host.internal.FileStatus;
import dev.tdb.host.internal.OpenFlags;
import dev.tdb.sdt.internal.memory.Backing;
import dev.tdb.sdt.internal.memory.GuestMemory;
import dev.tdb.sdt.internal.memory.SharedMemory;

/**
 * What {@code mmap} puts behind an area. The area's offset is the offset in the file.
 *
 * @param backing the bytes
 * @param name the file's path, or empty for {@code /dev/zero}
 * @param id the file
 * @param mayWrite whether the area may be made writable
 */
public record FileMapping(Backing backing, String name, FileId id, boolean mayWrite) {
    /** A private mapping's bytes, which start at {@code start} in the file. */
    private record Snapshot(Content content, long start) implements Backing {
        @Override
        public boolean fill(long offset, byte[] page) {
            return content.read(offset - start, page, 0, GuestMemory.PAGE_SIZE) > 0;
        }

        @Override
        public boolean equals(Object other) {
            return this == other;
        }

        @Override
        public int hashCode() {
            return System.identityHashCode(this);
        }
    }

    static FileMapping of(OpenFile open, long offset, long length, boolean shared, boolean writable) {
        boolean mayWrite = !shared || OpenFlags.writes(open.flags());
        if (!OpenFlags.reads(open.flags()) || (writable && !mayWrite)) {
            throw Errno.EACCES.exception();
        }
        if (open instanceof StreamFile stream && stream.isZeros()) {
            return new FileMapping(shared ? new SharedMemory(Backing.ZEROS) : Backing.ZEROS, "", stream.id(), mayWrite);
        }
        if (!(open instanceof HostBackedFile file)
                || (open instanceof StreamFile stream && stream.type() != FileStatus.REGULAR)) {
            throw Errno.ENODEV.exception();
        }
        if (shared && writable && file instanceof MemoryFile sealable) {
            sealable.checkWritable();
        }
        if (shared) {
            return new FileMapping(file.shared().mapShared(file).memory(), file.name(), file.id(), mayWrite);
        }
        MappedFile mapped = file.shared().mapped(file.id());
        if (mapped != null) {
            mapped.writeBack();
        }
        Content image = file.image();
        if (image != null) {
            return new FileMapping(new Snapshot(image, 0), file.name(), file.id(), true);
        }
        Content content = file.outside().mappings().content(file.handle(), offset, length);
        return new FileMapping(new Snapshot(content, offset), file.name(), file.id(), true);
    }
}
