package dev.tdb.cli.internal.verify;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** Starts the process that serves one side to gdb. */
interface Stub {
    /**
     * A stub that waits for gdb.
     *
     * @param process the process
     * @param connect the gdb commands that attach to it
     */
    record Started(Process process, List<String> connect) {}

    /** The name of its side. */
    String name();

    /** Starts it, with the program's output going to the two files. */
    Started start(Path out, Path err) throws IOException;

    /** Returns once all that the ended process wrote is in the files. */
    default void drain() {}
}
