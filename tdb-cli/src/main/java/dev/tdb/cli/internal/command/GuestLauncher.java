package dev.tdb.cli.internal.command;

import dev.tdb.cli.internal.Console;
import dev.tdb.cli.internal.Environment;
import dev.tdb.cli.internal.Failure;
import dev.tdb.cli.internal.TranslatorOptions;
import dev.tdb.cli.internal.args.Arguments;
import dev.tdb.cli.internal.args.Option;
import dev.tdb.cli.internal.observe.Observation;
import dev.tdb.engine.internal.session.FreeRun;
import dev.tdb.linux.internal.Launch;
import dev.tdb.linux.internal.LaunchException;
import dev.tdb.linux.internal.Linux;
import dev.tdb.linux.internal.host.Journal;
import dev.tdb.linux.internal.host.real.RealHost;
import dev.tdb.linux.internal.host.real.Stdio;
import dev.tdb.sdt.internal.cpu.MachineOptions;
import dev.tdb.sdt.internal.system.ExitStatus;
import dev.tdb.sdt.internal.system.GuestSystem;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Starts programs as the command line says, and sees each to its end. */
public final class GuestLauncher implements AutoCloseable {
    private final Arguments arguments;
    private final Stdio stdio;
    private final Console console;
    private final MachineOptions machineOptions;
    private final Environment environment;
    private final OptionalLong scheduleSeed;
    private final Map<GuestSystem, RealHost> live = new ConcurrentHashMap<>();
    private final Map<GuestSystem, Observation> observations = new ConcurrentHashMap<>();
    private int launches;
    private volatile int status = Failure.GENERAL;

    public GuestLauncher(Arguments arguments, Stdio stdio, Console console) {
        this.arguments = arguments;
        this.stdio = stdio;
        this.console = console;
        machineOptions = TranslatorOptions.from(arguments);
        environment = Environment.from(arguments);
        scheduleSeed = scheduleSeed(arguments);
    }

    /** A copy of the environment that programs start with. */
    Environment environment() {
        return environment.copy();
    }

    public GuestSystem start(List<String> command) {
        return start(command, environment, "");
    }

    /** A system at its first instruction. An empty {@code directory} is tdb's own. */
    GuestSystem start(List<String> command, Environment variables, String directory) {
        RealHost host = new RealHost(stdio);
        Observation observation = Observation.of(arguments, console);
        GuestSystem system = boot(command, variables.variables(), directory, host, observation);
        live.put(system, host);
        if (observation != null) {
            observation.start(system);
            observations.put(system, observation);
        }
        return system;
    }

    private GuestSystem boot(
            List<String> command,
            List<String> variables,
            String directory,
            RealHost host,
            @Nullable Observation observation) {
        Launch launch = new Launch(new Journal(host), command, variables)
                .sysroot(arguments
                        .value(Option.SYSROOT)
                        .or(() -> Environment.own("QEMU_LD_PREFIX"))
                        .orElse(null))
                .folder(directory)
                .machineOptions(machineOptions)
                .scheduleSeed(scheduleSeed)
                .ordinal(launches++);
        if (observation != null) {
            launch.onMachine(observation::add);
        }
        try {
            return Linux.start(launch);
        } catch (LaunchException e) {
            host.close();
            throw new Failure(e.status(), String.valueOf(e.getMessage()), e);
        }
    }

    private static OptionalLong scheduleSeed(Arguments arguments) {
        String text = arguments.value(Option.SCHEDULE_SEED).orElse(null);
        try {
            return text == null ? OptionalLong.empty() : OptionalLong.of(Long.parseLong(text));
        } catch (NumberFormatException e) {
            throw Arguments.invalid(Option.SCHEDULE_SEED, text, "a whole number");
        }
    }

    /** Runs a system with no server, and passes it the signals that are sent to tdb meanwhile. */
    FreeRun.End runAlone(GuestSystem system, boolean stopAtCrash) {
        RealHost host = Objects.requireNonNull(live.get(system)).catchSignals();
        Observation observation = observations.get(system);
        FreeRun.End end = FreeRun.run(system, stopAtCrash, observation == null ? null : observation.sampler(system));
        if (end == FreeRun.End.CRASHED) {
            host.releaseSignals();
        }
        return end;
    }

    /** Passes a signal, by the host's number, to the programs. It may be called on any thread. */
    void forward(int signal) {
        live.values().forEach(host -> host.doorbell().ringSignal(signal));
    }

    /** Notes how a system ended, reports on it, and closes it. */
    void finish(GuestSystem system) {
        ExitStatus exit = system.exitStatus();
        status = exit == null ? Failure.GENERAL : exit.code();
        report(observations.remove(system));
        close(system);
        if (exit != null && !exit.description().isEmpty()) {
            console.say(exit.description());
        }
    }

    /** It may run on a server's thread, which has no one to throw to. */
    private void report(@Nullable Observation observation) {
        try {
            if (observation != null) {
                observation.finish();
            }
        } catch (Failure failure) {
            console.say(String.valueOf(failure.getMessage()));
            status = failure.status();
        }
    }

    /** The exit status of the program that finished last. */
    int status() {
        return status;
    }

    /** Closes what a failure has left open, so that the terminal is restored and no child is left. */
    @Override
    public void close() {
        for (GuestSystem system : live.keySet()) {
            close(system);
        }
    }

    private void close(GuestSystem system) {
        if (live.remove(system) != null) {
            system.close();
        }
    }
}
