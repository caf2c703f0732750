package dev.tdb.cli.fuzz;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** What {@code scripts/fuzz} hands to Jazzer. The property {@code fuzz.target} names the target. */
public final class Fuzzer {
    private static final Target TARGET = Target.all().get(System.getProperty("fuzz.target", ""));

    private Fuzzer() {}

    /** Writes the target's seeds into the given folder. */
    public static void main(String[] args) throws Exception {
        if (TARGET == null) {
            System.err.println(
                    "fuzz: the targets are " + String.join(", ", Target.all().keySet()));
            System.exit(2);
        }
        Path corpus = Files.createDirectories(Path.of(args[0]));
        List<byte[]> seeds = TARGET.seeds();
        for (int i = 0; i < seeds.size(); i++) {
            Files.write(corpus.resolve("seed-" + i), seeds.get(i));
        }
        System.exit(0);
    }

    public static void fuzzerTestOneInput(byte[] input) throws Exception {
        TARGET.accept(input);
    }
}
