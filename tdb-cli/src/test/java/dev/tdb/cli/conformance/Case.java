package dev.tdb.cli.conformance;

import dev.tdb.cli.testkit.Abi;
import dev.tdb.cli.testkit.Checkout;
import dev.tdb.cli.testkit.Command;
import dev.tdb.cli.testkit.Qemu;
import dev.tdb.cli.testkit.Result;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;

/**
 * One program for one ABI. It is linked dynamically, as a plain {@code gcc} links it, unless it is <i>eager</i>: then
 * it is static, and is also run with the compile threshold forced low.
 */
record Case(Suite suite, String name, Abi abi, int level, boolean eager) {
    static final Duration TOOL_LIMIT = Duration.ofHours(1);

    /** What came of building a case and running it under qemu. With a {@code problem}, it is no test of tdb. */
    record Reference(Path program, String output, String problem) {
        boolean isBuilt() {
            return Files.exists(program);
        }

        boolean passes() {
            return problem.isEmpty();
        }
    }

    /** Builds the program and runs it under qemu, once ever. */
    Reference reference() {
        Path folder = Checkout.cached("conformance/" + this, this::prepare);
        try {
            return new Reference(
                    folder.resolve("program"),
                    Files.readString(folder.resolve("output")),
                    Files.readString(folder.resolve("problem")));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void prepare(Path folder) throws IOException {
        Command compiler = Command.of(abi.tool("gcc"), abi.compilerFlags(true), "-w", "-pipe", "-O" + level)
                .with(suite.compilerInput(name, abi), "-lm", "-o", "program")
                .with(eager ? new String[] {"-static"} : new String[0]);
        Result built = compiler.in(folder).limit(TOOL_LIMIT).run();
        if (built.status() != 0) {
            save(folder, "", "does not build: " + firstError(built.err()));
            return;
        }
        Result run = Qemu.command(abi, "./program")
                .under("prlimit", "--core=0", "--cpu=" + suite.qemuSeconds())
                .in(folder)
                .limit(TOOL_LIMIT)
                .run();
        save(
                folder,
                run.out(),
                switch (run.status()) {
                    case 0 -> "";
                    case 128 + 9 -> "runs too long under qemu";
                    default -> "exits with " + run.status() + " under qemu";
                });
    }

    private static void save(Path folder, String output, String problem) throws IOException {
        Files.writeString(folder.resolve("output"), output);
        Files.writeString(folder.resolve("problem"), problem);
    }

    private static String firstError(String messages) {
        return messages.lines()
                .filter(line -> line.contains("error: ") || line.contains("undefined reference"))
                .map(line -> line.replaceFirst(".*(error: |(?=undefined reference))", ""))
                .findFirst()
                .orElse("");
    }

    @Override
    public String toString() {
        return abi + "/" + suite + "/" + name + "-O" + level;
    }
}
