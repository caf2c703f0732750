package dev.tdb.rsp.internal.target;

import dev.tdb.sdt.internal.system.GuestProcess;
import dev.tdb.sdt.internal.system.GuestSystem;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Starts and ends programs on the server's behalf. Strings hold one char a byte. */
public interface Launcher {
    /**
     * What gdb asks to run.
     *
     * @param command the program and its arguments. An empty program means the one run last
     * @param environment variables to set, or to remove where the value is empty
     * @param directory the working folder, or empty for the server's own
     */
    record Order(List<String> command, Map<String, Optional<String>> environment, String directory) {}

    /** A system at its first instruction; or empty, once the user has been told why not. */
    Optional<GuestSystem> start(Order order);

    /** The path by which gdb is to open a library that a process knows by this one. */
    default String libraryPath(GuestProcess process, String path) {
        return path;
    }

    /** Tells the user that a system has crashed and waits for gdb. */
    void crashed(GuestSystem system);

    /** Hears that the programs have stopped for gdb, before gdb does; and that they go on. */
    default void setStopped(boolean stopped) {}

    /** Tells the user of trouble that the server outlives. */
    default void warn(String message) {}

    /** Hears that the last process of a system has ended, though the system is kept for its history. */
    default void ended(GuestSystem system) {}

    /** Closes a system, whether or not processes are left in it. */
    void finish(GuestSystem system);
}
