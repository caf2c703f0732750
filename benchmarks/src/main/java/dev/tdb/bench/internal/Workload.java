package dev.tdb.bench.internal;

import dev.tdb.cli.testkit.Abi;
import dev.tdb.cli.testkit.Checkout;
import dev.tdb.cli.testkit.Guest;
import dev.tdb.cli.testkit.Upstream;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** The speed suite, from {@code benchmarks/workloads}. Sizes take qemu about {@link #SECONDS} on the docs' machine. */
public enum Workload {
    SQLITE(31, 28, 66),
    DEMANGLE(110, 110, 3600),
    REGEX(430, 430, 660),
    BLOCKSORT(130, 120, 180),
    POINTERS(36, 32, 390),
    NUMERIC(52, 56, 150),
    INTERPRETER(380, 380, 730),
    OBJECTS(160, 150, 1500),
    LIBRARY(190, 190, 1000),
    RAYS(400, 400, 380),
    HARNESS(290, 290, 1100),
    BLOCKSORT_O0(68, 68, 92),
    INTERPRETER_O0(200, 160, 300);

    static final double SECONDS = 10;

    /** What libiberty's configure script would find on Linux. */
    private static final String[] LIBIBERTY_CONFIGURATION = {
        "-DHAVE_STDLIB_H", "-DHAVE_STRING_H", "-DHAVE_LIMITS_H", "-DHAVE_ALLOCA_H", "-DSTDC_HEADERS"
    };

    private final int sparc64Size;
    private final int sparc32Size;
    private final int alphaSize;

    Workload(int sparc64Size, int sparc32Size, int alphaSize) {
        this.sparc64Size = sparc64Size;
        this.sparc32Size = sparc32Size;
        this.alphaSize = alphaSize;
    }

    static Workload named(String name) {
        return valueOf(name.toUpperCase(Locale.ROOT).replace('-', '_'));
    }

    /** One of the suite's own source files, to be built static at -O2. */
    public static Guest source(String fileName, Path... others) {
        Path own = Checkout.root().resolve("benchmarks/workloads").resolve(fileName);
        return Guest.ofFiles(Stream.concat(Stream.of(own), Stream.of(others)).toArray(Path[]::new))
                .with("-O2");
    }

    public Guest guest() {
        return switch (this) {
            case SQLITE ->
                source("sqlite.c", Upstream.SQLITE.folder().resolve("sqlite3.c"))
                        .with("-DSQLITE_OMIT_LOAD_EXTENSION");
            case DEMANGLE -> withLibiberty("demangle.c", "cp-demangle.c").dynamic();
            case REGEX -> withLibiberty("grep.c", "regex.c");
            case BLOCKSORT -> source("blocksort.c");
            case POINTERS -> source("pointers.c").dynamic();
            case NUMERIC -> source("numeric.c").dynamic();
            case INTERPRETER -> source("interpreter.c");
            case OBJECTS -> source("objects.cc").dynamic();
            case LIBRARY -> source("library.cc").dynamic();
            case RAYS -> source("rays.c").dynamic();
            case HARNESS -> source("harness.c").dynamic();
            case BLOCKSORT_O0 -> BLOCKSORT.guest().with("-O0");
            case INTERPRETER_O0 -> INTERPRETER.guest().with("-O0").dynamic();
        };
    }

    private static Guest withLibiberty(String driver, String part) {
        Path root = Upstream.LIBIBERTY.folder();
        return source(driver, root.resolve("libiberty").resolve(part))
                .with("-I" + root.resolve("include"))
                .with(LIBIBERTY_CONFIGURATION);
    }

    public int size(Abi abi) {
        return switch (abi) {
            case SPARC64 -> sparc64Size;
            case SPARC32 -> sparc32Size;
            case ALPHA -> alphaSize;
        };
    }

    /** The program's arguments for a run of the given size. */
    public List<Object> arguments(long size) {
        return this == DEMANGLE
                ? List.of(size, Upstream.LIBIBERTY.folder().resolve("libiberty/testsuite/demangle-expected"))
                : List.of(size);
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace("_o0", "-O0");
    }
}
