package dev.tdb.bench.internal;

import dev.tdb.cli.testkit.Abi;
import dev.tdb.cli.testkit.Gdb;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Command;

@Command(name = "conditions", description = "A false breakpoint condition in a small function, beside qemu's stub.")
final class ConditionBenchmark extends Benchmark {
    private static final int CALLS = 100_000_000;
    private static final int QEMU_CALLS = 3000;

    @Override
    protected void measure(Report report) {
        Table table = report.table(
                "A false condition",
                "ABI",
                "build",
                "nothing set, s",
                "condition, s",
                "ratio",
                "tests a second",
                "qemu's",
                "times qemu's");
        long calls = scaled(CALLS);
        long qemuCalls = scaled(QEMU_CALLS);
        for (Abi abi : abis) {
            for (String level : List.of("-O0", "-O2")) {
                Path program = Workload.source("calls.c").with(level).build(abi);
                List<Sample> samples = race(
                        "conditions on " + abi + " at " + level + " (nothing set, condition, qemu)",
                        List.of(
                                () -> debug(Gdb.debug(program), calls, false),
                                () -> debug(Gdb.debug(program), calls, true),
                                () -> debug(Gdb.debug(program).onQemu(abi), qemuCalls, true)));
                double plain = samples.get(0).seconds();
                double tested =
                        samples.get(1).expecting(samples.get(0).output()).seconds();
                double rate = calls / tested;
                double qemuRate = qemuCalls / samples.get(2).seconds();
                table.row(abi, level, plain, tested, tested / plain, rate, qemuRate, rate / qemuRate);
            }
        }
    }

    /** The condition holds at the last call alone, which shows that it was tested. */
    private static Sample debug(Gdb session, long calls, boolean conditional) {
        String breakpoint = conditional ? "break small if pass == " + (calls - 1) : "break end";
        Laps laps = Laps.run(
                session.arguments(calls),
                "break begin",
                "continue",
                breakpoint,
                Laps.MARK,
                "continue",
                Laps.MARK,
                "continue");
        if (!laps.transcript().answers("continue").get(1).contains(conditional ? ", small (" : ", end (")) {
            throw new IllegalStateException("the session went wrong:\n" + laps.transcript());
        }
        return laps.sample(0);
    }
}
