package dev.tdb.host.internal;

import org.jspecify.annotations.Nullable;

/** Programs of the host's own, run as host processes. */
public final class OutsidePrograms {
    /**
     * Something that has happened to a program.
     *
     * @param code what it was, as the {@code si_code} of a SIGCHLD
     * @param status the exit code, or the generic number of the signal
     * @param cpuNanos the processor time that it has used
     */
    public record Change(int code, int status, long cpuNanos) {
        public static final int EXITED = 1;
        public static final int KILLED = 2;
        public static final int DUMPED = 3;
        public static final int CONTINUED = 6;

        public boolean hasEnded() {
            return code <= DUMPED;
        }

        public byte[] pack() {
            return new Packer().number(code).number(status).number(cpuNanos).toBytes();
        }
    }

    private final Journal journal;

    OutsidePrograms(Journal journal) {
        this.journal = journal;
    }

    /** Returns the program's handle, which closing kills. A relative path starts at the program's working folder. */
    public int start(HostPath program, ProgramStart start) {
        return (int)
                ask(Request.of(HostOp.START, program, 0).with(start.pack())).value();
    }

    /** Starts a program that nobody waits for, and that may outlive tdb. */
    public void startDetached(HostPath program, ProgramStart start) {
        ask(Request.of(HostOp.START, program, 1).with(start.pack()));
    }

    /** The next change that has not been told, if there is one. An arrival follows each. */
    public @Nullable Change change(int handle) {
        Reply reply = journal.exchange(Request.of(HostOp.PROGRAM_CHANGE, handle));
        Unpacker in = new Unpacker(reply.data());
        return reply.value() < 0 ? null : new Change(in.integer(), in.integer(), in.number());
    }

    public void signal(int handle, int signal) {
        journal.exchange(Request.of(HostOp.PROGRAM_STATUS, handle, signal));
    }

    /** Signals the process group that the program leads, or else the program. */
    public void signalGroup(int handle, int signal) {
        journal.exchange(Request.of(HostOp.PROGRAM_STATUS, handle, signal, 1));
    }

    /** Starts a program as format 1 has it. The answer is its handle, and those of its three standard pipes. */
    public Unpacker spawnAsRecorded(String path, int umask, Packer description) {
        return new Unpacker(ask(Request.of(HostOp.SPAWN, path, umask).with(description.toBytes()))
                .data());
    }

    /** A program's status as format 1 has it: as a shell tells it, or negative while the program runs. */
    public long statusAsRecorded(int handle) {
        return journal.exchange(Request.of(HostOp.PROGRAM_STATUS, handle, 0)).value();
    }

    private Reply ask(Request request) {
        return journal.exchange(request).orThrow();
    }
}
