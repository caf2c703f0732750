package dev.tdb.bench.internal;

import dev.tdb.cli.testkit.Checkout;
import dev.tdb.sdt.internal.cpu.Machine;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.CommandLineOptionException;
import org.openjdk.jmh.runner.options.CommandLineOptions;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "micro", description = "JMH benchmarks of the cost centres.")
public final class MicroCommand implements Callable<Integer> {
    @Parameters(paramLabel = "JMH-OPTION", description = "After --, as in: micro -- execute -p abi=ALPHA")
    List<String> words = List.of();

    @Override
    public Integer call() throws CommandLineOptionException, RunnerException {
        Path root = Checkout.root();
        new Runner(new OptionsBuilder()
                        .parent(new CommandLineOptions(words.toArray(String[]::new)))
                        .jvmArgsAppend("@" + root.resolve("bin/jvm.options"), "-Xss" + Machine.STACK_BYTES)
                        .shouldFailOnError(true)
                        .build())
                .run();
        return 0;
    }
}
