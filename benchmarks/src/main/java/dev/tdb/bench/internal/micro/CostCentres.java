package dev.tdb.bench.internal.micro;

import dev.tdb.bench.internal.Workload;
import dev.tdb.cli.testkit.Abi;
import dev.tdb.host.internal.ByteStrings;
import dev.tdb.host.internal.Journal;
import dev.tdb.host.internal.real.RealHost;
import dev.tdb.host.internal.real.Stdio;
import dev.tdb.linux.internal.Launch;
import dev.tdb.linux.internal.LaunchException;
import dev.tdb.linux.internal.Linux;
import dev.tdb.sdt.internal.cpu.MachineOptions;
import dev.tdb.sdt.internal.cpu.Mode;
import dev.tdb.sdt.internal.system.Event;
import dev.tdb.sdt.internal.system.GuestSystem;
import dev.tdb.sdt.internal.system.RunRequest;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

@BenchmarkMode(org.openjdk.jmh.annotations.Mode.AverageTime)
@Fork(1)
@Warmup(iterations = 4, time = 1)
@Measurement(iterations = 5, time = 1)
@SuppressWarnings("NullAway.Init") // JMH sets the parameters, and calls the set-up.
public class CostCentres {
    private static final int SLICE = 1_000_000;

    /** The three ways in which an instruction is executed. */
    public enum Tier {
        NATIVE,
        FRAGMENTS,
        COMPILED;

        MachineOptions options() {
            return switch (this) {
                case NATIVE -> MachineOptions.DEFAULTS.withMode(Mode.NATIVE);
                case FRAGMENTS -> MachineOptions.DEFAULTS.withCompileThreshold(MachineOptions.NEVER);
                case COMPILED -> MachineOptions.DEFAULTS;
            };
        }
    }

    /** A workload that is too large to end. */
    @State(Scope.Thread)
    public static class Endless {
        @Param({"SPARC64", "ALPHA"})
        public Abi abi;

        @Param({"BLOCKSORT", "NUMERIC", "OBJECTS"})
        public Workload workload;

        @Param
        public Tier tier;

        GuestSystem system;

        @Setup
        public void open() throws LaunchException {
            system = start(workload.guest().build(abi), tier.options());
        }

        @TearDown
        public void close() {
            system.close();
        }
    }

    /** A program in which nearly every instruction runs once. */
    @State(Scope.Thread)
    public static class Hello {
        @Param({"SPARC64", "ALPHA"})
        public Abi abi;

        Path program;

        @Setup
        public void build() {
            program = Workload.source("hello.c").dynamic().build(abi);
        }
    }

    /** The time for each guest instruction. */
    @Benchmark
    @OperationsPerInvocation(SLICE)
    @OutputTimeUnit(TimeUnit.NANOSECONDS)
    public void execute(Endless guest) {
        Event event = guest.system.run(RunRequest.FREELY.withUntil(guest.system.time() + SLICE));
        if (!(event instanceof Event.TimeReached)) {
            throw new IllegalStateException("the workload stopped: " + event);
        }
    }

    /** Reading the ELF files and building the address space. */
    @Benchmark
    @OutputTimeUnit(TimeUnit.MILLISECONDS)
    public void load(Hello guest) throws LaunchException {
        start(guest.program, MachineOptions.DEFAULTS).close();
    }

    /** Less {@link #load}, this is decoding, translating and linking, and the dynamic loader's system calls. */
    @Benchmark
    @OutputTimeUnit(TimeUnit.MILLISECONDS)
    public Event translate(Hello guest) throws LaunchException {
        try (GuestSystem system = start(guest.program, Tier.FRAGMENTS.options())) {
            return system.run(RunRequest.FREELY);
        }
    }

    private static GuestSystem start(Path program, MachineOptions options) throws LaunchException {
        Stdio silent = Stdio.of(
                InputStream.nullInputStream(), OutputStream.nullOutputStream(), OutputStream.nullOutputStream());
        List<String> command = List.of(ByteStrings.fromText(program.toString()), "100000000");
        return Linux.start(new Launch(new Journal(new RealHost(silent)), command, List.of()).machineOptions(options));
    }
}
