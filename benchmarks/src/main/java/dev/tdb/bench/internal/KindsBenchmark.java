package dev.tdb.bench.internal;

import dev.tdb.cli.testkit.Abi;
import dev.tdb.cli.testkit.Command;
import dev.tdb.cli.testkit.Guest;
import dev.tdb.cli.testkit.Qemu;
import dev.tdb.cli.testkit.Tdb;
import java.util.List;
import picocli.CommandLine;

@CommandLine.Command(name = "kinds", description = "Kinds of work that are hard on a translator, beside qemu-user.")
final class KindsBenchmark extends Benchmark {
    /** The counts take qemu up to a second or two. */
    private record Kind(String name, int onSparc, int onAlpha) {}

    private static final String GENERATED = "generated";

    private static final List<Kind> KINDS = List.of(
            new Kind("signals", 40_000, 100_000),
            new Kind("exceptions", 8_000, 30_000),
            new Kind("jumps", 40_000, 8_000_000),
            new Kind("threads", 40, 2_000),
            new Kind("forks", 400, 400),
            new Kind("execs", 40, 60),
            new Kind(GENERATED, 5_000, 5_000),
            new Kind("long-doubles", 600_000, 1_000_000),
            new Kind("functions", 2_000, 3_000));

    private final Guest others = Workload.source("kinds.cc").with("-pthread").dynamic();
    private final Guest generator = Workload.source("churn.c").dynamic();

    @Override
    protected void measure(Report report) {
        Table table =
                report.table("Kinds of work, less start-up", "kind", "ABI", "count", "qemu s", "tdb s", "tdb/qemu");
        for (Abi abi : abis) {
            List<Sample> idle = compare(abi, "signals", 0);
            for (Kind kind : KINDS) {
                long count = scaled(abi == Abi.ALPHA ? kind.onAlpha : kind.onSparc);
                List<Sample> samples = compare(abi, kind.name, count);
                double qemu = samples.get(0).seconds() - idle.get(0).seconds();
                double tdb = samples.get(1).seconds() - idle.get(1).seconds();
                table.row(kind.name, abi, count, qemu, tdb, tdb / qemu);
            }
        }
    }

    private List<Sample> compare(Abi abi, String kind, long count) {
        Guest guest = kind.equals(GENERATED) ? generator : others;
        List<Object> arguments = kind.equals(GENERATED) ? List.of(count) : List.of(kind, count);
        String expected = Sample.of(Command.of(guest.buildForHost(), arguments)).output();
        Command qemu = Qemu.command(abi, guest.build(abi), arguments)
                .env("RUNNER", abi.qemu())
                .env("QEMU_LD_PREFIX", Qemu.sysroot(abi));
        Command tdb = Tdb.atFullSpeed("run", guest.build(abi), arguments);
        return race(
                kind + " on " + abi + " (qemu, tdb)",
                List.of(
                        () -> Sample.of(qemu).expecting(expected),
                        () -> Sample.of(tdb).expecting(expected)));
    }
}
