package dev.tdb.cli.internal.command;

import dev.tdb.cli.internal.process.OwnProcess;
import dev.tdb.cli.internal.user.Failure;
import dev.tdb.host.internal.real.Tools;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A gdb on tdb's own terminal. Closing it ends the process. */
public final class GdbProcess implements AutoCloseable {
    private static final int GRACE_SECONDS = 2;

    private final String path;
    private volatile @Nullable Process process;

    GdbProcess(String path) {
        this.path = path;
    }

    /** A command whose words are bytes. The JDK would encode them by the locale, so a shell spells them out. */
    public static ProcessBuilder command(List<String> words) {
        return new ProcessBuilder(
                "/bin/sh",
                "-c",
                OwnProcess.inUsersEnvironment(words).stream()
                        .map(Tools::word)
                        .collect(Collectors.joining(" ", "exec ", "")));
    }

    void start(List<String> arguments) {
        List<String> words = new ArrayList<>(List.of(path));
        words.addAll(arguments);
        try {
            process = command(words).inheritIO().start();
        } catch (IOException e) {
            throw new Failure("cannot start " + path + ": " + e.getMessage(), e);
        }
    }

    boolean isAlive() {
        Process started = process;
        return started != null && started.isAlive();
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The task can fail only because the server has ended already.
    void whenEnded(Runnable task) {
        Objects.requireNonNull(process).onExit().thenRun(task);
    }

    int awaitStatus() {
        return Objects.requireNonNull(process).onExit().join().exitValue();
    }

    /** Asks first, so that gdb puts the terminal back as it found it. */
    @Override
    public void close() {
        Process started = process;
        if (started != null && started.isAlive()) {
            List<ProcessHandle> children = started.descendants().toList();
            started.destroy();
            started.onExit()
                    .completeOnTimeout(started, GRACE_SECONDS, TimeUnit.SECONDS)
                    .join();
            started.destroyForcibly();
            children.forEach(ProcessHandle::destroyForcibly);
        }
    }
}
