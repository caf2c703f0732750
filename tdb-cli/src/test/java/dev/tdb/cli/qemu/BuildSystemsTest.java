package dev.tdb.cli.qemu;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tdb.cli.testkit.Checkout;
import dev.tdb.cli.testkit.Command;
import dev.tdb.cli.testkit.Tdb;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the manual's commands for each build system, on its example. */
class BuildSystemsTest {
    @TempDir
    Path folder;

    @Test
    void ctestRunsItsTestUnderTdb() throws IOException {
        assertThat(follow("cmake")).contains("tdb-sparc64", "the wire is right on sparc64\n", "100% tests passed");
    }

    @Test
    void mesonRunsItsTestUnderTdb() throws IOException {
        assertThat(follow("meson"))
                .contains("tdb-alpha", "the wire is right on alpha\n")
                .containsPattern("Ok: +1");
    }

    @Test
    @Tag("conformance")
    void makeCheckRunsItsTestUnderTdb() throws IOException {
        assertThat(follow("autoreconf")).contains("PASS: wire", "the wire is right on sparc\n");
    }

    /** The output of the block that begins with this command. */
    private String follow(String command) throws IOException {
        Matcher block = Pattern.compile("```sh\n(" + command + " [^`]*)```")
                .matcher(Files.readString(Checkout.root().resolve("docs/qemu.md")));
        assertThat(block.find()).isTrue();
        return Command.shell(
                        "set -e; cp \"$1\"/* .\n" + block.group(1),
                        Checkout.root().resolve("examples/cross"))
                .env("PATH", Tdb.launcher().getParent() + ":" + System.getenv("PATH"))
                .in(folder)
                .run()
                .checkedOut();
    }
}
