package dev.tdb.host.internal.real;

import dev.tdb.host.internal.ByteStrings;
import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.FileStatus;
import dev.tdb.host.internal.HostOp;
import dev.tdb.host.internal.OpenFlags;
import dev.tdb.host.internal.Opened;
import dev.tdb.host.internal.OutsidePrograms;
import dev.tdb.host.internal.Packer;
import dev.tdb.host.internal.Reply;
import dev.tdb.host.internal.Request;
import dev.tdb.host.internal.Undo;
import dev.tdb.host.internal.Unpacker;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Starts host programs for a guest, and signals host processes. */
final class HostPrograms {
    private static final int STANDARD = 3;
    /** A shell can name only descriptors of one digit. */
    private static final int NAMEABLE = 10;

    private static final Irreversible STARTED = new Irreversible("whatever a host program did");
    private static final Irreversible SIGNALLED = new Irreversible("a signal sent to a host process");

    private final Handles handles;
    private final List<Process> running = new ArrayList<>();

    HostPrograms(Handles handles) {
        this.handles = handles;
    }

    Reply perform(Request request, Undo.@Nullable Log undos) throws IOException {
        if (request.op() == HostOp.SPAWN) {
            return spawn(request, undos);
        }
        if (request.op() == HostOp.SIGNAL) {
            return signal(request.number(0), request.integer(1), undos);
        }
        if (!(handles.get(request.integer(0)) instanceof Child child)) {
            throw Errno.ECHILD.exception();
        }
        if (child.process.isAlive() && request.integer(1) != 0) {
            signal(child.process.pid(), request.integer(1), undos);
        }
        return child.process.isAlive() ? Reply.of(Errno.EAGAIN) : Reply.of(child.process.exitValue());
    }

    /** Leaves no child behind. */
    void close() {
        for (Process process : running) {
            kill(process);
        }
    }

    private static void kill(Process process) {
        if (process.isAlive()) {
            List<ProcessHandle> family = process.descendants().toList();
            process.destroyForcibly();
            family.forEach(ProcessHandle::destroyForcibly);
        }
    }

    private static Reply signal(long pid, int signal, Undo.@Nullable Log undos) throws IOException {
        if (pid <= 0 || ProcessHandle.of(pid).isEmpty()) {
            throw Errno.ESRCH.exception();
        }
        if (Tools.shell("kill -" + signal + " " + pid) == null) {
            throw Errno.EPERM.exception();
        }
        if (signal != 0) {
            SIGNALLED.addTo(undos);
        }
        return Reply.DONE;
    }

    /**
     * The JDK passes neither bytes, a umask nor more than three descriptors, so a shell sets them up and then execs.
     */
    @SuppressWarnings("FutureReturnValueIgnored") // Ringing cannot fail.
    private Reply spawn(Request request, Undo.@Nullable Log undos) throws IOException {
        Unpacker in = new Unpacker(request.data());
        List<String> arguments = in.texts();
        List<String> environment = in.texts();
        String folder = in.text();
        StringBuilder script = new StringBuilder("cd " + Tools.word(folder) + " 2>/dev/null; umask ");
        script.append(Integer.toOctalString(request.integer(0))).append("; exec");

        boolean[] piped = new boolean[STANDARD];
        Redirect[] redirects = {Redirect.PIPE, Redirect.PIPE, Redirect.PIPE};
        for (int number = 0; number < NAMEABLE; number++) {
            script.append(connect(number, in.integer(), in.integer(), piped, redirects));
        }
        script.append("; exec /usr/bin/env -i -- \"$@\"");
        List<String> words = new ArrayList<>();
        environment.stream().filter(variable -> variable.indexOf('=') > 0).forEach(words::add);
        String program = spelling(request.path(), arguments, environment, folder);
        if (program.contains("=")) {
            // env would take this path for a variable.
            words.addAll(List.of("/usr/bin/nice", "-n0"));
        }
        words.add(program);
        words.addAll(arguments.subList(Math.min(1, arguments.size()), arguments.size()));
        Process process = new ProcessBuilder(command(script.toString(), words))
                .redirectInput(redirects[0])
                .redirectOutput(redirects[1])
                .redirectError(redirects[2])
                .start();
        running.removeIf(earlier -> !earlier.isAlive());
        running.add(process);
        process.onExit().thenRun(handles.doorbell()::ringReady);
        STARTED.addTo(undos);
        Packer out = new Packer().number(handles.add(new Child(process), undos));
        for (int number = 0; number < STANDARD; number++) {
            out.number(piped[number] ? handles.add(pipe(process, number), undos) : Opened.NO_HANDLE);
        }
        return Reply.of(out.toBytes());
    }

    /**
     * A program's own name is the word that it is run by, so use the guest's {@code argv[0]} if that finds the same
     * file.
     */
    private static String spelling(String path, List<String> arguments, List<String> environment, String folder) {
        String name = arguments.isEmpty() ? "" : arguments.get(0);
        String search = environment.stream()
                .filter(variable -> variable.startsWith("PATH="))
                .map(variable -> variable.substring("PATH=".length()))
                .reduce("/bin:/usr/bin", (earlier, later) -> later);
        for (String start : name.contains("/") ? new String[] {""} : search.split(":", -1)) {
            Path found = HostNames.path(folder).resolve(HostNames.path(start)).resolve(HostNames.path(name));
            if (Files.isExecutable(found) && Files.isRegularFile(found)) {
                FileStatus status = HostNames.find(found, true);
                FileStatus wanted = HostNames.find(HostNames.path(path), true);
                return status != null && wanted != null && status.id().equals(wanted.id()) && !name.startsWith("-")
                        ? name
                        : path;
            }
        }
        return path;
    }

    /** Arranges one descriptor of the child, and returns the shell's redirection for it. */
    private String connect(int number, int source, int flags, boolean[] piped, Redirect[] redirects)
            throws IOException {
        if (source == OutsidePrograms.CLOSED) {
            return " " + number + ">&-";
        }
        if (source == OutsidePrograms.LIKE_OUTPUT) {
            return " " + number + ">&1";
        }
        Handle handle = source == OutsidePrograms.PIPED ? null : handles.get(source);
        if (handle instanceof HostStream stream) {
            stream.drain();
        }
        if (number < STANDARD && (handle == null || handle.inheritedAs() == number)) {
            piped[number] = handle == null;
            redirects[number] = handle == null ? Redirect.PIPE : Redirect.INHERIT;
            return "";
        }
        if (handle == null) {
            return "";
        }
        String path = ByteStrings.of(
                handle.perform(Request.of(HostOp.PATH_OF, source, 0), null).data());
        String own = "/proc/self/fd/";
        path = path.startsWith(own) ? Tools.descriptor(Integer.parseInt(path.substring(own.length()))) : path;
        return " " + number + (!OpenFlags.writes(flags) ? "<" : OpenFlags.reads(flags) ? "<>" : ">>")
                + Tools.word(path);
    }

    /** ASCII words go as they are. Others are spelled out in the script, since the JDK would encode them. */
    private static List<String> command(String script, List<String> words) {
        List<String> command = new ArrayList<>(List.of("/bin/sh", "-c", "", "sh"));
        StringBuilder list = new StringBuilder("set --");
        for (String word : words) {
            if (word.chars().allMatch(c -> c < 0x80)) {
                command.add(word);
                list.append(" \"${").append(command.size() - 4).append("}\"");
            } else {
                list.append(' ').append(Tools.word(word));
            }
        }
        command.set(2, list + "; " + script);
        return command;
    }

    private Handle pipe(Process process, int number) {
        HostStream stream = new HostStream(HostStream.pipeStatus(number), handles, -1, true);
        if (number == 0) {
            return stream.connect(null, new Outlet(process.getOutputStream(), length -> false, handles.doorbell()));
        }
        return stream.connect(
                new Inlet(number == 1 ? process.getInputStream() : process.getErrorStream(), false), null);
    }

    /** A started program. Closing it kills it, if it still runs. */
    private static final class Child extends Handle {
        private final Process process;

        Child(Process process) {
            this.process = process;
        }

        @Override
        Reply perform(Request request, Undo.@Nullable Log undos) {
            return Reply.of(Errno.EINVAL);
        }

        @Override
        void close() {
            kill(process);
        }

        @Override
        Undo closeForNow() {
            close();
            return STARTED;
        }
    }
}
