package dev.tdb.cli.gdb;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tdb.cli.testkit.Abi;
import dev.tdb.cli.testkit.Command;
import dev.tdb.cli.testkit.Debuggers;
import dev.tdb.cli.testkit.Gdb;
import dev.tdb.cli.testkit.Guest;
import dev.tdb.cli.testkit.Running;
import dev.tdb.cli.testkit.Tdb;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A bare gdb is told once how to load the Python file, and no other is. */
class AdviceTest {
    @Test
    void onlyABareGdbIsToldAndOnlyOnce() {
        check(Debuggers.INSTALLED);
    }

    @Tag("conformance")
    @ParameterizedTest
    @ValueSource(strings = {"trixie", "sid"})
    void soItIsWithTheGdbOf(String suite) {
        check(Debuggers.of(suite));
    }

    private static void check(String gdb) {
        Path program = Guest.of("gdb/echo.c").build(Abi.ALPHA);
        String load = Gdb.SOURCE_PYTHON_FILE;
        try (Running tdb = Tdb.command("run", "-g", 0, program).start()) {
            String target = "target remote 127.0.0.1:" + Tdb.port(tdb);
            assertThat(session(gdb, program, load, target, "stepi", "disconnect"))
                    .doesNotContain("tdb: ", "Python");
            assertThat(session(gdb, program, target, load, "stepi", "disconnect"))
                    .doesNotContain("tdb: ", "Python");
            assertThat(session(gdb, program, target, "stepi", "stepi", "reverse-stepi", "continue"))
                    .containsOnlyOnce("tdb: ")
                    .contains(load + "\n", "exited with code 01");
            assertThat(tdb.finish().toString()).doesNotContain("Python");
        }
    }

    private static String session(String gdb, Path program, String... commands) {
        return Command.of(gdb, "-nx", "-batch", "-iex", "set remotetimeout 60", program, Gdb.script(commands))
                .unset("DEBUGINFOD_URLS")
                .merged()
                .run()
                .out();
    }
}
