package dev.tdb.bench.internal;

import dev.tdb.cli.testkit.Abi;
import dev.tdb.cli.testkit.Command;
import dev.tdb.cli.testkit.Gdb;
import dev.tdb.cli.testkit.Tdb;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;

@CommandLine.Command(
        name = "under-gdb",
        description = "A run under gdb, with history on and a breakpoint that is not reached, over a plain run.")
final class UnderGdbBenchmark extends Benchmark {
    @Mixin
    WorkloadChoice workloads = new WorkloadChoice();

    @Override
    protected void measure(Report report) {
        Table table = report.table(
                "Under gdb", "program", "ABI", "plain s", "bare s", "bare ratio", "Python s", "Python ratio");
        Table means = report.table("Under gdb over a plain run", "ABI", "gdb", "geometric mean", "worst");
        for (Abi abi : abis) {
            List<Double> bare = new ArrayList<>();
            List<Double> loaded = new ArrayList<>();
            for (Workload workload : workloads.or(Workload.values())) {
                double[] seconds = race(workload, abi).stream()
                        .mapToDouble(Sample::seconds)
                        .toArray();
                bare.add(seconds[1] / seconds[0]);
                loaded.add(seconds[2] / seconds[0]);
                table.row(workload, abi, seconds[0], seconds[1], bare.getLast(), seconds[2], loaded.getLast());
            }
            means.row(abi, "bare", Race.geometricMean(bare), Collections.max(bare));
            means.row(abi, "Python", Race.geometricMean(loaded), Collections.max(loaded));
        }
    }

    private List<Sample> race(Workload workload, Abi abi) {
        Path program = workload.guest().build(abi);
        List<Object> arguments = workload.arguments(scaled(workload.size(abi)));
        String expected = Sample.of(Command.of(workload.guest().buildForHost(), arguments))
                .output();
        return race(
                workload + " on " + abi + " (plain, bare gdb, with the Python file)",
                List.of(
                        () -> Sample.of(Tdb.atFullSpeed("run", program, arguments))
                                .expecting(expected),
                        () -> debug(Gdb.debug(program).arguments(arguments)).expecting(expected),
                        () -> debug(Gdb.debug(program).arguments(arguments).before(Gdb.SOURCE_PYTHON_FILE))
                                .expecting(expected)));
    }

    /** tdb's own start counts, as it does in the plain run. gdb's, from there to the resume, does not. */
    private static Sample debug(Gdb session) {
        AtomicLong listening = new AtomicLong();
        long start = System.nanoTime();
        Laps laps = Laps.run(
                session.whenListening(() -> listening.set(System.nanoTime())),
                "set breakpoint pending on",
                "break abort",
                Laps.MARK,
                "continue",
                Laps.MARK);
        double seconds = (listening.get() - start) / 1e9 + laps.seconds(0);
        return new Sample(
                seconds, Double.NaN, Double.NaN, laps.transcript().tdb().out());
    }
}
