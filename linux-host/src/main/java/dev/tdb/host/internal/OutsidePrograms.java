package dev.tdb.host.internal;

import java.util.List;
import java.util.OptionalInt;

/** Programs of the host's own, run as host processes. */
public final class OutsidePrograms {
    /** How many descriptors, from 0 up, a program can be given. */
    public static final int DESCRIPTORS = 10;

    public static final int CLOSED = -1;
    /** A new pipe, whose other end the guest gets as a handle. Only for the standard three. */
    public static final int PIPED = -2;
    /** The same as the program's standard output. */
    public static final int LIKE_OUTPUT = -3;

    /**
     * What one descriptor of a program is.
     *
     * @param source a handle, or one of this class's constants
     * @param flags a sum of {@link OpenFlags}
     */
    public record Connection(int source, int flags) {}

    /**
     * A started program.
     *
     * @param handle the program, which closing kills
     * @param pipes for each of the standard three, the handle of its pipe or {@link Opened#NO_HANDLE}
     */
    public record Started(int handle, List<Integer> pipes) {}

    private final Journal journal;

    OutsidePrograms(Journal journal) {
        this.journal = journal;
    }

    public Started start(
            String path,
            List<String> arguments,
            List<String> environment,
            String folder,
            int umask,
            List<Connection> descriptors) {
        Packer out = new Packer().texts(arguments).texts(environment).text(folder);
        for (Connection connection : descriptors) {
            out.number(connection.source()).number(connection.flags());
        }
        Reply reply = journal.exchange(Request.of(HostOp.SPAWN, path, umask).with(out.toBytes()));
        Unpacker in = new Unpacker(reply.orThrow().data());
        return new Started(in.integer(), List.of(in.integer(), in.integer(), in.integer()));
    }

    /**
     * Sends a generic signal unless it is 0, and returns the exit code if the program has ended: 128 and the number if
     * by a signal. An arrival follows its end.
     */
    public OptionalInt poll(int handle, int signal) {
        long code = journal.exchange(Request.of(HostOp.PROGRAM_STATUS, handle, signal))
                .value();
        return code < 0 ? OptionalInt.empty() : OptionalInt.of((int) code);
    }
}
