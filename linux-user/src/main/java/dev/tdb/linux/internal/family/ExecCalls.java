package dev.tdb.linux.internal.family;

import dev.tdb.host.internal.ByteStrings;
import dev.tdb.host.internal.Content;
import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.ErrnoException;
import dev.tdb.host.internal.FileStatus;
import dev.tdb.host.internal.OutsidePrograms;
import dev.tdb.linux.internal.call.Checks;
import dev.tdb.linux.internal.call.Restart;
import dev.tdb.linux.internal.file.Executable;
import dev.tdb.linux.internal.file.Guard;
import dev.tdb.linux.internal.file.PathResolver;
import dev.tdb.linux.internal.file.Place;
import dev.tdb.linux.internal.io.Arguments;
import dev.tdb.linux.internal.kernel.Family;
import dev.tdb.linux.internal.kernel.HostTraits;
import dev.tdb.linux.internal.kernel.Kernel;
import dev.tdb.linux.internal.kernel.KernelCall;
import dev.tdb.linux.internal.loader.ElfFile;
import dev.tdb.linux.internal.loader.Invocation;
import dev.tdb.linux.internal.loader.LoadException;
import dev.tdb.linux.internal.loader.Program;
import dev.tdb.linux.internal.program.Handover;
import dev.tdb.linux.internal.program.HostProgram;
import dev.tdb.linux.internal.quirk.Quirk;
import java.util.ArrayList;
import java.util.List;

/** {@code execve}. A guest program is loaded in place; any other is started on the host, and this call tends it. */
public final class ExecCalls implements Family {
    private static final int MAX_STRING = 128 << 10;
    private static final int MAX_SCRIPT_LINE = 256;
    private static final int MAX_SCRIPT_DEPTH = 5;
    private static final int AT_SYMLINK_NOFOLLOW = 0x100;
    private static final int ANY_EXECUTE_BIT = 0x49;

    private final Kernel kernel;

    public ExecCalls(Kernel kernel) {
        this.kernel = kernel;
    }

    @Override
    public long serve(KernelCall call) {
        return switch (call.name()) {
            case "execve" -> execute(call, PathResolver.WORKING_FOLDER, 0, 0);
            case "execveat" -> execute(call, call.intArg(0), 1, call.intArg(4));
            default -> KernelCall.UNKNOWN;
        };
    }

    private long execute(KernelCall call, int folder, int first, int flags) {
        HostProgram running = call.process().hostProgram;
        if (running != null) {
            return tend(call, running);
        }
        Checks.require(call, (flags & ~(Arguments.AT_EMPTY_PATH | AT_SYMLINK_NOFOLLOW)) == 0);
        String path = Arguments.path(call, first);
        if (!Arguments.follows(flags) && !path.isEmpty() && Checks.apply(call)) {
            PathResolver resolver = call.files().resolver();
            Place place = resolver.resolve(folder, path, PathResolver.Use.READ_LINK);
            Checks.require(call, resolver.status(place, false).type() != FileStatus.SYMLINK, Errno.ELOOP);
        }
        if (path.isEmpty() && (flags & Arguments.AT_EMPTY_PATH) != 0) {
            path = "/proc/self/fd/" + folder;
        }
        Checks.require(call, !path.isEmpty(), Errno.ENOENT);
        Executable file = open(call, folder, path);
        List<String> arguments = strings(call, call.arg(first + 1));
        Invocation invocation =
                new Invocation(path, arguments.isEmpty() ? List.of("") : arguments, strings(call, call.arg(first + 2)));
        try {
            if (executeAsGuest(call, file, invocation, 0)) {
                // A script runs under its own name, not that of its interpreter.
                call.task().name = invocation.commandName();
                return KernelCall.NO_RESULT;
            }
        } catch (LoadException e) {
            throw e.errno().exception();
        }
        HostProgram started = new Handover(call)
                .start(file, invocation.arguments(), invocation.environment(), new HostTraits(kernel).of(call.task()));
        kernel.programs().become(call.task(), started);
        return tend(call, started);
    }

    /** Returns false for a host program, and for a script that a host program interprets. */
    private boolean executeAsGuest(KernelCall call, Executable file, Invocation invocation, int depth)
            throws LoadException {
        Guard guard = call.files().shared().system().guard();
        if (guard != null && depth > 0) {
            guard.checkInterpreter(call, file.path());
        }
        if (ElfFile.isElf(file.content())) {
            if (kernel.abis().find(new ElfFile(file.content())) == null) {
                if (guard != null) {
                    guard.checkHostProgram(call, file.path());
                }
                return false;
            }
            kernel.programs().execute(call.task(), Program.of(file, kernel.abis(), call.files()), invocation);
            return true;
        }
        if (depth == MAX_SCRIPT_DEPTH - (call.has(Quirk.PLAIN_LOADING) ? 1 : 0)) {
            throw Errno.ELOOP.exception();
        }
        List<String> arguments = interpreterLine(file.content());
        String interpreter = arguments.get(0);
        arguments.add(depth == 0 ? invocation.path() : invocation.arguments().getFirst());
        arguments.addAll(
                invocation.arguments().subList(1, invocation.arguments().size()));
        return executeAsGuest(
                call,
                open(call, PathResolver.WORKING_FOLDER, interpreter),
                new Invocation(
                        call.has(Quirk.PLAIN_LOADING) ? interpreter : invocation.path(),
                        arguments,
                        invocation.environment()),
                depth + 1);
    }

    private long tend(KernelCall call, HostProgram program) {
        for (OutsidePrograms.Change change = program.tend(call); change != null; change = program.tend(call)) {
            kernel.exits().followHostProgram(call.task(), change);
            if (change.hasEnded()) {
                return KernelCall.NO_RESULT;
            }
        }
        return call.awaitIo(KernelCall.FOREVER, Restart.ALWAYS);
    }

    private static Executable open(KernelCall call, int folder, String path) {
        try {
            Executable file = call.files().openExecutable(folder, path);
            if ((file.status().mode() & ANY_EXECUTE_BIT) == 0) {
                throw Errno.EACCES.exception();
            }
            return file;
        } catch (ErrnoException e) {
            throw e.errno() == Errno.EISDIR ? Errno.EACCES.exception() : e;
        }
    }

    /** The interpreter that a script names, and its one optional argument. */
    private static List<String> interpreterLine(Content script) {
        byte[] start = new byte[MAX_SCRIPT_LINE];
        script.read(0, start, 0, start.length);
        String line = ByteStrings.of(start).split("[\n\0]", 2)[0];
        if (!line.startsWith("#!") || line.substring(2).isBlank()) {
            throw Errno.ENOEXEC.exception();
        }
        return new ArrayList<>(
                List.of(line.substring(2).replaceAll("^[ \t]+|[ \t]+$", "").split("[ \t]+", 2)));
    }

    private static List<String> strings(KernelCall call, long vector) {
        List<String> strings = new ArrayList<>();
        int word = call.table().wordSize();
        long size = 0;
        for (long at = vector; vector != 0 && call.readWord(at) != 0; at += word) {
            try {
                strings.add(ByteStrings.of(call.readString(call.readWord(at), MAX_STRING)));
            } catch (ErrnoException e) {
                throw e.errno() == Errno.ENAMETOOLONG ? Errno.E2BIG.exception() : e;
            }
            size += word + strings.get(strings.size() - 1).length() + 1;
            if (size > Invocation.MAX_BYTES) {
                throw Errno.E2BIG.exception();
            }
        }
        return strings;
    }
}
