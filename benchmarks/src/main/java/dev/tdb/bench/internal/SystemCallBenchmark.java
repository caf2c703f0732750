package dev.tdb.bench.internal;

import dev.tdb.cli.testkit.Abi;
import dev.tdb.cli.testkit.Checkout;
import dev.tdb.cli.testkit.Command;
import dev.tdb.cli.testkit.Guest;
import dev.tdb.cli.testkit.Qemu;
import dev.tdb.cli.testkit.Tdb;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import picocli.CommandLine;

@CommandLine.Command(
        name = "system-calls",
        description = "Loops of small system calls beside qemu-user, plain and with history; and recording much input.")
final class SystemCallBenchmark extends Benchmark {
    private static final int INPUT_MIB = 700;

    /** The rows, with counts that take qemu a second or two. */
    enum Row {
        READ(3_000_000),
        WRITE(1_500_000),
        STAT(1_500_000),
        OPEN(800_000),
        MMAP(20_000),
        MSYNC(1_000_000),
        USLEEP(8_000),
        WALK(30),
        RECORD(INPUT_MIB);

        private final int count;

        Row(int count) {
            this.count = count;
        }

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    @CommandLine.Option(
            names = "--rows",
            split = ",",
            paramLabel = "ROW",
            description = "Only these: ${COMPLETION-CANDIDATES}.")
    List<Row> rows = List.of(Row.values());

    private final Guest guest = Workload.source("system-calls.c");

    SystemCallBenchmark() {
        abis = List.of(Abi.SPARC64);
    }

    @Override
    protected void measure(Report report) {
        Table calls = report.table(
                "System calls, less start-up",
                "loop",
                "ABI",
                "count",
                "qemu s",
                "tdb s",
                "history s",
                "tdb/qemu",
                "history/qemu");
        Table recording =
                report.table("Recording incompressible input", "ABI", "MiB", "plain s", "recorded s", "ratio");
        Path folder = scratch();
        try {
            onHost(folder, "prepare", 0);
            for (Abi abi : abis) {
                // The launcher's first run makes its class archive.
                Sample.of(Tdb.atFullSpeed("run", guest.build(abi), Row.READ, 0).in(folder));
                List<Sample> idle = race(abi + " start-up (qemu, tdb, history)", contenders(abi, Row.READ, 0, folder));
                for (Row row : rows) {
                    if (row == Row.RECORD) {
                        record(abi, folder, recording);
                    } else {
                        loop(abi, row, idle, folder, calls);
                    }
                }
            }
        } finally {
            Checkout.delete(folder);
        }
    }

    private void loop(Abi abi, Row row, List<Sample> idle, Path folder, Table table) {
        long count = scaled(row.count);
        if (abi == Abi.SPARC32 && row == Row.WALK && !walksUnderQemu(abi, folder)) {
            System.err.println("qemu cannot read folders for " + abi + " here, so there is no row for the walk");
            return;
        }
        List<Sample> samples = race(row + " on " + abi + " (qemu, tdb, history)", contenders(abi, row, count, folder));
        double qemu = samples.get(0).seconds() - idle.get(0).seconds();
        double plain = samples.get(1).seconds() - idle.get(1).seconds();
        double history = samples.get(2).seconds() - idle.get(2).seconds();
        table.row(row, abi, count, qemu, plain, history, plain / qemu, history / qemu);
    }

    /** {@code --wait-on-crash} keeps history from the start, with no gdb to blur the time. */
    private List<Supplier<Sample>> contenders(Abi abi, Row row, long count, Path folder) {
        Path program = guest.build(abi);
        String expected = onHost(folder, row, count);
        List<Supplier<Command>> commands = List.of(
                () -> Qemu.command(abi, program),
                () -> Tdb.atFullSpeed("run", program),
                () -> Tdb.atFullSpeed("run", "--wait-on-crash", program));
        List<Supplier<Sample>> contenders = new ArrayList<>();
        for (Supplier<Command> command : commands) {
            contenders.add(
                    () -> Sample.of(command.get().with(row, count).in(folder)).expecting(expected));
        }
        return contenders;
    }

    private boolean walksUnderQemu(Abi abi, Path folder) {
        return Qemu.command(abi, guest.build(abi), Row.WALK, 1)
                .in(folder)
                .run()
                .out()
                .equals(onHost(folder, Row.WALK, 1));
    }

    private void record(Abi abi, Path folder, Table table) {
        long size = scaled(Row.RECORD.count);
        onHost(folder, "noise", size);
        String expected = onHost(folder, "input", 0);
        Path program = guest.build(abi);
        Path recording = folder.resolve("input.tdb");
        List<Sample> samples = race(
                "input on " + abi + " (plain, recorded)",
                List.of(
                        () -> Sample.of(Tdb.atFullSpeed("run", program, "input", 0)
                                        .in(folder))
                                .expecting(expected),
                        () -> {
                            Checkout.delete(recording);
                            return Sample.of(Tdb.atFullSpeed("run", "--record", recording, program, "input", 0)
                                            .in(folder))
                                    .expecting(expected);
                        }));
        Sample.of(Tdb.atFullSpeed("replay", recording)).expecting(expected);
        double plain = samples.get(0).seconds();
        table.row(abi, size, plain, samples.get(1).seconds(), samples.get(1).seconds() / plain);
    }

    private String onHost(Path folder, Object loop, long count) {
        return Sample.of(Command.of(guest.buildForHost(), loop, count).in(folder))
                .output();
    }

    private static Path scratch() {
        try {
            return Files.createTempDirectory("tdb-bench");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
