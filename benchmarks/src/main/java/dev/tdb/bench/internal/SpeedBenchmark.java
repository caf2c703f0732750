package dev.tdb.bench.internal;

import dev.tdb.cli.testkit.Abi;
import dev.tdb.cli.testkit.Command;
import dev.tdb.cli.testkit.Qemu;
import dev.tdb.cli.testkit.Tdb;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@CommandLine.Command(
        name = "speed",
        description = "Time and peak memory of the suite under tdb, qemu-user and the host.")
final class SpeedBenchmark extends Benchmark {
    @Mixin
    WorkloadChoice workloads = new WorkloadChoice();

    @Option(names = "--tdb-option", paramLabel = "OPTION", description = "An option for tdb run, as --name=value.")
    List<String> tdbOptions = List.of();

    @Option(
            names = "--seconds",
            split = ",",
            paramLabel = "S",
            description = "The sizes, as about the time that qemu takes (default: 0.3,1,10).")
    List<Double> seconds = List.of(0.3, 1.0, Workload.SECONDS);

    @Override
    protected void measure(Report report) {
        Table runs = report.table(
                "Whole-process runs",
                "program",
                "ABI",
                "size",
                "host s",
                "qemu s",
                "qemu CPU s",
                "tdb s",
                "tdb CPU s",
                "tdb/qemu",
                "host MiB",
                "tdb MiB");
        for (double length : seconds) {
            measure(report, runs, length);
        }
    }

    private void measure(Report report, Table runs, double length) {
        String[] columns = Stream.concat(Stream.of("program"), abis.stream().map(Abi::toString))
                .toArray(String[]::new);
        String name = BigDecimal.valueOf(length).stripTrailingZeros().toPlainString();
        Table summary =
                report.table("Time under tdb over time under qemu-user, where that is about " + name + " s", columns);
        report.chart("speed-" + name + ".svg", summary);
        Map<Abi, List<Double>> ratios = new EnumMap<>(Abi.class);
        Function<Abi, List<Double>> ratiosOf = abi -> ratios.computeIfAbsent(abi, key -> new ArrayList<>());
        for (Workload workload : workloads.or(Workload.values())) {
            summarise(summary, workload, abi -> {
                double ratio = compare(workload, abi, length, runs);
                ratiosOf.apply(abi).add(ratio);
                return ratio;
            });
        }
        summarise(summary, "geometric mean", ratiosOf.andThen(Race::geometricMean));
        summarise(summary, "worst", ratiosOf.andThen(Collections::max));
    }

    private void summarise(Table summary, Object label, Function<Abi, Double> figure) {
        summary.row(Stream.concat(Stream.of(label), abis.stream().map(figure)).toArray());
    }

    private double compare(Workload workload, Abi abi, double length, Table runs) {
        long size = scaled(Math.round(workload.size(abi) * length / Workload.SECONDS));
        List<Object> arguments = workload.arguments(size);
        Path program = workload.guest().build(abi);
        Path hostBuild = workload.guest().buildForHost();
        Sample host = Sample.of(Command.of(hostBuild, arguments));
        String expected = host.output();
        List<Sample> samples = race(
                workload + " on " + abi + " (qemu, tdb)",
                List.of(
                        () -> Sample.of(Qemu.command(abi, program, arguments)).expecting(expected),
                        () -> Sample.of(Tdb.atFullSpeed("run", tdbOptions, program, arguments))
                                .expecting(expected)));
        Sample qemu = samples.get(0);
        Sample tdb = samples.get(1);
        double ratio = tdb.seconds() / qemu.seconds();
        runs.row(
                workload,
                abi,
                size,
                host.seconds(),
                qemu.seconds(),
                qemu.cpuSeconds(),
                tdb.seconds(),
                tdb.cpuSeconds(),
                ratio,
                host.peakMiB(),
                tdb.peakMiB());
        return ratio;
    }
}
