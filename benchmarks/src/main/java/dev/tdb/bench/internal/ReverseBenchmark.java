package dev.tdb.bench.internal;

import dev.tdb.cli.testkit.Abi;
import dev.tdb.cli.testkit.Gdb;
import dev.tdb.cli.testkit.Tdb;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine;

@CommandLine.Command(
        name = "reverse",
        description = "What history costs, and how fast tdb goes back through a run of 30 s and one ten times as long.")
final class ReverseBenchmark extends Benchmark {
    private static final long RUN_MILLIS = 30_000;
    private static final long TRIAL_SIZE = 20_000;
    private static final int STEPS = 500;
    private static final Pattern USED = Pattern.compile("([\\d.]+) MiB used; budget (\\d+) MiB");

    @Override
    protected void measure(Report report) {
        Table cost = report.table("Recording", "ABI", "plain s", "with history s", "ratio");
        Table back = report.table(
                "Going back",
                "ABI",
                "forward s",
                "first reverse-stepi, % of forward",
                "reverse-stepi over stepi",
                "reverse-continue over forward");
        Table memory = report.table("A run ten times as long", "ABI", "forward s", "history MiB", "budget MiB");
        for (Abi abi : abis) {
            Path program = Workload.source("history.c").with("-g").build(abi);
            long size = sizeFor(program);
            List<Sample> samples = race(
                    "history on " + abi + " (plain, with history)",
                    List.of(
                            () -> Sample.of(Tdb.atFullSpeed("run", program, size)),
                            () -> forward(program, size).sample(0)));
            cost.row(
                    abi,
                    samples.get(0).seconds(),
                    samples.get(1).seconds(),
                    samples.get(1).seconds() / samples.get(0).seconds());
            goBack(back, abi, program, size);

            Laps longRun = forward(program, size * 10);
            Matcher used = USED.matcher(longRun.transcript().answer("monitor record"));
            if (!used.find()) {
                throw new IllegalStateException("no history was kept:\n" + longRun.transcript());
            }
            memory.row(abi, longRun.seconds(0), Double.parseDouble(used.group(1)), Integer.parseInt(used.group(2)));
        }
    }

    /** The size at which a plain run takes the wanted time, from two trials so that start-up cancels out. */
    private long sizeFor(Path program) {
        long trial = scaled(TRIAL_SIZE);
        double shorter = Sample.of(Tdb.atFullSpeed("run", program, trial)).seconds();
        double longer = Sample.of(Tdb.atFullSpeed("run", program, 5 * trial)).seconds();
        double perSecond = 4 * trial / Math.max(longer - shorter, longer / 4);
        return Math.max(2, (long) (perSecond * scaled(RUN_MILLIS) / 1000));
    }

    private static Laps forward(Path program, long size) {
        return Laps.run(
                Gdb.debug(program).arguments(size),
                "break finished",
                Laps.MARK,
                "continue",
                Laps.MARK,
                "monitor record",
                "continue");
    }

    private static void goBack(Table table, Abi abi, Path program, long size) {
        Laps laps = Laps.run(
                Gdb.debug(program).arguments(size),
                "tbreak finished",
                Laps.MARK,
                "continue",
                Laps.MARK,
                "reverse-stepi",
                Laps.MARK,
                "reverse-stepi " + STEPS,
                Laps.MARK,
                "stepi " + STEPS,
                Laps.MARK,
                "break *stir if round == 500",
                "reverse-continue",
                Laps.MARK);
        if (!laps.transcript().answer("reverse-continue").contains("=500)")) {
            throw new IllegalStateException("reverse-continue went astray:\n" + laps.transcript());
        }
        double forward = laps.seconds(0);
        table.row(
                abi,
                forward,
                100 * laps.seconds(1) / forward,
                laps.seconds(2) / laps.seconds(3),
                laps.seconds(4) / forward);
    }
}
