package dev.tdb.cli.internal.command;

import dev.tdb.cli.internal.args.Arguments;
import dev.tdb.cli.internal.args.Command;
import dev.tdb.cli.internal.args.Option;
import dev.tdb.cli.internal.observe.CallLog;
import dev.tdb.cli.internal.observe.Observation;
import dev.tdb.cli.internal.output.OutputFiles;
import dev.tdb.cli.internal.process.Environment;
import dev.tdb.cli.internal.qemu.QemuSettings;
import dev.tdb.cli.internal.user.Console;
import dev.tdb.cli.internal.user.Failure;
import dev.tdb.cli.internal.user.UserFiles;
import dev.tdb.engine.internal.session.FreeRun;
import dev.tdb.engine.internal.timeline.Timeline;
import dev.tdb.host.internal.ByteStrings;
import dev.tdb.host.internal.Outside;
import dev.tdb.host.internal.SentSignal;
import dev.tdb.host.internal.real.Stdio;
import dev.tdb.host.internal.recording.Setup;
import dev.tdb.linux.internal.Launch;
import dev.tdb.linux.internal.LaunchException;
import dev.tdb.linux.internal.Linux;
import dev.tdb.linux.internal.policy.Policy;
import dev.tdb.linux.internal.policy.PolicyException;
import dev.tdb.linux.internal.quirk.Quirks;
import dev.tdb.linux.internal.trace.Strace;
import dev.tdb.sdt.internal.cpu.MachineOptions;
import dev.tdb.sdt.internal.system.ExitStatus;
import dev.tdb.sdt.internal.system.GuestSystem;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Starts programs as the command line says, and sees each to its end. */
public final class GuestLauncher implements AutoCloseable {
    private static final int SIGNALLED = 128;

    private final Arguments arguments;
    private final Stdio stdio;
    private final Console console;
    private final MachineOptions machineOptions;
    private final Environment environment;
    private final OptionalLong scheduleSeed;
    private final Optional<String> policy;
    private final Map<GuestSystem, GuestRun> live = new ConcurrentHashMap<>();
    private final Map<GuestSystem, Observation> observations = new ConcurrentHashMap<>();
    private final Set<GuestSystem> concluded = ConcurrentHashMap.newKeySet();
    private final OutputFiles outputs;
    private final CallLog callLog;
    private int launches;
    private volatile int status = Failure.GENERAL;
    private volatile int fatalSignal;

    /** The caller closes the outputs, after this. */
    public GuestLauncher(Arguments arguments, OutputFiles outputs, Stdio stdio, Console console) {
        this.outputs = outputs;
        this.arguments = arguments;
        this.stdio = stdio;
        this.console = console;
        callLog = new CallLog(outputs, console);
        machineOptions = TranslatorOptions.from(arguments);
        environment = Environment.from(arguments);
        scheduleSeed = scheduleSeed(arguments);
        policy = arguments.has(Option.POLICY)
                ? Optional.of(UserFiles.policy(arguments.value(Option.POLICY).orElseThrow()))
                : Optional.empty();
    }

    /** Whether each start replays the recording again, whatever its command. */
    boolean replays() {
        return arguments.command() == Command.REPLAY;
    }

    /** A copy of the environment that programs start with. */
    Environment environment() {
        return environment.copy();
    }

    public GuestSystem start(List<String> command) {
        return start(command, environment, "");
    }

    /** As {@link #start}, for a caller that may yet fail: no output is touched before {@link #begin}. */
    GuestSystem load(List<String> command) {
        return load(command, environment, "");
    }

    void begin(GuestSystem system) {
        Objects.requireNonNull(live.get(system)).started();
        if (arguments.has(Option.STRACE)) {
            callLog.begin();
        }
    }

    /** A system at its first instruction. An empty {@code directory} is tdb's own. A replay starts again instead. */
    GuestSystem start(List<String> command, Environment variables, String directory) {
        GuestSystem system = load(command, variables, directory);
        try {
            begin(system);
        } catch (Failure failure) {
            observations.remove(system);
            close(system);
            throw failure;
        }
        return system;
    }

    private GuestSystem load(List<String> command, Environment variables, String directory) {
        outputs.refuseAmong(command);
        GuestRun run = replays()
                ? new ReplayedRun(arguments.operands().get(0), stdio, console)
                : new LiveRun(setup(command, variables, directory), stdio, outputs, console);
        Observation observation = Observation.of(arguments, outputs, console);
        GuestSystem system = boot(run, observation);
        live.put(system, run);
        if (observation != null) {
            observation.start(system);
            observations.put(system, observation);
        }
        return system;
    }

    private Setup setup(List<String> command, Environment variables, String directory) {
        String sysroot = arguments.value(Option.SYSROOT).orElse("");
        return new Setup(
                command,
                variables.variables(),
                sysroot,
                directory,
                scheduleSeed,
                launches++,
                policy,
                Quirks.REVISION,
                QemuSettings.overrides(arguments));
    }

    private GuestSystem boot(GuestRun run, @Nullable Observation observation) {
        Setup setup = run.setup();
        Launch launch = new Launch(run.journal(), setup.command(), setup.environment())
                .sysroot(setup.sysroot())
                .folder(setup.folder())
                .machineOptions(machineOptions)
                .scheduleSeed(setup.scheduleSeed())
                .ordinal(setup.ordinal())
                .revision(setup.revision())
                .overrides(setup.overrides());
        if (observation != null) {
            launch.onMachine(observation::add);
        }
        if (arguments.has(Option.STRACE)) {
            launch.observeCalls(new Strace(new PrintStream(callLog, true, StandardCharsets.ISO_8859_1)));
        }
        try {
            if (setup.policy().isPresent()) {
                launch.policy(Policy.parse(ByteStrings.bytes(setup.policy().get())), console::say);
            }

            GuestSystem system = Linux.start(launch);
            return mayBeDebugged() ? new Timeline(system, arguments.has(Option.STOP_AT_EXIT)) : system;
        } catch (PolicyException e) {
            throw new Failure("the recorded policy: " + e.getMessage(), e);
        } catch (LaunchException e) {
            new Outside(run.journal()).close();
            throw new Failure(e.status(), String.valueOf(e.getMessage()), e);
        }
    }

    private boolean mayBeDebugged() {
        return (arguments.command() != Command.RUN && arguments.command() != Command.VERIFY)
                || arguments.has(Option.GDB)
                || arguments.has(Option.WAIT_ON_CRASH);
    }

    private static OptionalLong scheduleSeed(Arguments arguments) {
        String text = arguments.value(Option.SCHEDULE_SEED).orElse(null);
        if (text == null) {
            return OptionalLong.empty();
        }
        try {
            return OptionalLong.of(Long.parseLong(text));
        } catch (NumberFormatException e) {
            throw Arguments.invalid(Option.SCHEDULE_SEED, text, "a whole number");
        }
    }

    /** Runs a system with no server, and passes it the signals that are sent to tdb meanwhile. */
    FreeRun.End runAlone(GuestSystem system, boolean stopAtCrash) {
        GuestRun run = Objects.requireNonNull(live.get(system));
        run.setAlone(true);
        Observation observation = observations.get(system);
        FreeRun.End end = FreeRun.run(system, stopAtCrash, observation == null ? null : observation.sampler(system));
        if (end == FreeRun.End.CRASHED) {
            run.setAlone(false);
        }
        return end;
    }

    /** Passes a signal, by the host's number, to the programs. It may be called on any thread. */
    void forward(SentSignal signal) {
        live.values().forEach(run -> run.forward(signal));
    }

    void setTerminalBorrowed(boolean borrowed) {
        live.values().forEach(run -> run.setTerminalBorrowed(borrowed));
    }

    /** Concludes a system, and closes it. */
    void finish(GuestSystem system) {
        try {
            conclude(system);
        } finally {
            close(system);
        }
    }

    /** Notes how a system ended, and reports on it. If its history brings it back, the first end is what counts. */
    void conclude(GuestSystem system) {
        GuestRun run = live.get(system);
        if (run == null || !concluded.add(system)) {
            return;
        }
        ExitStatus exit = system.exitStatus();
        boolean reported = report(observations.remove(system));
        int ended = run.finish(exit);
        status = reported && callLog.isWhole() && outputs.areInPlace() ? ended : Failure.GENERAL;
        fatalSignal = exit != null && exit.signal() != 0 && status == exit.code() ? status - SIGNALLED : 0;
        if (exit != null && !exit.description().isEmpty()) {
            console.say(exit.description());
        }
    }

    /** Whether it went well: this may run on a server's thread, which has no one to throw to. */
    private boolean report(@Nullable Observation observation) {
        try {
            if (observation != null) {
                observation.finish();
            }
        } catch (Failure failure) {
            console.say(String.valueOf(failure.getMessage()));
            return false;
        }
        return true;
    }

    /** The exit status of the program that finished last. */
    int status() {
        return status;
    }

    /** The host's number for the signal that ended that program, or 0. */
    int fatalSignal() {
        return fatalSignal;
    }

    /** Closes what a failure has left open, so that the terminal is restored and no child is left. */
    @Override
    public void close() {
        for (GuestSystem system : live.keySet()) {
            close(system);
        }
        callLog.close();
    }

    private void close(GuestSystem system) {
        GuestRun run = live.get(system);
        if (run == null) {
            return;
        }
        try (system) {
            if (!concluded.remove(system)) {
                run.finish(system.exitStatus());
            }
        } finally {
            live.remove(system);
        }
    }
}
