package dev.tdb.linux.internal.program;

import dev.tdb.host.internal.FileStatus;
import dev.tdb.host.internal.Opened;
import dev.tdb.host.internal.Packer;
import dev.tdb.host.internal.Unpacker;
import dev.tdb.linux.internal.file.HostBackedFile;
import dev.tdb.linux.internal.file.OpenFile;
import dev.tdb.linux.internal.file.ProcessFiles;
import dev.tdb.linux.internal.file.StreamFile;
import dev.tdb.linux.internal.quirk.Quirk;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The request by which a host program was started with {@link Quirk#PUMPED_PROGRAMS}. */
final class RecordedHandover {
    private static final int STANDARD = 3;
    private static final int DESCRIPTORS = 10;
    private static final int CLOSED = -1;
    private static final int PIPED = -2;
    private static final int LIKE_OUTPUT = -3;

    private RecordedHandover() {}

    static HostProgram start(ProcessFiles files, String path, List<String> arguments, List<String> environment) {
        Packer out = new Packer()
                .texts(arguments)
                .texts(environment)
                .text(files.folder().path());
        for (int descriptor = 0; descriptor < DESCRIPTORS; descriptor++) {
            OpenFile file = passed(files, descriptor);
            out.number(source(files, descriptor, file)).number(file == null ? 0 : file.flags());
        }
        Unpacker in =
                files.outside().programs().spawnAsRecorded(path, files.folder().umask(), out);
        int program = in.integer();
        List<Relay> relays = new ArrayList<>();
        for (int descriptor = 0; descriptor < STANDARD; descriptor++) {
            int pipe = in.integer();
            if (pipe != Opened.NO_HANDLE) {
                relays.add(new Relay(descriptor, pipe, descriptor != 0));
            }
        }
        return new HostProgram(files.outside(), program, relays);
    }

    private static @Nullable OpenFile passed(ProcessFiles files, int descriptor) {
        return files.closesOnExec(descriptor) ? null : files.find(descriptor);
    }

    private static int source(ProcessFiles files, int descriptor, @Nullable OpenFile file) {
        if (file == null) {
            return CLOSED;
        }
        boolean onDevice = file instanceof HostBackedFile backed && backed.id().device() != 0;
        if (onDevice
                && file instanceof StreamFile stream
                && (stream.type() == FileStatus.CHARACTER_DEVICE
                        || (stream.inheritedAs() == descriptor && !stream.needsRelay()))) {
            return file.handle();
        }
        if (descriptor > 1 && file.equals(passed(files, 1))) {
            return LIKE_OUTPUT;
        }
        return descriptor < STANDARD ? PIPED : onDevice ? file.handle() : CLOSED;
    }
}
