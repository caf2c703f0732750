package dev.tdb.linux.internal.file;

import dev.tdb.sdt.internal.memory.GuestMemory;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A live guest process, as the files of others see it. */
public interface ProcessView {
    /** The processes as they are now. */
    interface Table {
        @Nullable
        ProcessView find(int pid);

        List<Integer> pids();

        /** What a path in {@code /proc} without links names, or null if that is for the host to say; or ENOENT. */
        Place.@Nullable Virtual lookUp(ProcessFiles asker, String path);
    }

    int session();

    GuestMemory memory();

    ProcessFiles files();
}
