package dev.tdb.linux.internal.program;

import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.ErrnoException;
import dev.tdb.host.internal.OpenFlags;
import dev.tdb.host.internal.Opened;
import dev.tdb.host.internal.Outside;
import dev.tdb.host.internal.OutsidePrograms;
import dev.tdb.linux.internal.abi.Signal;
import dev.tdb.linux.internal.call.Call;
import dev.tdb.linux.internal.file.HostBackedFile;
import dev.tdb.linux.internal.file.OpenFile;
import dev.tdb.linux.internal.file.ProcessFiles;
import dev.tdb.linux.internal.file.StreamFile;
import dev.tdb.linux.internal.file.WorkingFolder;
import dev.tdb.linux.internal.state.Copier;
import dev.tdb.linux.internal.state.Copyable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** A host process that a guest process has become. */
public final class HostProgram implements Copyable<HostProgram> {
    private static final int STANDARD = 3;
    private static final int CHUNK = 1 << 16;

    /** Moves bytes one way between a guest descriptor and a pipe of the program. */
    private static final class Pump {
        final int descriptor;
        final int handle;
        byte[] held = {};

        Pump(int descriptor, int handle) {
            this.descriptor = descriptor;
            this.handle = handle;
        }
    }

    private final Outside outside;
    private final int handle;
    private final List<Pump> pumps = new ArrayList<>();

    private HostProgram(Outside outside, int handle) {
        this.outside = outside;
        this.handle = handle;
    }

    /** Starts a program with the descriptors of the calling process that survive an exec. */
    public static HostProgram start(Call call, String path, List<String> arguments, List<String> environment) {
        ProcessFiles files = call.files();
        files.syncMappings();
        List<OutsidePrograms.Connection> connections = new ArrayList<>();
        for (int descriptor = 0; descriptor < OutsidePrograms.DESCRIPTORS; descriptor++) {
            OpenFile file = passed(files, descriptor);
            int source = source(descriptor, file, passed(files, 1));
            connections.add(new OutsidePrograms.Connection(source, file == null ? 0 : file.flags()));
        }
        WorkingFolder folder = files.folder();
        OutsidePrograms.Started started = files.outside()
                .programs()
                .start(path, arguments, environment, folder.path(), folder.umask(), connections);
        HostProgram program = new HostProgram(files.outside(), started.handle());
        for (int descriptor = 0; descriptor < STANDARD; descriptor++) {
            if (started.pipes().get(descriptor) != Opened.NO_HANDLE) {
                program.pumps.add(new Pump(descriptor, started.pipes().get(descriptor)));
            }
        }
        return program;
    }

    /**
     * Moves what can be moved. Returns the exit code, 128 and the number for a signal, once all output is passed on.
     */
    public OptionalInt pump(Call call) {
        boolean outputOpen = false;
        for (Pump pump : List.copyOf(pumps)) {
            if (run(call, pump)) {
                outputOpen |= pump.descriptor != 0;
            } else {
                pumps.remove(pump);
                outside.handles().close(pump.handle);
            }
        }
        OptionalInt code = outputOpen ? OptionalInt.empty() : outside.programs().poll(handle, 0);
        if (code.isPresent()) {
            pumps.forEach(pump -> outside.handles().close(pump.handle));
            pumps.clear();
            outside.handles().close(handle);
        }
        return code;
    }

    public void signal(Signal signal) {
        outside.programs().poll(handle, signal.hostNumber());
    }

    @Override
    public HostProgram copy(Copier copier) {
        HostProgram copy = new HostProgram(outside, handle);
        for (Pump pump : pumps) {
            Pump same = new Pump(pump.descriptor, pump.handle);
            same.held = pump.held;
            copy.pumps.add(same);
        }
        return copy;
    }

    /** Pumps until a side would wait, and returns whether both are still open. */
    private boolean run(Call call, Pump pump) {
        boolean inward = pump.descriptor == 0;
        try {
            OpenFile file = call.files().get(pump.descriptor);
            while (inward ? OpenFlags.reads(file.flags()) : OpenFlags.writes(file.flags())) {
                if (pump.held.length == 0) {
                    pump.held =
                            inward ? file.read(call, CHUNK) : outside.handles().read(pump.handle, CHUNK);
                }
                if (pump.held.length == 0) {
                    break;
                }
                int count = inward ? outside.handles().write(pump.handle, pump.held, 0) : file.write(call, pump.held);
                pump.held = Arrays.copyOfRange(pump.held, count, pump.held.length);
            }
            return false;
        } catch (ErrnoException e) {
            return e.errno() == Errno.EAGAIN;
        }
    }

    private static @Nullable OpenFile passed(ProcessFiles files, int descriptor) {
        return files.closesOnExec(descriptor) ? null : files.find(descriptor);
    }

    private static int source(int descriptor, @Nullable OpenFile file, @Nullable OpenFile output) {
        if (file == null) {
            return OutsidePrograms.CLOSED;
        }
        if (file instanceof StreamFile stream && stream.canBeLentAs(descriptor)) {
            return file.handle();
        }
        if (descriptor > 1 && file.equals(output)) {
            return OutsidePrograms.LIKE_OUTPUT;
        }
        if (descriptor < STANDARD) {
            return OutsidePrograms.PIPED;
        }
        return file instanceof HostBackedFile backed && backed.id().device() != 0
                ? file.handle()
                : OutsidePrograms.CLOSED;
    }
}
