package dev.tdb.cli.observe;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tdb.cli.testkit.Abi;
import dev.tdb.cli.testkit.Checkout;
import dev.tdb.cli.testkit.Gdb;
import dev.tdb.cli.testkit.Guest;
import dev.tdb.cli.testkit.Result;
import dev.tdb.cli.testkit.Tdb;
import dev.tdb.cli.testkit.Transcript;
import java.nio.file.Path;
import java.util.spi.ToolProvider;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Builds the examples as the manual says, and runs them. */
class PluginTest {
    private static final Guest SPIN = Guest.of("observe/spin.c");

    @TempDir
    static Path folder;

    @BeforeAll
    static void buildExamples() {
        build("call-counter", "CallCounter");
        build("store-watch", "StoreWatch");
    }

    @Test
    void aProbeCountsAndRemovesItself() {
        Path jar = folder.resolve("call-counter.jar");

        Result result = Tdb.run(
                "--plugin",
                jar + ",hot",
                "--plugin",
                jar + ",once",
                SPIN.dynamic().build(Abi.SPARC32));

        assertThat(result.checkedOut()).isEqualTo("37497501\n");
        assertThat(result.err())
                .contains("hot: 1000 calls or more\n", "once: 1 calls\n")
                .containsPattern("system calls from [1-9]");
    }

    @Test
    void theStoreProductionSeesEveryStoreBesideAConditionalBreakpoint() {
        Transcript gdb = Gdb.debug(SPIN.build(Abi.ALPHA))
                .options("--compile-threshold=1", "--plugin", folder.resolve("store-watch.jar") + ",total")
                .run(
                        "watch total",
                        "continue",
                        "continue",
                        "delete",
                        "break *($pc - 4) if i == 77",
                        "continue",
                        "print i",
                        "continue");

        assertThat(gdb.answer("print i")).endsWith("= 77");
        assertThat(gdb.tdb().err()).containsPattern("\n1 stores at 0x\\w+\n5000 stores at 0x\\w+\n$");
    }

    @Test
    void aRefusalIsOneLine() {
        Path jar = folder.resolve("store-watch.jar");

        assertThat(Tdb.run("--plugin", jar + ",totl", SPIN.build(Abi.ALPHA)))
                .isEqualTo(new Result(125, "", "tdb: plug-in " + jar + ": no variable is named 'totl'\n"));
        assertThat(Tdb.run("--plugin", folder, SPIN.build(Abi.ALPHA)).err()).contains("no META-INF/services");
    }

    private static void build(String example, String className) {
        Path sources = Checkout.root().resolve("examples/plugins").resolve(example);
        String classes = folder.resolve(example).toString();
        String source = sources.resolve(className + ".java").toString();
        run("javac", "-proc:none", "-cp", System.getProperty("java.class.path"), "-d", classes, source);
        run("jar", "cf", classes + ".jar", "-C", classes, ".", "-C", sources.toString(), "META-INF");
    }

    private static void run(String tool, String... words) {
        assertThat(ToolProvider.findFirst(tool).orElseThrow().run(System.out, System.err, words))
                .isZero();
    }
}
