package dev.tdb.cli.io;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tdb.cli.testkit.Abi;
import dev.tdb.cli.testkit.Command;
import dev.tdb.cli.testkit.Gdb;
import dev.tdb.cli.testkit.Guest;
import dev.tdb.cli.testkit.Result;
import dev.tdb.cli.testkit.Running;
import dev.tdb.cli.testkit.Tdb;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What needs the host's own calls, and a guest among other host processes. All of it runs unprivileged. */
class RealHostTest {
    private static final Guest CALLS = Guest.of(
                    "io/host.c",
                    "io/storage.c",
                    "io/folders.c",
                    "io/watches.c",
                    "io/locks.c",
                    "io/children.c",
                    "io/jobs.c",
                    "io/refusals.c")
            .with("-w")
            .dynamic();
    private static final Guest OUTSIDE = Guest.of("io/outside.c").with("-w");

    @TempDir
    Path folder;

    @ParameterizedTest
    @EnumSource
    void callsGiveTheHostsResultsPlainlyAndRecordedAndReplayed(Abi abi) throws IOException {
        Path recording = folder.resolve("calls.tdb");
        Result expected = runIn("host", Command.of(CALLS.buildForHost()));
        assertThat(expected.checkedOut()).contains("got typed", "stopped by TTIN", "close_range(9, 8, 0) fails");
        assertThat(runIn("plain", Tdb.command("run", CALLS.build(abi)))).isEqualTo(expected);
        assertThat(runIn("recorded", Tdb.command("run", "--record", recording, CALLS.build(abi))))
                .isEqualTo(expected);
        assertThat(runIn("replayed", Tdb.command("replay", recording))).isEqualTo(expected);
        assertThat(folder.resolve("replayed")).isEmptyDirectory();
    }

    @Test
    void historyChangesNoResult() throws IOException {
        assertThat(runIn("kept", Tdb.command("run", "--wait-on-crash", CALLS.build(Abi.ALPHA))))
                .isEqualTo(runIn("host", Command.of(CALLS.buildForHost())));
    }

    @ParameterizedTest
    @EnumSource
    void everySignalToTdbReachesTheProgramWithItsSender(Abi abi) {
        List<String> names =
                List.of("QUIT", "ILL", "BUS", "FPE", "SEGV", "PIPE", "CHLD", "XFSZ", "SYS", "USR2", "TSTP");
        Path recording = folder.resolve("signals.tdb");
        Command command = Tdb.command("run", "--record", recording, OUTSIDE.build(abi), "catch", names.size() + 2);
        try (Running tdb = command.unprivileged().start()) {
            tdb.awaitOut("ready\n");
            for (String name : names) {
                tdb.signal(name);
                tdb.awaitOut(name + ", sender known 1");
            }
            Command.shell("env kill -s 40 -q 7 $1; env kill -s 40 -q 8 $1", tdb.pid())
                    .run()
                    .checkedOut();
            Result result = tdb.finish();
            // Two of the JVM's threads may take one each, and so in either order.
            assertThat(result.checkedOut().lines().skip(1L + names.size()))
                    .containsExactlyInAnyOrder("RT, sender known 1, value 7", "RT, sender known 1, value 8");
            assertThat(Tdb.command("replay", recording).run()).isEqualTo(result);
        }
    }

    @Test
    void aProgramStartsWithTdbsSignalStateAndLimits() {
        Command command = Tdb.command("run", OUTSIDE.build(Abi.ALPHA), "state")
                .under("prlimit", "--nofile=300:400", "env", "--ignore-signal=PIPE", "--block-signal=USR1");
        assertThat(command.run().checkedOut()).isEqualTo("PIPE ignored 1, USR1 blocked 1, files 300\n");
    }

    @Test
    void tdbDiesOfItsProgramsSignalAndNotOfItsStatus() {
        String script = "for how in kill exit; do perl -e 'system @ARGV; print $?, q( )' \"$1\" run \"$2\" $how; done";
        assertThat(shell(script).out()).isEqualTo("10 " + (138 << 8) + " ");
    }

    @Test
    void inheritedDescriptorsAreTheVerySameOnes() {
        Result result = shell("printf abcdef > text; mkfifo told back; exec 40< text 41< . 9<> back;"
                + " \"$1\" run \"$2\" descriptors 42> told >&42 2> later < back & cat told;"
                + " printf closed >&9; wait; cat later - <&40");
        assertThat(result.checkedOut()).contains("'ab'", "'abcdef'", "'closed'").endsWith("cdef");
    }

    @Test
    void aHostProgramsChildrenWriteOnAfterARecordedRunHasEnded() {
        assertThat(shell("mkfifo go; (\"$1\" run --record run.tdb \"$2\" background; echo > go) | cat")
                        .checkedOut())
                .isEqualTo("early\nlate\n");
    }

    @Test
    void historyKeepsNoDescriptorForAClosedFile() {
        Command command = Tdb.command("run", "--wait-on-crash", OUTSIDE.build(Abi.SPARC32), "temporary");
        assertThat(command.under("prlimit", "--nofile=200").run()).isEqualTo(new Result(0, "", ""));
    }

    @Test
    void aChangedPastKeepsWhatAnotherWroteAndNamesTheFile() throws IOException {
        Files.writeString(folder.resolve("own"), "before\n");
        List<String> script = Gdb.script(
                "break " + OUTSIDE.line("/* writing */"),
                "break " + OUTSIDE.line("/* written */"),
                "continue",
                "continue",
                "shell echo other >> shared",
                "reverse-continue",
                "set var changed = 1",
                "continue");
        Result session = Tdb.command("debug", "--batch", "-nx", script, OUTSIDE.build(Abi.ALPHA), "write")
                .in(folder)
                .merged()
                .run();
        assertThat(folder.resolve("shared")).hasContent("guest\nother\n");
        assertThat(folder.resolve("own")).hasContent("before\n");
        assertThat(session.out())
                .contains("/shared\" (something else has changed it since)")
                .doesNotContain("/own\"");
    }

    private Result shell(String script) {
        return Command.shell(script, Tdb.launcher(), OUTSIDE.build(Abi.SPARC64))
                .unprivileged()
                .in(folder)
                .run();
    }

    private Result runIn(String name, Command command) throws IOException {
        return command.env("PROBE", CALLS.buildForHost())
                .env("LC_ALL", "C")
                .unprivileged()
                .in(Files.createDirectory(folder.resolve(name)))
                .run();
    }
}
