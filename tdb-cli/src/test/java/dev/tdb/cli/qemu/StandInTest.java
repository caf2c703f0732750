package dev.tdb.cli.qemu;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tdb.cli.testkit.Abi;
import dev.tdb.cli.testkit.Checkout;
import dev.tdb.cli.testkit.Command;
import dev.tdb.cli.testkit.Guest;
import dev.tdb.cli.testkit.Qemu;
import dev.tdb.cli.testkit.Result;
import dev.tdb.cli.testkit.Tdb;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** qemu-user is the judge of what its options and variables do. */
class StandInTest {
    /** Its one frame is too large for the usual stack. */
    private static final Guest WORLD = Guest.ofText("world.c", """
            #include <stdio.h>
            #include <stdlib.h>
            #include <sys/utsname.h>
            int main(int argc, char **argv) {
                volatile char frame[40 << 20];
                struct utsname system;
                uname(&system);
                frame[0] = 0;
                for (int i = 0; i < argc; i++) printf("[%s] ", argv[i]);
                for (char name[] = "a"; *name <= 'd'; ++*name) printf("%s=%s ", name, getenv(name) ?: "unset");
                puts(system.release);
                return 7;
            }
            """);

    private static final Guest CANARY = Guest.ofText("canary.c", """
            #include <stdio.h>
            #include <sys/auxv.h>
            int main(void) { printf("%lx\\n", *(long *)getauxval(AT_RANDOM)); }
            """);

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({"SPARC64,TI UltraSparc IIi", "SPARC32,Sun-UltraSparc-T1", "ALPHA,ev56"})
    void theCommandLineMeansWhatItDoesForQemuAndReplays(Abi abi, String model) {
        Path recording = folder.resolve("run.tdb");
        List<Object> words = List.of(
                List.of("-cpu", model, "--L", Qemu.sysroot(abi), "-0", "-login", "-s", "0x30M", "-r", "4.19.7"),
                List.of(
                        "-E",
                        "a=1,b=2=3,c=4",
                        "-U",
                        "c,d",
                        "--",
                        WORLD.dynamic().build(abi),
                        "-h",
                        ""));
        Result qemus = Command.of(abi.qemu(), words)
                .env("d", 5)
                .env("QEMU_UNAME", "5.0")
                .run();
        assertThat(qemus).isEqualTo(new Result(7, "[-login] [-h] [] a=1 b=2=3 c=unset d=unset 4.19.7\n", ""));

        Command tdb = Command.of(Tdb.standIn(abi), "--record", recording, words);
        assertThat(tdb.env("d", 5).env("QEMU_UNAME", "5.0").run()).isEqualTo(qemus);
        assertThat(Tdb.command("replay", recording).env("QEMU_ARGV0", "late").run())
                .isEqualTo(qemus);
    }

    @Test
    void theVariablesMeanWhatTheyDoForQemuUnderEitherName() throws IOException {
        List<String> env = List.of(
                "env",
                "c=3",
                "d=4",
                "QEMU_SET_ENV=a=1,b=2",
                "QEMU_UNSET_ENV=b,c",
                "QEMU_ARGV0=first",
                "QEMU_UNAME=4.9.1",
                "QEMU_STACK_SIZE=49152k",
                "QEMU_CPU=ev67",
                "QEMU_SINGLESTEP=1");
        Path program = WORLD.build(Abi.ALPHA);
        Result qemus =
                Command.of(env, Abi.ALPHA.qemu(), "-E", "a=later", program).run();
        assertThat(qemus.out()).isEqualTo("[first] a=later b=unset c=unset d=4 4.9.1\n");

        Path link = Files.createSymbolicLink(folder.resolve("qemu-alpha"), Tdb.standIn(Abi.ALPHA));
        assertThat(Command.of(env, link, "-E", "a=later", program).run()).isEqualTo(qemus);
        assertThat(Tdb.command("run", "-E", "a=later", program).under(env).run())
                .isEqualTo(qemus);
        Files.delete(link);
    }

    @Test
    void aSeedDecidesTheRandomBytes() {
        Path program = CANARY.build(Abi.ALPHA);
        assertThat(Tdb.run("-seed", 16, program).checkedOut())
                .isEqualTo(Tdb.command("run", program)
                        .env("QEMU_RAND_SEED", "0x10")
                        .run()
                        .checkedOut())
                .isNotEqualTo(Tdb.run("-seed", 17, program).checkedOut());
    }

    @Test
    void theLogReplacesAnEarlierLogAndNothingElse() throws IOException {
        Path program = CANARY.build(Abi.ALPHA);
        Path log = folder.resolve("log");
        for (int run = 0; run < 2; run++) {
            assertThat(Tdb.run("-d", "strace", "-D", log, program).err()).isEmpty();
            assertThat(log).content().containsOnlyOnce(" exit_group(0)");
        }
        Files.writeString(log, "my notes");
        assertThat(Tdb.run("-strace", "-D", log, program).status()).isEqualTo(125);
        assertThat(log).hasContent("my notes");
    }

    /** A newer qemu may bring options that tdb has yet to place. */
    @Test
    void everyOptionAndVariableThatQemuListsIsInTheHelpAndTheManual() throws IOException {
        String help = Command.of(Tdb.standIn(Abi.SPARC64), "-h").run().checkedOut();
        String manual = Files.readString(Checkout.root().resolve("docs/qemu.md"));
        List<String> rows = Command.of(Abi.SPARC64.qemu(), "-h")
                .run()
                .out()
                .lines()
                .filter(row -> row.startsWith("-"))
                .toList();
        assertThat(rows).hasSizeGreaterThan(20).allSatisfy(row -> {
            assertThat(help).containsPattern(" " + row.split(" ")[0] + "\\b");
            assertThat(manual).contains(row.replaceFirst(".*(QEMU_\\w+).*|(-\\w+).*", "`$1$2`"));
        });
    }
}
