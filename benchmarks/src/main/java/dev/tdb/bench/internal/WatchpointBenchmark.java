package dev.tdb.bench.internal;

import dev.tdb.cli.testkit.Abi;
import dev.tdb.cli.testkit.Gdb;
import dev.tdb.cli.testkit.StopLog;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/**
 * The matrix of the DISE paper. It takes the stops that a user asked for as free, so there are none here: with a
 * condition the stores change the value and the condition is false, and without one they are silent.
 */
@Command(name = "watchpoints", description = "The DISE paper's watchpoints, over the same run with nothing set.")
final class WatchpointBenchmark extends Benchmark {
    private static final int ROUNDS = 250;

    /** Every ratio has the run with nothing set below it, so that run is repeated among the others. */
    private static final int SETTINGS_PER_PLAIN_RUN = 4;

    private static final String NEVER = " == 0x7654321";

    /** What is watched, and a value that its condition can test. */
    private enum Variable {
        HOT("busy.hot", "busy.hot"),
        WARM("mild.warm", "mild.warm"),
        COLD("idle.cold", "idle.cold"),
        COLD_BESIDE_HOT("busy.beside_hot", "busy.beside_hot"),
        INDIRECT("*indirect", "*indirect"),
        RANGE("range", "range[7]");

        private final String watch;
        private final String watchIf;

        Variable(String expression, String tested) {
            watch = "watch " + expression;
            watchIf = watch + " if " + tested + NEVER;
        }
    }

    private record Setting(boolean silent, List<String> watches) {}

    @Option(names = "--rows", paramLabel = "PREFIX", description = "Only the rows whose names begin so.")
    String prefix = "";

    @Spec
    @SuppressWarnings("NullAway.Init") // Picocli sets it.
    CommandSpec spec;

    private long spuriousStops;

    @Override
    protected void measure(Report report) {
        Map<String, Setting> settings = settings();
        settings.keySet().removeIf(label -> !label.startsWith(prefix));
        if (settings.isEmpty()) {
            throw new ParameterException(spec.commandLine(), "no row begins with '" + prefix + "'");
        }
        Map<String, List<Object>> rows = new LinkedHashMap<>();
        settings.keySet().forEach(label -> rows.put(label, new ArrayList<>(List.of(label))));
        Table totals = report.table("Totals", "ABI", "nothing set, s", "16 over 1, HOT", "16 over 1, COLD", "stops");
        for (Abi abi : abis) {
            spuriousStops = 0;
            Path program = Workload.source("watched.c").with("-O0").build(abi);
            Setting nothing = new Setting(false, List.of());
            List<Setting> order = new ArrayList<>(settings.values());
            for (int at = 0; at < order.size(); at += SETTINGS_PER_PLAIN_RUN + 1) {
                order.add(at, nothing);
            }
            List<Supplier<Sample>> contenders = new ArrayList<>();
            order.forEach(setting -> contenders.add(() -> debug(program, setting)));
            List<Sample> samples = race("watchpoints on " + abi, contenders);
            Sample plain = Sample.median(IntStream.range(0, order.size())
                    .filter(i -> order.get(i).equals(nothing))
                    .mapToObj(samples::get)
                    .toList());
            Map<String, Double> ratios = new LinkedHashMap<>();
            settings.forEach((label, setting) -> {
                Sample sample = samples.get(order.indexOf(setting)).expecting(plain.output());
                ratios.put(label, sample.seconds() / plain.seconds());
            });
            rows.forEach((label, row) -> row.add(ratios.get(label)));
            totals.row(
                    abi, plain.seconds(), growth(ratios, Variable.HOT), growth(ratios, Variable.COLD), spuriousStops);
        }
        String[] columns = Stream.concat(Stream.of("watchpoint"), abis.stream().map(Abi::toString))
                .toArray(String[]::new);
        Table table = report.table("Time with watchpoints, over the same run with nothing set", columns);
        rows.values().forEach(row -> table.row(row.toArray()));
        report.chart("watchpoints.svg", table);
    }

    private static Map<String, Setting> settings() {
        Map<String, Setting> settings = new LinkedHashMap<>();
        for (Variable variable : Variable.values()) {
            settings.put(label(variable, 1).replace(" if", ""), new Setting(true, List.of(variable.watch)));
            settings.put(label(variable, 1), conditional(variable, 1));
        }
        for (int count : List.of(2, 4, 8, 16)) {
            settings.put(label(Variable.HOT, count), conditional(Variable.HOT, count));
        }
        settings.put(label(Variable.COLD, 16), conditional(Variable.COLD, 16));
        return settings;
    }

    private static Setting conditional(Variable first, int count) {
        List<String> watches = new ArrayList<>(List.of(first.watchIf));
        while (watches.size() < count) {
            String other = "idle.more[" + (watches.size() - 1) + "][0]";
            watches.add("watch " + other + " if " + other + NEVER);
        }
        return new Setting(false, watches);
    }

    private static String label(Variable variable, int count) {
        return variable.name().replace("_BESIDE_", " beside ") + " if" + (count > 1 ? ", " + count + " in all" : "");
    }

    private static double growth(Map<String, Double> ratios, Variable first) {
        return ratios.getOrDefault(label(first, 16), Double.NaN) / ratios.getOrDefault(label(first, 1), Double.NaN);
    }

    private Sample debug(Path program, Setting setting) {
        try (StopLog log = new StopLog()) {
            Gdb session = Gdb.debug(program)
                    .arguments(scaled(ROUNDS), setting.silent() ? "silent" : "changing")
                    .before(Gdb.SOURCE_PYTHON_FILE)
                    .before(log.commands());
            List<String> commands = new ArrayList<>(List.of("break begin", "break end", "continue"));
            commands.addAll(setting.watches());
            commands.addAll(List.of(Laps.MARK, "continue", Laps.MARK, "delete", "continue"));
            Laps laps = Laps.run(session, commands.toArray(String[]::new));
            long set = laps.transcript().text().split("Hardware watchpoint ", -1).length - 1L;
            if (set != setting.watches().size()
                    || !laps.transcript().answers("continue").get(1).contains("end ()")) {
                throw new IllegalStateException("the session went wrong:\n" + laps.transcript());
            }
            spuriousStops += log.watchpointStops();
            return laps.sample(0);
        }
    }
}
