package dev.tdb.bench.internal;

import dev.tdb.cli.testkit.Abi;
import dev.tdb.cli.testkit.Checkout;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** A subcommand of {@link Main} that measures something, with the options that all of them share. */
public abstract class Benchmark implements Callable<Integer> {
    @Option(names = "--abi", split = ",", paramLabel = "ABI", description = "Only these: sparc64, sparc32, alpha.")
    protected List<Abi> abis = List.of(Abi.values());

    @Option(
            names = {"-r", "--repetitions"},
            paramLabel = "N",
            description = "Runs of each contender (default: ${DEFAULT-VALUE}).")
    protected int repetitions = 3;

    @Option(names = "--scale", paramLabel = "FACTOR", description = "Multiplies every size (default: 1).")
    protected double scale = 1;

    @Option(names = "--out", paramLabel = "DIR", description = "Where the results go (default: .cache/results).")
    Path out = Checkout.cache().resolve("results");

    protected abstract void measure(Report report);

    /** A size times {@code --scale}, and at least 1. */
    protected final long scaled(long size) {
        return Math.max(1, Math.round(size * scale));
    }

    /** Runs the contenders in turn, {@code --repetitions} times over, and gives the median sample of each. */
    protected final List<Sample> race(String title, List<Supplier<Sample>> contenders) {
        return Race.run(title, repetitions, contenders);
    }

    @Override
    public final Integer call() throws IOException {
        Report report = new Report(getClass().getAnnotation(Command.class).name());
        measure(report);
        System.out.print(report.text());
        report.save(out);
        System.err.println("The results are in " + out);
        return 0;
    }
}
