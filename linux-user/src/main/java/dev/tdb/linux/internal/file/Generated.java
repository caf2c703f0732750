package dev.tdb.linux.internal.file;

import dev.tdb.sdt.internal.memory.GuestMemory;
import org.jspecify.annotations.Nullable;

/** A file of {@code /proc}, whose bytes are made when they are read. It holds no guest state. */
public interface Generated {
    /** All of it, as it is now. */
    String text();

    /** The memory that it is a window on, in place of a text. */
    @Nullable
    GuestMemory memory();

    void write(byte[] data);
}
