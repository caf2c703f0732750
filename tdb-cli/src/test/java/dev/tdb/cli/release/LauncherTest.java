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
                    LC_ALL=xx_YY.KOI8-R JAVA_TOOL_OPTIONS=-XX:+UseG1GC _JAVA_OPTIONS=-Xmx1k JDK_JAVA_OPTIONS=--bad \\
                    LANG= TDB_VARIABLE_0=a=b \\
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
                variable LC_ALL=xx_YY.KOI8-R.
                variable JAVA_TOOL_OPTIONS=-XX:+UseG1GC.
                variable _JAVA_OPTIONS=-Xmx1k.
                variable JDK_JAVA_OPTIONS=--bad.
                variable LANG=.
                variable TDB_VARIABLE_0=a=b.
                input typed.
                descriptor seven.
                """.formatted(javaHome), ""));
    }

    @Test
    void theJvmKeepsItsOwnLocaleAndIsToldWhatWasInherited() {
        String script = """
                exec env --default-signal --ignore-signal=QUIT,PIPE,CHLD --block-signal=USR1 \\
                    LANG=de_DE LC_CTYPE=POSIX \\
                    TDB_JAVA_OPTS=-XshowSettings:properties "$1" --version <&- 5<"$1" 255</dev/null 300</dev/null
                """;
        assertThat(Command.shell(script, LAUNCHER).run().err())
                .contains(
                        "sun.jnu.encoding = UTF-8\n",
                        "tdb.descriptors = 1,2,5,255,300\n",
                        "tdb.blockedSignals = 0000000000000200\n")
                .containsPattern("tdb.ignoredSignals = \\p{XDigit}{9}0011004\n");
    }

    @Test
    void gdbGetsTheUsersEnvironmentInOrder() throws IOException {
        Path gdb = Files.writeString(folder.resolve("my=gdb"), "#!/bin/sh\n/bin/cat -v /proc/$$/environ >seen\n");
        gdb.toFile().setExecutable(true);
        String script = """
                exec env -i z=1 LANGUAGE=de JAVA_HOME="$1" LD_LIBRARY_PATH=/guest $'odd.name=\\xff ${z}' CLASSPATH= \\
                    "$2" debug --debugger "$3" "$4"
                """;
        String javaHome = System.getProperty("java.home");
        Command.shell(script, javaHome, LAUNCHER, gdb, INHERITANCE.build(Abi.ALPHA))
                .in(folder)
                .run();
        assertThat(folder.resolve("seen"))
                .hasContent("z=1^@LANGUAGE=de^@JAVA_HOME=" + javaHome
                        + "^@LD_LIBRARY_PATH=/guest^@odd.name=M-^? ${z}^@CLASSPATH=^@");
    }

    @Test
    void itStartsInAFolderThatNoPathLeadsTo() {
        String script = """
                cp "$2" program && mkdir gone && cd gone && rmdir ../gone
                exec env -i JAVA_HOME="$3" "$1" run ../program
                """;
        Result result = Command.shell(script, LAUNCHER, INHERITANCE.build(Abi.ALPHA), System.getProperty("java.home"))
                .in(folder)
                .stdin("typed")
                .run();
        assertThat(result.status()).as(result.err()).isEqualTo(42);
        assertThat(result.out()).contains("input typed.");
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
}
