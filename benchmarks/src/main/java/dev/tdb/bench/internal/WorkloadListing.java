package dev.tdb.bench.internal;

import dev.tdb.cli.testkit.Abi;
import dev.tdb.cli.testkit.Command;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;

@CommandLine.Command(name = "workloads", description = "Builds the workloads and lists their command lines.")
final class WorkloadListing extends Benchmark {
    @Mixin
    WorkloadChoice workloads = new WorkloadChoice();

    @Override
    protected void measure(Report report) {
        Table table = report.table("Workloads", "program", "ABI", "command");
        for (Workload workload : workloads.or(Workload.values())) {
            for (Abi abi : abis) {
                Command command =
                        Command.of(workload.guest().build(abi), workload.arguments(scaled(workload.size(abi))));
                table.row(workload, abi, command);
            }
        }
    }
}
