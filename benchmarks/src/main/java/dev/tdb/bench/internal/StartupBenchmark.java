package dev.tdb.bench.internal;

import dev.tdb.cli.testkit.Abi;
import dev.tdb.cli.testkit.Checkout;
import dev.tdb.cli.testkit.Command;
import dev.tdb.cli.testkit.Qemu;
import dev.tdb.cli.testkit.Tdb;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine;

@CommandLine.Command(name = "startup", description = "A dynamically linked hello world under tdb, beside one in Java.")
final class StartupBenchmark extends Benchmark {
    private static final int IN_A_ROW = 200;

    private static final String GREETING = "hello, world\n";
    private static final String HELLO = """
            public class Hello {
                public static void main(String[] args) {
                    System.out.println("hello, world");
                }
            }
            """;
    private static final Path TOOLS = Path.of(System.getProperty("java.home"), "bin");

    StartupBenchmark() {
        repetitions = 15;
    }

    @Override
    protected void measure(Report report) {
        Path classes = Checkout.cached("java-hello", folder -> {
            Path source = Files.writeString(folder.resolve("Hello.java"), HELLO);
            Command.of(TOOLS.resolve("javac"), "--release", 17, source).run().checkedOut();
        });
        Table table = report.table("Hello world", "ABI", "Java ms", "qemu ms", "tdb ms", "tdb/Java", "tdb MiB");
        Table rows = report.table("Runs in a row", "ABI", "runs", "qemu s", "tdb s", "tdb CPU s", "tdb/qemu");
        for (Abi abi : abis) {
            Path program = Workload.source("hello.c").dynamic().build(abi);
            // The launcher's first run makes its AOT cache.
            greet(Tdb.atFullSpeed("run", program));
            List<Sample> samples = race(
                    abi + " (Java, qemu, tdb)",
                    List.of(
                            () -> greet(Command.of(TOOLS.resolve("java"), "-cp", classes, "Hello")),
                            () -> greet(Qemu.command(abi, program)),
                            () -> greet(Tdb.atFullSpeed("run", program))));
            double java = 1000 * samples.get(0).seconds();
            double tdb = 1000 * samples.get(2).seconds();
            table.row(
                    abi,
                    java,
                    1000 * samples.get(1).seconds(),
                    tdb,
                    tdb / java,
                    samples.get(2).peakMiB());
            long runs = scaled(IN_A_ROW);
            Sample qemu = inARow(Qemu.command(abi, program), runs);
            Sample own = inARow(Tdb.atFullSpeed("run", program), runs);
            rows.row(abi, runs, qemu.seconds(), own.seconds(), own.cpuSeconds(), own.seconds() / qemu.seconds());
        }
    }

    private static Sample inARow(Command command, long runs) {
        return Sample.of(command.under("sh", "-c", "for run in $(seq $0); do \"$@\"; done", runs))
                .expecting(GREETING.repeat((int) runs));
    }

    private static Sample greet(Command command) {
        return Sample.of(command).expecting(GREETING);
    }
}
