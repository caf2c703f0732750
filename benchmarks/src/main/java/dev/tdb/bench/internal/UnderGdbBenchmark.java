package dev.tdb.bench.internal;

import dev.tdb.cli.testkit.Abi;
import dev.tdb.cli.testkit.Command;
import dev.tdb.cli.testkit.Gdb;
import dev.tdb.cli.testkit.Tdb;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;

@CommandLine.Command(
        name = "under-gdb",
        description = "A whole gdb session, with history on and a breakpoint that is not reached, over a plain run.")
final class UnderGdbBenchmark extends Benchmark {
    @Mixin
    WorkloadChoice workloads = new WorkloadChoice();

    @Override
    protected void measure(Report report) {
        Table table = report.table("Under gdb", "program", "ABI", "plain s", "under gdb s", "ratio");
        Table means = report.table("Under gdb over a plain run", "ABI", "geometric mean", "worst");
        for (Abi abi : abis) {
            List<Double> ratios = new ArrayList<>();
            for (Workload workload : workloads.or(Workload.values())) {
                ratios.add(compare(workload, abi, table));
            }
            means.row(abi, Race.geometricMean(ratios), Collections.max(ratios));
        }
    }

    private double compare(Workload workload, Abi abi, Table table) {
        Path program = workload.guest().build(abi);
        List<Object> arguments = workload.arguments(scaled(workload.size(abi)));
        String expected = Sample.of(Command.of(workload.guest().buildForHost(), arguments))
                .output();
        List<Sample> samples = race(
                workload + " on " + abi + " (plain, under gdb)",
                List.of(
                        () -> Sample.of(Tdb.atFullSpeed("run", program, arguments))
                                .expecting(expected),
                        () -> debug(program, arguments).expecting(expected)));
        double plain = samples.get(0).seconds();
        double debugged = samples.get(1).seconds();
        table.row(workload, abi, plain, debugged, debugged / plain);
        return debugged / plain;
    }

    private static Sample debug(Path program, List<Object> arguments) {
        long start = System.nanoTime();
        Laps session = Laps.run(
                Gdb.debug(program).arguments(arguments), "set breakpoint pending on", "break abort", "continue");
        return new Sample(
                (System.nanoTime() - start) / 1e9,
                Double.NaN,
                Double.NaN,
                session.transcript().tdb().out());
    }
}
