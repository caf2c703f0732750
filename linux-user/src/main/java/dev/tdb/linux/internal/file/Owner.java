package dev.tdb.linux.internal.file;

import dev.tdb.linux.internal.abi.Signal;
import org.jspecify.annotations.Nullable;

/**
 * Who hears of a file's events.
 *
 * @param kind what the id names
 * @param id a thread, process or process group; or 0 for nobody
 * @param signal what {@code F_SETSIG} has chosen in place of SIGIO, which then tells the descriptor and the events
 * @param descriptor the one by which {@code O_ASYNC} was set
 */
public record Owner(Kind kind, int id, @Nullable Signal signal, int descriptor) {
    public static final Owner NOBODY = new Owner(Kind.PROCESS, 0, null, -1);

    /** In the order of their {@code F_OWNER_} numbers. */
    public enum Kind {
        THREAD,
        PROCESS,
        GROUP
    }

    /** The same for a process, or for a group if the number is negative, as {@code F_SETOWN} has it. */
    public Owner withNumber(int number) {
        return new Owner(number < 0 ? Kind.GROUP : Kind.PROCESS, Math.abs(number), signal, descriptor);
    }

    public int number() {
        return kind == Kind.GROUP ? -id : id;
    }

    public Owner withDescriptor(int number) {
        return new Owner(kind, id, signal, number);
    }
}
