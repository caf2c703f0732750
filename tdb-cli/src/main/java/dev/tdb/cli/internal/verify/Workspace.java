package dev.tdb.cli.internal.verify;

import dev.tdb.cli.internal.command.GdbProcess;
import dev.tdb.cli.internal.command.PrivateFolder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.UnaryOperator;

/** A private folder and the processes of one verification. Neither outlives it, even when a signal ends tdb. */
final class Workspace implements AutoCloseable {
    private final PrivateFolder folder;
    private final List<Process> processes = new CopyOnWriteArrayList<>();
    private final SharedInput input;

    Workspace() throws IOException {
        folder = new PrivateFolder("tdb-verify");
        input = new SharedInput(System.in, file("input"));
        Runtime.getRuntime().addShutdownHook(new Thread(this::close));
    }

    Path file(String name) {
        return folder.file(name);
    }

    /** The path of a file, as bytes. */
    String name(String file) {
        return folder.name(file);
    }

    SharedInput input() {
        return input;
    }

    /** Starts a command whose words are bytes. */
    Process start(List<String> words, UnaryOperator<ProcessBuilder> setUp) throws IOException {
        Process process = setUp.apply(GdbProcess.command(words)).start();
        processes.add(process);
        return process;
    }

    void killProcesses() {
        for (Process process : processes) {
            List<ProcessHandle> descendants = process.descendants().toList();
            process.toHandle().destroyForcibly();
            descendants.forEach(ProcessHandle::destroyForcibly);
        }
    }

    @Override
    public synchronized void close() {
        killProcesses();
        folder.close();
    }
}
