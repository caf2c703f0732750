package dev.tdb.cli.internal.verify;

import dev.tdb.cli.internal.args.Arguments;
import dev.tdb.cli.internal.args.Option;
import dev.tdb.cli.internal.command.GdbFinder;
import dev.tdb.cli.internal.command.GuestLauncher;
import dev.tdb.cli.internal.output.OutputFiles;
import dev.tdb.cli.internal.output.OutputKind;
import dev.tdb.cli.internal.user.Console;
import dev.tdb.cli.internal.user.Failure;
import dev.tdb.cli.internal.user.Progress;
import dev.tdb.cli.internal.workspace.Workspace;
import dev.tdb.host.internal.real.Stdio;
import dev.tdb.sdt.internal.isa.Isa;
import dev.tdb.sdt.internal.system.ExitStatus;
import dev.tdb.sdt.internal.system.GuestSystem;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Sets up a comparison. The program meets the outside world in one run only, which is recorded, and the other runs
 * replay that. qemu cannot replay, so against it every run is live, with the same standard input.
 */
final class Verification {
    private final Arguments arguments;
    private final VerifyOptions options;
    private final Workspace workspace;
    private final OutputFiles outputs;
    private final String recording;
    private final Set<Aspect> aspects;
    private final GdbScript script;
    private final List<String> gdbCommand = new ArrayList<>();
    private List<Site> sites = List.of();

    /** Against qemu, how long the run took that chose the breakpoints. */
    private Optional<Duration> freeRun = Optional.empty();

    Verification(Arguments arguments, VerifyOptions options, Workspace workspace, OutputFiles outputs)
            throws IOException {
        this.outputs = outputs;
        this.arguments = arguments;
        this.options = options;
        this.workspace = workspace;
        recording = workspace.name("recording");
        aspects = options.isAgainstQemu() ? Aspect.comparableWithQemu() : EnumSet.allOf(Aspect.class);
        script = new GdbScript(workspace.file(""), aspects);
    }

    Set<Aspect> aspects() {
        return aspects;
    }

    /** The sites that have breakpoints by address. */
    List<Site> sites() {
        return sites;
    }

    Outcome run(Console console, Progress progress) throws IOException {
        progress.set("finding the hot functions");
        Stub reference = prepare(console);
        for (String location : options.breakpoints()) {
            script.breakAt(location);
        }
        options.scripts().forEach(script::source);
        script.continueFor(options.stops());
        script.runToEnd();

        List<String> reports = new ArrayList<>();
        for (OutputKind kind : VerifyOptions.REPORTS) {
            if (outputs.get(kind).isPresent()) {
                reports.addAll(List.of(kind.option().title(), workspace.name(kind.name())));
            }
        }
        List<String> words =
                options.isAgainstQemu() ? options.run(true, reports) : options.replay(true, reports, recording);
        Outcome outcome = new Comparison(workspace, gdbCommand, script, aspects, progress)
                .run(reference, new TdbStub("translated", words, workspace), freeRun);
        VerifyOptions.REPORTS.forEach(this::handOver);
        return outcome;
    }

    /** Passes on what the translated run wrote, unless it was stopped before that. */
    private void handOver(OutputKind kind) {
        Path made = workspace.file(kind.name());
        if (made.toFile().length() > 0) {
            outputs.get(kind).ifPresent(file -> file.write(out -> Files.copy(made, out)));
        }
    }

    /** Loads the program, runs it if breakpoints are to be chosen, and returns the reference. */
    private Stub prepare(Console console) throws IOException {
        boolean recorded = options.choosesBreakpoints() && !options.isAgainstQemu();
        Arguments profiling =
                options.forProfile(recorded ? List.of(new Arguments.Setting(Option.RECORD, recording)) : List.of());
        OutputStream nowhere = OutputStream.nullOutputStream();
        Stdio stdio = Stdio.of(workspace.input().open(), nowhere, nowhere);
        try (OutputFiles own = outputs.with(profiling, console);
                GuestLauncher launcher = new GuestLauncher(profiling, own, stdio, console)) {
            GuestSystem system = launcher.start(arguments.operands());
            Isa isa = system.processes().get(0).machine().isa();
            gdbCommand.add(GdbFinder.find(isa, arguments.value(Option.DEBUGGER)));
            gdbCommand.addAll(List.of("-nx", "-batch", "-iex", "set remotetimeout 60"));
            gdbCommand.addAll(List.of("-iex", "set exec-file-mismatch off"));
            gdbCommand.add("--se=" + arguments.operands().get(0));
            if (options.isAgainstQemu()) {
                Stub qemu = new QemuStub(isa, arguments, workspace);
                script.keepBreakpointsExact();
                if (options.choosesBreakpoints()) {
                    long began = System.nanoTime();
                    Profile profile = Profile.of(system);
                    freeRun = Optional.of(Duration.ofNanos(System.nanoTime() - began));
                    breakAtLines(profile, system.exitStatus());
                }
                return qemu;
            }
            if (recorded) {
                breakAtAddresses(Profile.of(system));
            }
        }
        List<String> words = recorded
                ? options.replay(false, List.of(), recording)
                : options.run(false, List.of("--record", recording));
        return new TdbStub("native", words, workspace);
    }

    private void breakAtAddresses(Profile profile) throws IOException {
        sites = SiteChooser.choose(profile.heat());
        script.runTo(profile.entry());
        breakAt(sites, Site::location, profile);
    }

    private void breakAtLines(Profile profile, @Nullable ExitStatus status) throws IOException {
        Map<Site, String> lines = SourceLines.of(List.copyOf(profile.heat().keySet()), gdbCommand, workspace);
        if (lines.isEmpty() && status != null && status.signal() != 0) {
            throw new Failure("the program died of a signal before it reached a source line; 'tdb run' shows where");
        } else if (lines.isEmpty()) {
            throw new Failure("the program has no source lines to compare with qemu; build it with -g, or use --break");
        }
        Map<Site, Long> heat = new HashMap<>(profile.heat());
        heat.keySet().retainAll(lines.keySet());
        breakAt(SiteChooser.choose(heat), site -> lines.getOrDefault(site, ""), profile);
    }

    private void breakAt(List<Site> chosen, Function<Site, String> location, Profile profile) throws IOException {
        Map<String, Long> heats = new LinkedHashMap<>();
        chosen.forEach(site -> heats.merge(location.apply(site), profile.heat().getOrDefault(site, 0L), Math::max));
        script.breakAtAll(List.copyOf(heats.keySet()), SiteChooser.stopsEach(heats.values(), options.stops()));
    }
}
