package dev.tdb.linux.internal.io;

import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.OpenFlags;
import dev.tdb.linux.internal.call.Call;
import dev.tdb.linux.internal.file.MemoryFile;
import dev.tdb.linux.internal.file.OpenFile;
import dev.tdb.linux.internal.file.PipeEnd;
import dev.tdb.linux.internal.file.ProcessFiles;
import java.util.Map;

/** {@code fcntl}. */
final class FcntlCalls {
    private static final int CHANGEABLE =
            OpenFlags.APPEND | OpenFlags.NON_BLOCKING | OpenFlags.DIRECT | OpenFlags.NO_ACCESS_TIME;

    /** The commands that are served, the commonest first. */
    private static final String[] COMMANDS = {
        "F_SETLK",
        "F_SETLK64",
        "F_GETFL",
        "F_SETFL",
        "F_GETFD",
        "F_SETFD",
        "F_GETLK",
        "F_GETLK64",
        "F_SETLKW",
        "F_SETLKW64",
        "F_OFD_SETLK",
        "F_OFD_GETLK",
        "F_OFD_SETLKW",
        "F_DUPFD",
        "F_DUPFD_CLOEXEC",
        "F_SETOWN",
        "F_GETOWN",
        "F_GETOWN_EX",
        "F_GETPIPE_SZ",
        "F_SETPIPE_SZ",
        "F_GET_SEALS",
        "F_ADD_SEALS"
    };

    private FcntlCalls() {}

    static long serve(Call call) {
        ProcessFiles files = call.files();
        int descriptor = call.intArg(0);
        OpenFile file = files.getAny(descriptor);
        String command = command(call);
        return switch (command) {
            case "F_DUPFD", "F_DUPFD_CLOEXEC" ->
                DescriptorCalls.duplicate(call, call.intArg(2), command.endsWith("CLOEXEC"));
            case "F_GETFD" -> files.closesOnExec(descriptor) ? 1 : 0;
            case "F_SETFD" -> {
                files.setCloseOnExec(descriptor, (call.intArg(2) & 1) != 0);
                yield 0;
            }
            case "F_GETFL" -> Arguments.guestOpenFlags(call.table(), file.flags());
            default -> serveFile(call, files.get(descriptor), command);
        };
    }

    /** The commands that a descriptor opened with {@code O_PATH} does not take. */
    private static long serveFile(Call call, OpenFile file, String command) {
        switch (command) {
            case "F_SETFL" -> {
                int wanted = Arguments.openFlags(call.table(), call.intArg(2));
                file.setFlags((file.flags() & ~CHANGEABLE) | (wanted & CHANGEABLE));
            }
            case "F_SETOWN" -> file.setOwner(call.intArg(2));
            case "F_GETOWN" -> {
                return file.owner();
            }
            case "F_GETOWN_EX" -> {
                // glibc asks this way for F_GETOWN.
                call.writeInt(call.arg(2), call.table().constant(file.owner() < 0 ? "F_OWNER_PGRP" : "F_OWNER_PID"));
                call.writeInt(call.arg(2) + Integer.BYTES, Math.abs(file.owner()));
            }
            case "F_GETPIPE_SZ", "F_SETPIPE_SZ" -> {
                return pipeSize(call, file, command.equals("F_SETPIPE_SZ"));
            }
            case "F_GET_SEALS" -> {
                return sealable(file).seals();
            }
            case "F_ADD_SEALS" -> sealable(file).addSeals(call.intArg(2));
            case "" -> throw Errno.EINVAL.exception();
            default -> {
                return LockCalls.lockRecord(call, file, command);
            }
        }
        return 0;
    }

    private static int pipeSize(Call call, OpenFile file, boolean sets) {
        if (file instanceof PipeEnd pipe) {
            call.wakeIo();
            return sets ? pipe.resize(call.intArg(2)) : pipe.capacity();
        }
        if (!file.isPipe()) {
            throw Errno.EBADF.exception();
        }
        // The JDK can neither tell nor change the size of a host pipe.
        if (sets && Integer.compareUnsigned(call.intArg(2), PipeEnd.DEFAULT_CAPACITY) > 0) {
            throw Errno.EPERM.exception();
        }
        return PipeEnd.DEFAULT_CAPACITY;
    }

    private static MemoryFile sealable(OpenFile file) {
        if (file instanceof MemoryFile memory) {
            return memory;
        }
        throw Errno.EINVAL.exception();
    }

    /** The command's name, or "" if it is not served. */
    private static String command(Call call) {
        Map<String, Long> numbers = call.table().group("fcntl");
        for (String name : COMMANDS) {
            Long number = numbers.get(name);
            if (number != null && number == call.intArg(1)) {
                return name;
            }
        }
        return "";
    }
}
