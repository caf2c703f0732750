package dev.tdb.linux.internal.io;

import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.ErrnoException;
import dev.tdb.host.internal.OpenFlags;
import dev.tdb.host.internal.Opened;
import dev.tdb.linux.internal.abi.Signal;
import dev.tdb.linux.internal.call.Call;
import dev.tdb.linux.internal.file.MemoryFile;
import dev.tdb.linux.internal.file.OpenFile;
import dev.tdb.linux.internal.file.Owner;
import dev.tdb.linux.internal.file.PipeEnd;
import dev.tdb.linux.internal.file.ProcessFiles;
import dev.tdb.linux.internal.loader.Mapping;
import dev.tdb.linux.internal.quirk.Quirk;
import java.util.List;
import java.util.Map;

/** {@code fcntl}. */
final class FcntlCalls {
    private static final int ON_HOST = OpenFlags.APPEND | OpenFlags.NON_BLOCKING | OpenFlags.NO_ACCESS_TIME;
    private static final int CHANGEABLE = ON_HOST | OpenFlags.DIRECT;

    /** The commands that are served, the commonest first. */
    private static final List<String> COMMANDS = List.of(("F_SETLK F_SETLK64 F_GETFL F_SETFL F_GETFD F_SETFD F_GETLK"
                    + " F_GETLK64 F_SETLKW F_SETLKW64 F_OFD_SETLK F_OFD_GETLK F_OFD_SETLKW F_DUPFD F_DUPFD_CLOEXEC"
                    + " F_SETOWN F_GETOWN F_GETOWN_EX F_GETPIPE_SZ F_SETPIPE_SZ F_GET_SEALS F_ADD_SEALS"
                    + " F_SETOWN_EX F_SETSIG F_GETSIG F_SETLEASE F_GETLEASE F_NOTIFY")
            .split(" "));

    /** How many of them come before those that {@link Quirk#NO_SIGIO} lacks. */
    private static final int OLDER = COMMANDS.indexOf("F_SETOWN_EX");

    /** The kinds of lease, in the order of their generic numbers. */
    private static final List<String> LEASES = List.of("F_RDLCK", "F_WRLCK", "F_UNLCK");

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

    /** Changes the flags of the file whose descriptor is the call's first argument. */
    static void changeFlags(Call call, OpenFile file, int flags) {
        int changed = flags ^ file.flags();
        if ((changed & ON_HOST) != 0 && file.handle() != Opened.NO_HANDLE && !call.has(Quirk.PLAIN_FILES)) {
            call.files().outside().handles().setFlags(file.handle(), flags);
        }
        file.setFlags(flags);
        if ((changed & OpenFlags.ASYNC) != 0) {
            setOwner(call, file, file.owner().withDescriptor(call.intArg(0)));
        }
    }

    static void setOwner(Call call, OpenFile file, Owner owner) {
        if (owner.id() != file.owner().id() && owner.id() != 0 && !call.has(Quirk.NO_SIGIO)) {
            requireLiving(call, owner.number());
        }
        file.setOwner(owner);
        call.files().shared().signals().reconsider(call, file);
    }

    private static void requireLiving(Call call, int target) {
        try {
            call.invoke("kill", target, 0);
        } catch (ErrnoException e) {
            if (e.errno() == Errno.ESRCH) {
                throw e;
            }
        }
    }

    /** The commands that a descriptor opened with {@code O_PATH} does not take. */
    private static long serveFile(Call call, OpenFile file, String command) {
        switch (command) {
            case "F_SETFL" -> {
                int changeable = CHANGEABLE | (call.has(Quirk.NO_SIGIO) || file.isStorage() ? 0 : OpenFlags.ASYNC);
                int wanted = Arguments.openFlags(call.table(), call.intArg(2));
                changeFlags(call, file, (file.flags() & ~changeable) | (wanted & changeable));
                return 0;
            }
            case "F_SETOWN", "F_GETOWN", "F_SETOWN_EX", "F_GETOWN_EX", "F_SETSIG", "F_GETSIG" -> {
                return serveOwner(call, file, command);
            }
            case "F_GETPIPE_SZ", "F_SETPIPE_SZ" -> {
                return pipeSize(call, file, command);
            }
            case "F_GET_SEALS" -> {
                return file instanceof MemoryFile memory ? memory.seals() : onHost(call, file, command, 0);
            }
            case "F_ADD_SEALS" -> {
                if (!(file instanceof MemoryFile memory)) {
                    return onHost(call, file, command, call.intArg(2));
                }
                memory.addSeals(
                        call.intArg(2),
                        call.files().mappings().areasOf(memory.id()).stream()
                                .map(Mapping::of)
                                .anyMatch(Mapping::takesStores));
                return 0;
            }
            case "F_SETLEASE" -> {
                int kind = LEASES.size() - 1;
                while (kind >= 0 && call.table().constant(LEASES.get(kind)) != call.intArg(2)) {
                    kind--;
                }
                return onHost(call, file, command, kind);
            }
            case "F_GETLEASE" -> {
                return call.table().constant(LEASES.get(Math.clamp(onHost(call, file, command, 0), 0, 2)));
            }
            case "F_NOTIFY" -> {
                return onHost(call, file, command, Integer.toUnsignedLong(call.intArg(2)));
            }
            case "" -> throw Errno.EINVAL.exception();
            default -> {
                return LockCalls.lockRecord(call, file, command);
            }
        }
    }

    private static long serveOwner(Call call, OpenFile file, String command) {
        Owner owner = file.owner();
        switch (command) {
            case "F_SETOWN" -> setOwner(call, file, owner.withNumber(call.intArg(2)));
            case "F_GETOWN" -> {
                return owner.number();
            }
            case "F_SETOWN_EX" -> {
                int kind = call.readInt(call.arg(2));
                Arguments.require(kind >= 0 && kind < Owner.Kind.values().length);
                int id = call.readInt(call.arg(2) + Integer.BYTES);
                setOwner(call, file, new Owner(Owner.Kind.values()[kind], id, owner.signal(), owner.descriptor()));
            }
            case "F_GETOWN_EX" -> {
                call.writeInt(call.arg(2), owner.kind().ordinal());
                call.writeInt(call.arg(2) + Integer.BYTES, owner.id());
            }
            case "F_SETSIG" -> {
                Signal signal = call.table().signal(call.intArg(2));
                Arguments.require(signal != null || call.intArg(2) == 0);
                file.setOwner(new Owner(owner.kind(), owner.id(), signal, owner.descriptor()));
            }
            default -> {
                return owner.signal() == null ? 0 : call.table().number(owner.signal());
            }
        }
        return 0;
    }

    private static long pipeSize(Call call, OpenFile file, String command) {
        boolean sets = command.equals("F_SETPIPE_SZ");
        if (!file.isPipe()) {
            throw Errno.EBADF.exception();
        }
        if (file instanceof PipeEnd pipe && file.handle() == Opened.NO_HANDLE) {
            call.wakeIo();
            return sets ? pipe.resize(call.intArg(2)) : pipe.capacity();
        }
        if (!call.has(Quirk.PLAIN_FILES)) {
            return onHost(call, file, command, Integer.toUnsignedLong(call.intArg(2)));
        }
        if (sets && Integer.compareUnsigned(call.intArg(2), PipeEnd.DEFAULT_CAPACITY) > 0) {
            throw Errno.EPERM.exception();
        }
        return PipeEnd.DEFAULT_CAPACITY;
    }

    /** For the commands that have one number on every ABI. */
    private static long onHost(Call call, OpenFile file, String command, long argument) {
        Arguments.require(file.handle() != Opened.NO_HANDLE && !call.has(Quirk.PLAIN_FILES));
        return call.files()
                .outside()
                .handles()
                .fileControl(file.handle(), call.table().constant(command), argument);
    }

    /** The command's name, or "" if it is not served. */
    private static String command(Call call) {
        Map<String, Long> numbers = call.table().group("fcntl");
        for (String name : call.has(Quirk.NO_SIGIO) ? COMMANDS.subList(0, OLDER) : COMMANDS) {
            Long number = numbers.get(name);
            if (number != null && number == call.intArg(1)) {
                return name;
            }
        }
        return "";
    }
}
