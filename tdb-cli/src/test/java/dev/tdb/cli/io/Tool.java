package dev.tdb.cli.io;

import dev.tdb.cli.testkit.Abi;
import dev.tdb.cli.testkit.Command;
import dev.tdb.cli.testkit.Guest;
import dev.tdb.cli.testkit.Tdb;
import java.nio.file.Path;

/** The guest {@code tool.c}, which does what its words say. */
final class Tool {
    static final Guest SOURCE = Guest.of("io/tool.c").with("-pthread", "-w");

    private Tool() {}

    static Path program() {
        return SOURCE.build(Abi.SPARC64);
    }

    /** Runs a shell script in which {@code tool} runs that guest under tdb. */
    static Command inShell(String script, Path folder) {
        String prelude = "T=$1 P=$2; tool() { \"$T\" run \"$P\" \"$@\"; }; ";
        return Command.shell(prelude + script, Tdb.launcher(), program())
                .env("TDB_JAVA_OPTS", "-XX:TieredStopAtLevel=1")
                .in(folder);
    }
}
