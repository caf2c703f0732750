package dev.tdb.linux.internal.program;

import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.ErrnoException;
import dev.tdb.host.internal.HostPath;
import dev.tdb.host.internal.OpenFlags;
import dev.tdb.host.internal.OutsideHandles;
import dev.tdb.host.internal.ProgramStart;
import dev.tdb.linux.internal.call.Call;
import dev.tdb.linux.internal.file.OpenFile;
import dev.tdb.linux.internal.state.Copier;
import dev.tdb.linux.internal.state.Copyable;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/** Moves bytes one way between a descriptor of the guest and a pipe of a host program. */
final class Relay implements Copyable<Relay> {
    private static final int CHUNK = 1 << 16;

    /** The signals by which a terminal ends a job: SIGHUP, SIGINT and SIGQUIT. */
    private static final long FROM_TERMINAL = 7;

    private final int descriptor;
    private final int handle;
    private final boolean output;
    private byte[] held = {};

    Relay(int descriptor, int handle, boolean output) {
        this.descriptor = descriptor;
        this.handle = handle;
        this.output = output;
    }

    int handle() {
        return handle;
    }

    boolean isOutput() {
        return output;
    }

    boolean holdsBytes() {
        return held.length > 0;
    }

    /** Moves bytes until a side would wait, and returns whether both are still open. */
    boolean run(Call call) {
        OutsideHandles handles = call.files().outside().handles();
        try {
            OpenFile file = call.files().get(descriptor);
            while (output ? OpenFlags.writes(file.flags()) : OpenFlags.reads(file.flags())) {
                if (held.length == 0) {
                    held = output ? handles.read(handle, CHUNK) : file.read(call, CHUNK);
                }
                if (held.length == 0) {
                    break;
                }
                int count = output ? file.write(call, held) : handles.write(handle, held, 0);
                held = Arrays.copyOfRange(held, count, held.length);
            }
            return false;
        } catch (ErrnoException e) {
            return e.errno() == Errno.EAGAIN;
        }
    }

    /** The program has ended and left others with its pipe. They may outlive tdb, so {@code cat} takes over. */
    void handOver(Call call) {
        OpenFile file = call.files().get(descriptor);
        if (file.status().device() == 0) {
            return;
        }
        SortedMap<Integer, ProgramStart.Lent> ends = new TreeMap<>();
        ends.put(0, new ProgramStart.Lent(handle, OpenFlags.READ_ONLY));
        ends.put(1, new ProgramStart.Lent(file.handle(), file.flags()));
        ProgramStart start = new ProgramStart(
                List.of("cat"),
                List.of(),
                HostPath.of("/"),
                0,
                ends,
                FROM_TERMINAL,
                0,
                List.of(),
                ProgramStart.Leads.NOTHING,
                -1);
        try {
            call.files().outside().programs().startDetached(HostPath.of("/bin/cat"), start);
        } catch (ErrnoException ignored) {
            // They get EPIPE, as when any reader has gone.
        }
    }

    @Override
    public Relay copy(Copier copier) {
        Relay copy = new Relay(descriptor, handle, output);
        copy.held = held;
        return copy;
    }
}
