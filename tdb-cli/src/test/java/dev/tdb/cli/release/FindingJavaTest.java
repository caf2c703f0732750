package dev.tdb.cli.release;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tdb.cli.testkit.Checkout;
import dev.tdb.cli.testkit.Command;
import dev.tdb.cli.testkit.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A copy of the scripts that sees none of this machine's JDKs or installers: only a JDK 17, and mocks that log. */
class FindingJavaTest {
    @TempDir
    Path folder;

    @BeforeEach
    void makeMachine() throws IOException {
        String script = """
                mkdir tools && cp -R "$1/bin" "$1/scripts" "$1/pom.xml" . && : >log
                sed -i "s|/usr/lib/jvm|$PWD/jvm|; s|/opt/|$PWD/opt/|" scripts/java.sh
                for tool in dirname readlink rm mkdir env chmod; do ln -s "$(command -v $tool)" tools; done
                """;
        Command.shell(script, Checkout.root()).in(folder).run().checkedOut();
        mock("jdk", """
                mkdir -p "$1/bin" && echo "JAVA_VERSION=\\"$2\\"" >"$1/release"
                : >"$1/bin/java" >"$1/bin/javac" && chmod +x "$1/bin/java" "$1/bin/javac"
                """);
        mock("mvn", "");
        mock("sudo", "exec \"$@\"");
        run("jdk old 17.0.15").checkedOut();
    }

    @Test
    void withNoWayToInstallEachCommandSaysInOneLineWhatItNeeds() {
        Result setup = run("scripts/setup build");
        assertThat(setup.status()).isEqualTo(1);
        assertThat(setup.err()).hasLineCount(1).contains("25 or later", "javac is version 17.0.15", "micromamba");

        Result tdb = run("bin/tdb --version");
        assertThat(tdb.status()).isEqualTo(125);
        assertThat(tdb.err()).hasLineCount(1).contains("tdb: needs Java 25", "version 17.0.15", "scripts/setup build");
    }

    @Test
    void anInstalledJdkIsFoundBehindAnOldOneOrAShim() throws IOException {
        assertThat(run("jdk jvm/new 25.0.1; scripts/setup build").err()).isEmpty();
        assertThat(chosenJdk()).isEqualTo(folder.resolve("jvm/new"));

        run("jdk managed 26").checkedOut();
        mock("java", "echo \"    java.home = $HOME/managed\" >&2; echo more >&2");
        mock("javac", "");
        assertThat(chosenJdk()).isEqualTo(folder.resolve("managed"));
    }

    @Test
    void aptComesFirst() throws IOException {
        mockInstallers("true");
        run("scripts/setup build").checkedOut();
        assertThat(folder.resolve("log"))
                .content()
                .contains("openjdk-25-jdk-headless")
                .doesNotContain("create");
        assertThat(chosenJdk()).isEqualTo(folder.resolve("jvm/debian"));
    }

    @Test
    void condaForgeAloneIsAskedOnceForWhatAptLacks() throws IOException {
        mockInstallers("false");
        run("scripts/setup build && scripts/setup build").checkedOut();
        assertThat(folder.resolve("log"))
                .content()
                .containsOnlyOnce("--override-channels --channel conda-forge openjdk=25")
                .doesNotContain("install");
        assertThat(chosenJdk()).isEqualTo(folder.resolve(".cache/conda/lib/jvm"));
    }

    private void mockInstallers(String aptHasIt) throws IOException {
        mock("apt-cache", aptHasIt);
        mock("apt-get", "echo \"$*\" >>log; case $* in *install*) jdk jvm/debian 25;; esac");
        mock("micromamba", "echo \"$*\" >>log; jdk \"$5/lib/jvm\" 25.0.2");
    }

    private Path chosenJdk() {
        return Path.of(
                run("source scripts/lib.sh; need_jdk; printf %s \"$JAVA_HOME\"").checkedOut());
    }

    private void mock(String name, String script) throws IOException {
        Files.writeString(folder.resolve("tools").resolve(name), "#!/bin/sh\n" + script + "\n")
                .toFile()
                .setExecutable(true);
    }

    private Result run(String script) {
        String path = "PATH=" + folder.resolve("old/bin") + ":" + folder.resolve("tools");
        return Command.of(
                        "env",
                        "-i",
                        path,
                        "HOME=" + folder,
                        "JAVA_HOME=" + folder.resolve("old"),
                        "/bin/bash",
                        "--norc",
                        "-c",
                        script)
                .in(folder)
                .run();
    }
}
