package dev.tdb.cli.release;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tdb.cli.testkit.Abi;
import dev.tdb.cli.testkit.Checkout;
import dev.tdb.cli.testkit.Command;
import dev.tdb.cli.testkit.Guest;
import dev.tdb.cli.testkit.Result;
import dev.tdb.cli.testkit.Running;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LauncherTest {
    private static final Path LAUNCHER = Checkout.root().resolve("bin/tdb");
    private static final Guest INHERITANCE = Guest.ofText("inheritance.c", """
            #include <stdio.h>
            #include <unistd.h>
            static void show(const char *kind, const char *text) {
                printf("%s ", kind);
                for (; *text; text++) printf(*text >= ' ' && *text <= '~' ? "%c" : "<%x>", *text & 255);
                printf(".\\n");
            }
            int main(int argc, char **argv, char **envp) {
                char input[32] = "", extra[32] = "";
                while (*++argv) show("argument", *argv);
                while (*envp) show("variable", *envp++);
                read(0, input, 31);
                read(7, extra, 31);
                show("input", input);
                show("descriptor", extra);
                return 42;
            }
            """);

    @TempDir
    Path folder;

    @Test
    void theGuestInheritsExactlyWhatTheLauncherWasGivenThroughARelativeSymlink() throws IOException {
        Path links = Files.createDirectory(folder.resolve("some links"));
        Files.createSymbolicLink(links.resolve("tdb"), links.toRealPath().relativize(LAUNCHER.toRealPath()));
        Files.writeString(folder.resolve("extra"), "seven");
        String script = """
                exec env -i JAVA_HOME="$2" odd.name=1 java=mine IFS=x BASH_ENV=extra $'bytes=\\xff\\n' \\
                    'some links/tdb' run "$1" '' 'a  b' '*' @extra $'\\xfe' --help 7<extra
                """;
        String javaHome = System.getProperty("java.home");
        Result result = Command.shell(script, INHERITANCE.build(Abi.ALPHA), javaHome)
                .in(folder)
                .stdin("typed")
                .run();
        assertThat(result).isEqualTo(new Result(42, """
                argument .
                argument a  b.
                argument *.
                argument @extra.
                argument <fe>.
                argument --help.
                variable JAVA_HOME=%s.
                variable odd.name=1.
                variable java=mine.
                variable IFS=x.
                variable BASH_ENV=extra.
                variable bytes=<ff><a>.
                input typed.
                descriptor seven.
                """.formatted(javaHome), ""));
    }

    @Test
    void niceHoldsForEveryThread() {
        try (Running tdb = Command.of("nice", "-n", 19, LAUNCHER, "serve", 0).start()) {
            tdb.awaitErr("Listening");
            String levels = Command.shell("cut -d')' -f2 /proc/$1/task/*/stat | cut -d' ' -f18 | sort -u", tdb.pid())
                    .run()
                    .checkedOut();
            assertThat(levels).isEqualTo("19\n");
        }
    }

    @Test
    void withoutJavaItSaysWhatToInstall() throws IOException {
        Result result = withOnlyTheJavaAt(folder.resolve("nowhere"));
        assertThat(result.status()).isEqualTo(125);
        assertThat(result.out()).isEmpty();
        assertThat(result.err())
                .hasLineCount(1)
                .startsWith("tdb: needs Java 17 or later: install")
                .contains("openjdk-17");
    }

    @Test
    void anOldJavaIsNamed() throws IOException {
        Path java = Files.createDirectories(folder.resolve("old/bin")).resolve("java");
        Files.writeString(java, "#!/bin/sh\necho 'openjdk version \"1.8.0_412\"' >&2\n")
                .toFile()
                .setExecutable(true);
        assertThat(withOnlyTheJavaAt(folder.resolve("old")).err()).contains(java + " is version 1.8.0)", "openjdk-17");

        Files.writeString(
                folder.resolve("old/release"), "JAVA_VERSION=\"11.0.23\"\nJAVA_VERSION_DATE=\"2024-04-16\"\n");
        assertThat(withOnlyTheJavaAt(folder.resolve("old")).err()).contains(java + " is version 11.0.23)");
    }

    /** Runs a copy of the launcher that cannot see this machine's own JDKs. */
    private Result withOnlyTheJavaAt(Path home) throws IOException {
        Path copy = Files.writeString(
                folder.resolve("tdb"), Files.readString(LAUNCHER).replace("/usr/lib/jvm", "/nowhere"));
        return Command.of("/bin/bash", copy, "--version")
                .env("PATH", home.resolve("bin"))
                .unset("JAVA_HOME")
                .run();
    }
}
