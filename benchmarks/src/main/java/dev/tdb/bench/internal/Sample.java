package dev.tdb.bench.internal;

import dev.tdb.cli.testkit.Command;
import dev.tdb.cli.testkit.Result;
import java.time.Duration;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** One measured run: wall-clock time, processor time and peak resident memory (NaN if unknown), and its output. */
public record Sample(double seconds, double cpuSeconds, double peakMiB, String output) {
    static final Duration LIMIT = Duration.ofMinutes(30);

    public static Sample ofSeconds(double seconds) {
        return new Sample(seconds, Double.NaN, Double.NaN, "");
    }

    /** Runs a whole process, which must succeed, under GNU time. */
    public static Sample of(Command command) {
        long start = System.nanoTime();
        Result result = command.under("time", "-f", "\n%U %S %M").limit(LIMIT).run();
        double seconds = (System.nanoTime() - start) / 1e9;
        String output = result.checkedOut();
        List<String> errors = result.err().lines().toList();
        String[] usage = errors.get(errors.size() - 1).split(" ");
        double cpuSeconds = Double.parseDouble(usage[0]) + Double.parseDouble(usage[1]);
        return new Sample(seconds, cpuSeconds, Double.parseDouble(usage[2]) / 1024, output);
    }

    /** This sample, provided that the run printed what it should. */
    public Sample expecting(String expected) {
        if (!output.equals(expected)) {
            throw new IllegalStateException("expected the output\n" + expected + "but got\n" + output);
        }
        return this;
    }

    static Sample median(List<Sample> samples) {
        return new Sample(
                median(samples, Sample::seconds),
                median(samples, Sample::cpuSeconds),
                median(samples, Sample::peakMiB),
                samples.get(0).output);
    }

    private static double median(List<Sample> samples, ToDoubleFunction<Sample> figure) {
        double[] sorted = samples.stream().mapToDouble(figure).sorted().toArray();
        return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
    }
}
