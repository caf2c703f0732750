package dev.tdb.bench.internal;

import dev.tdb.cli.testkit.Abi;
import dev.tdb.cli.testkit.Command;
import dev.tdb.cli.testkit.Guest;
import dev.tdb.cli.testkit.Tdb;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import picocli.CommandLine;

@CommandLine.Command(name = "scaling", description = "Ten times the run length, the memory and the generated code.")
final class ScalingBenchmark extends Benchmark {
    private static final int MEMORY_MIB = 100;
    private static final int GENERATED_FUNCTIONS = 1000;

    @Override
    protected void measure(Report report) {
        Table table = report.table(
                "Ten times the size", "what grows", "ABI", "size", "1x s", "10x s", "ratio", "1x MiB", "10x MiB");
        for (Abi abi : abis) {
            grow(table, "run length", abi, Workload.SQLITE.guest(), Workload.SQLITE.size(abi) / 4);
            grow(table, "memory (MiB)", abi, Workload.source("memory.c"), MEMORY_MIB);
            grow(table, "discarded code", abi, Workload.source("churn.c"), GENERATED_FUNCTIONS);
        }
    }

    private void grow(Table table, String what, Abi abi, Guest guest, long baseSize) {
        long size = scaled(baseSize);
        List<Sample> samples = race(
                what + " on " + abi + " (1x, 10x)",
                List.of(contender(guest, abi, size), contender(guest, abi, 10 * size)));
        Sample small = samples.get(0);
        Sample large = samples.get(1);
        table.row(
                what,
                abi,
                size,
                small.seconds(),
                large.seconds(),
                large.seconds() / small.seconds(),
                small.peakMiB(),
                large.peakMiB());
    }

    private static Supplier<Sample> contender(Guest guest, Abi abi, long size) {
        Path program = guest.build(abi);
        String expected = Sample.of(Command.of(guest.buildForHost(), size)).output();
        return () -> Sample.of(Tdb.atFullSpeed("run", program, size)).expecting(expected);
    }
}
