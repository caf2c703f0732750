package dev.tdb.cli.internal.command;

import dev.tdb.host.internal.ByteStrings;
import java.io.File;
import java.util.Objects;

/** The file that loads tdb's side of gdb. */
public final class PythonFile {
    private static final String NAME = "tdb-gdb.py";
    private static final String SOURCES = "src/main/resources/dev/tdb/cli/";

    private PythonFile() {}

    /** Its path, as bytes: beside the jar in a release, and among the sources in a checkout. */
    public static String path() {
        String jar = System.getProperty("java.class.path").split(File.pathSeparator, 2)[0];
        File lib = Objects.requireNonNull(new File(jar).getAbsoluteFile().getParentFile());
        File inCheckout = new File(lib.getParentFile(), SOURCES + NAME);
        return ByteStrings.fromText((inCheckout.exists() ? inCheckout : new File(lib, NAME)).getPath());
    }
}
