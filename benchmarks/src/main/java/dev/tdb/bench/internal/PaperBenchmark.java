package dev.tdb.bench.internal;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.tdb.cli.testkit.Abi;
import dev.tdb.cli.testkit.Checkout;
import dev.tdb.cli.testkit.Gdb;
import dev.tdb.cli.testkit.Tdb;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** Section 6 of the Tdb paper, through {@code tdb verify}, with a security checker on every system call. */
@Command(name = "paper", description = "The Tdb paper's experiment: gdb on native and on translated code.")
final class PaperBenchmark extends Benchmark {
    private static final int STOPS = 10_000;
    private static final List<String> KINDS =
            List.of("assignments", "branches", "calls", "indirect jumps", "system calls");

    @Mixin
    WorkloadChoice workloads = new WorkloadChoice();

    private final List<Double> ratios = new ArrayList<>();

    @Override
    protected void measure(Report report) {
        List<String> columns = new ArrayList<>(List.of("program", "ABI", "set"));
        List.of("Regular", "Cond.", "Calls", "Indirect", "Instr.").forEach(kind -> columns.add("unique " + kind));
        List.of("Regular", "Cond.", "Calls", "Indirect", "Instr.").forEach(kind -> columns.add("hits " + kind));
        Table hits = report.table("Table 3: number and type of breakpoints hit", columns.toArray(String[]::new));
        Table costs = report.table(
                "Table 4: run time, breakpoints, mappings and memory",
                "program",
                "ABI",
                "stops",
                "native s",
                "translated s",
                "ratio",
                "breakpoints",
                "traps patched",
                "U-T",
                "T-U",
                "T-T",
                "KiB",
                "bytes each");
        Table share = report.table("The cost of mappings in a run under gdb", "ABI", "SQLite s", "mappings s", "%");
        try {
            Path folder = Files.createTempDirectory("paper");
            Files.writeString(folder.resolve("policy"), "deny open /etc/shadow\ndefault allow\n");
            for (Abi abi : abis) {
                for (Workload workload :
                        workloads.or(Workload.SQLITE, Workload.BLOCKSORT, Workload.REGEX, Workload.INTERPRETER)) {
                    verify(workload, abi, folder, hits, costs);
                }
                mappingShare(abi, folder.resolve("stats.json"), share);
            }
            Checkout.delete(folder);
            report.table("All programs", "geometric mean of the ratios").row(Race.geometricMean(ratios));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void verify(Workload workload, Abi abi, Path folder, Table hits, Table costs) throws IOException {
        System.err.println("verifying " + workload + " on " + abi);
        Path stats = folder.resolve("stats.json");
        String summary = Tdb.atFullSpeed("verify", "--stops", scaled(STOPS), "--policy", folder.resolve("policy"))
                .with("--stats-json", stats, workload.guest().build(abi), workload.arguments(1))
                .limit(Sample.LIMIT)
                .run()
                .checkedOut();
        List<Object> row = new ArrayList<>(List.of(workload, abi));
        long set = KINDS.stream().mapToLong(kind -> cell(summary, kind, 1)).sum();
        row.add(set);
        KINDS.forEach(kind -> row.add(cell(summary, kind, 2)));
        KINDS.forEach(kind -> row.add(cell(summary, kind, 3)));
        hits.row(row.toArray());

        Map<String, Long> counters = counters(stats);
        long stops = Long.parseLong(find(summary, "native: (\\d+) stops").group(1));
        double reference =
                Double.parseDouble(find(summary, "native: .* in (\\S+) s").group(1));
        double subject =
                Double.parseDouble(find(summary, "translated: .* in (\\S+) s").group(1));
        ratios.add(subject / reference);
        long ut = counter(counters, "mappings.u_t");
        long tu = counter(counters, "mappings.t_u");
        long tt = counter(counters, "mappings.t_t");
        long bytes = counter(counters, "mappings.bytes");
        costs.row(
                workload,
                abi,
                stops,
                reference,
                subject,
                subject / reference,
                set,
                counter(counters, "mappings.traps_patched"),
                ut,
                tu,
                tt,
                bytes >> 10,
                (double) bytes / (ut + tu + tt));
    }

    private void mappingShare(Abi abi, Path stats, Table share) throws IOException {
        Gdb session = Gdb.debug(Workload.SQLITE.guest().build(abi))
                .options("--stats-json", stats)
                .arguments(Workload.SQLITE.arguments(scaled(Workload.SQLITE.size(abi))));
        double seconds = Laps.run(session, "break abort", Laps.MARK, "continue", Laps.MARK)
                .seconds(0);
        double mapping = counter(counters(stats), "mappings.nanoseconds") / 1e9;
        share.row(abi, seconds, mapping, 100 * mapping / seconds);
    }

    private static long cell(String summary, String kind, int column) {
        return Long.parseLong(find(summary, kind + " +(\\d+) +(\\d+) +(\\d+)").group(column));
    }

    private static Matcher find(String text, String regex) {
        Matcher matcher = Pattern.compile("^" + regex, Pattern.MULTILINE).matcher(text);
        if (!matcher.find()) {
            throw new IllegalStateException("no " + regex + " in\n" + text);
        }
        return matcher;
    }

    private static long counter(Map<String, Long> counters, String name) {
        Long value = counters.get(name);
        if (value == null) {
            throw new IllegalStateException("no counter " + name + " among " + counters.keySet());
        }
        return value;
    }

    /** The counters by {@code group.name}. */
    private static Map<String, Long> counters(Path file) throws IOException {
        Map<String, Long> counters = new HashMap<>();
        try (JsonParser json = new JsonFactory().createParser(file.toFile())) {
            for (JsonToken token = json.nextToken(); token != null; token = json.nextToken()) {
                if (token == JsonToken.VALUE_NUMBER_INT) {
                    String group = json.getParsingContext().getParent().getCurrentName();
                    counters.put(group + "." + json.currentName(), json.getLongValue());
                }
            }
        }
        return counters;
    }
}
