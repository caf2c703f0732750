package dev.tdb.cli.release;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tdb.cli.testkit.Checkout;
import dev.tdb.cli.testkit.Command;
import dev.tdb.cli.testkit.Result;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code .ci/run} in a small repository, whose {@code scripts/test} only says that it was reached. */
class TrackedFilesTest {
    @TempDir
    Path folder;

    @BeforeEach
    void makeRepository() {
        run("""
                git init -q . && cp -R "$1/.ci" "$1/scripts" . && echo 'echo tested' >scripts/test
                mkdir -p src/core && cp /bin/true src/core/program && head -c 1000000 /dev/zero >largest
                git add . && head -c 2000000 /dev/zero >core
                """).checkedOut();
    }

    @Test
    void programsFoldersNamedCoreAndUntrackedFilesPass() {
        assertThat(run(".ci/run")).isEqualTo(new Result(0, "tested\n", ""));
    }

    @Test
    void eachCoreFileAndLargeFileIsNamedAndNoTestRuns() {
        Result result = run("""
                gdb-multiarch -nx -batch -ex starti -ex 'gcore whole' /bin/true >/dev/null 2>&1
                head -c 5000 whole >'src/my dump' && echo >src/core.123 && echo >qemu_a_1.core && echo >>largest
                git add src largest qemu_a_1.core && .ci/run
                """);
        assertThat(result.status()).isEqualTo(1);
        assertThat(result.out()).isEmpty();
        assertThat(result.err())
                .hasLineCount(4)
                .contains(
                        "src/my dump is a core",
                        "src/core.123 is a core",
                        "qemu_a_1.core is a core",
                        "largest is above 1 MB");
    }

    private Result run(String script) {
        return Command.shell(script, Checkout.root())
                .in(folder)
                .unset("GIT_DIR")
                .unset("GIT_INDEX_FILE")
                .run();
    }
}
