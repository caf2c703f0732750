package dev.tdb.bench.internal;

import java.util.List;
import picocli.CommandLine.Option;

/** The option that narrows a benchmark to some workloads; a picocli mix-in. */
public final class WorkloadChoice {
    @Option(
            names = {"-p", "--program"},
            split = ",",
            paramLabel = "NAME",
            description = "Only these: ${COMPLETION-CANDIDATES}.")
    List<Workload> named = List.of();

    /** The workloads that the user named, or else these. */
    public List<Workload> or(Workload... usual) {
        return named.isEmpty() ? List.of(usual) : named;
    }
}
