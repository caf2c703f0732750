package dev.tdb.cli.internal.command;

import dev.tdb.cli.internal.process.Environment;
import dev.tdb.cli.internal.user.Console;
import dev.tdb.cli.internal.user.Failure;
import dev.tdb.engine.internal.session.FreeRun;
import dev.tdb.rsp.internal.target.Launcher;
import dev.tdb.sdt.internal.system.GuestProcess;
import dev.tdb.sdt.internal.system.GuestSystem;
import dev.tdb.sdt.internal.system.GuestThread;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Starts the programs that gdb orders, and tells the user on tdb's side what gdb's protocol has no words for. */
final class OrderedLauncher implements Launcher {
    private static final long GARBAGE_BYTES = 64 << 20;

    private final GuestLauncher launcher;
    private final Endpoint endpoint;
    private final Console console;

    /** What to run if gdb names no program, with the arguments to use if it gives none either. */
    private List<String> fallback;

    private volatile boolean gdbReadsLocally;
    private volatile boolean sharesTerminal;
    private long usedAfterCollection;

    OrderedLauncher(GuestLauncher launcher, List<String> fallback, Endpoint endpoint, Console console) {
        this.launcher = launcher;
        this.fallback = fallback;
        this.endpoint = endpoint;
        this.console = console;
    }

    @Override
    public Optional<GuestSystem> start(Order order) {
        List<String> command = new ArrayList<>(order.command());
        if (launcher.replays()) {
            command = List.of();
        } else if (!command.get(0).isEmpty()) {
            fallback = List.of(command.get(0));
        } else if (fallback.isEmpty()) {
            console.say("gdb has named no program; there, type 'set remote exec-file PROG' before 'run'");
            return Optional.empty();
        } else if (command.size() == 1) {
            command = fallback;
        } else {
            command.set(0, fallback.get(0));
        }
        collectEarlierPrograms();
        Environment environment = launcher.environment();
        order.environment().forEach(environment::set);
        try {
            return Optional.of(launcher.start(command, environment, expandHome(order.directory())));
        } catch (Failure failure) {
            console.say(String.valueOf(failure.getMessage()));
            return Optional.empty();
        }
    }

    /** Serves a gdb that is on the same terminal as the programs. */
    void shareTerminal() {
        sharesTerminal = true;
    }

    @Override
    public void setStopped(boolean stopped) {
        if (sharesTerminal) {
            launcher.setTerminalBorrowed(stopped);
        }
    }

    /** Names libraries for a gdb that has {@link LocalFiles#settings}. */
    void useLocalFiles() {
        gdbReadsLocally = true;
    }

    @Override
    public String libraryPath(GuestProcess process, String path) {
        return gdbReadsLocally ? LocalFiles.libraryPath(process, path) : path;
    }

    @Override
    public void crashed(GuestSystem system) {
        GuestThread thread = FreeRun.signalled(system);
        String function =
                thread == null ? "" : thread.process().symbolAt(thread.cpu().pc());
        console.say("the program has crashed" + (function.isEmpty() ? "" : " in " + function)
                + " and waits for gdb: target remote " + endpoint.address());
    }

    @Override
    public void warn(String message) {
        console.say(message);
    }

    @Override
    public void ended(GuestSystem system) {
        launcher.setTerminalBorrowed(true);
        launcher.conclude(system);
    }

    @Override
    public void finish(GuestSystem system) {
        launcher.finish(system);
    }

    /** The JVM would sooner grow into all the memory it may have than collect what ended programs have left. */
    private void collectEarlierPrograms() {
        Runtime runtime = Runtime.getRuntime();
        if (runtime.totalMemory() - runtime.freeMemory() > usedAfterCollection + GARBAGE_BYTES) {
            System.gc();
            usedAfterCollection = runtime.totalMemory() - runtime.freeMemory();
        }
    }

    /** gdb leaves the tilde of {@code set cwd ~/src} to the server. */
    private static String expandHome(String directory) {
        boolean home = directory.equals("~") || directory.startsWith("~/");
        return home ? Environment.own("HOME").orElse("~") + directory.substring(1) : directory;
    }
}
