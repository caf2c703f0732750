package dev.tdb.cli.release;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tdb.cli.testkit.Abi;
import dev.tdb.cli.testkit.Checkout;
import dev.tdb.cli.testkit.Command;
import dev.tdb.cli.testkit.Gdb;
import dev.tdb.cli.testkit.Guest;
import dev.tdb.cli.testkit.Result;
import dev.tdb.cli.testkit.Running;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The archive and the Debian package, unpacked read-only in a path with a space, and run by a user who is not root. */
class PackagesTest {
    private static final Path BUILT = Checkout.root().resolve("tdb-cli/target");
    private static final String NOBODY = "65534";

    @TempDir
    Path folder;

    private Path installed;
    private Path home;

    @BeforeEach
    void makeFolders() throws IOException {
        installed = Files.createDirectory(folder.resolve("my tools"));
        home = Files.createDirectory(folder.resolve("my home"));
        Files.copy(
                Guest.ofFiles(Checkout.root().resolve("examples/grades.c"))
                        .dynamic()
                        .build(Abi.SPARC64),
                home.resolve("grades"));
        Command.shell("chmod 755 \"$1\" \"$2/grades\" && chmod 777 \"$2\"", folder, home)
                .run()
                .checkedOut();
    }

    @Test
    void theArchiveFindsTheDemosBugOnTheOldestAndNewestJava() throws IOException {
        unpack("tar -xzf \"$1\"/tdb-*.tar.gz --strip-components=1");
        Path tdb = installed.resolve("bin/tdb");
        List<String> hunt = Gdb.script("continue", "up", "watch -l course->next", "reverse-continue", "print score");
        List<Path> javas = javaHomes();
        for (Path java : javas) {
            try (Running rival = asUser(tdb, "--version").env("JAVA_HOME", java).start()) {
                Result session = asUser(tdb, "debug", "--batch", hunt, "./grades")
                        .env("JAVA_HOME", java)
                        .run();
                assertThat(session.out()).contains("SIGBUS", "in count (", "$1 = 100");
                assertThat(session.err()).doesNotContain("WARNING", "tdb:");
                assertThat(rival.finish().toString()).matches("status 0\n--- stdout\ntdb [0-9.]+\n--- stderr\n");
            }
            Result loading = asUser(tdb, "--version")
                    .env("JAVA_HOME", java)
                    .env("TDB_JAVA_OPTS", "-Xshare:on -Xlog:cds")
                    .run();
            assertThat(loading.out()).containsPattern("Opened .*archive .*my home/.cache/tdb/");
        }
        try (Stream<Path> kept = Files.walk(home.resolve(".cache"))) {
            assertThat(kept.filter(Files::isRegularFile)).hasSameSizeAs(javas);
        }
    }

    @Test
    void theDebianPackageRunsWithoutAHomeAndBringsItsManualAndCompletion() {
        unpack("dpkg-deb --extract \"$1\"/tdb_*.deb .");
        Result crash = asUser(installed.resolve("usr/bin/tdb"), "run", "./grades")
                .env("HOME", "/nonexistent")
                .run();
        assertThat(crash.out()).startsWith("algebra: ");
        assertThat(crash.err()).hasLineCount(1).contains("SIGBUS", "report");

        assertThat(installed.resolve("usr/share/tdb/lib/tdb-gdb.py")).isNotEmptyFile();
        assertThat(installed.resolve("usr/share/man/man1/tdb.1")).content().contains(".SS debug", "\\-\\-sysroot");
        String complete = """
                source usr/share/bash-completion/completions/tdb
                COMP_WORDS=(tdb run --sysr) COMP_CWORD=2 COMP_LINE='tdb run --sysr'
                _complete_tdb
                echo "${COMPREPLY[@]}"
                """;
        assertThat(Command.shell(complete).in(installed).run().out()).isEqualTo("--sysroot\n");
    }

    private void unpack(String script) {
        Command.shell(script + " && chmod 755 . && find . -type f -exec chmod a-w {} +", BUILT)
                .in(installed)
                .run()
                .checkedOut();
    }

    private Command asUser(Object... words) {
        Command command = Command.of(words).in(home).env("HOME", home).unset("XDG_CACHE_HOME");
        return System.getProperty("user.name").equals("root")
                ? command.under("setpriv", "--reuid", NOBODY, "--regid", NOBODY, "--clear-groups")
                : command;
    }

    /** Of the Javas that this machine has for all its users, the oldest that will do and the newest. */
    private static List<Path> javaHomes() {
        String script = """
                grep -HE '^JAVA_VERSION="(1[7-9]|[2-9][0-9])' /usr/lib/jvm/*/release | sort -t '"' -k 2V |
                    sed -n 's|/release:.*||; 1p; $p' | xargs -r -d '\\n' readlink -f | uniq
                """;
        List<Path> homes =
                Command.shell(script).run().out().lines().map(Path::of).toList();
        return homes.isEmpty() ? List.of(Path.of(System.getProperty("java.home"))) : homes;
    }
}
