package dev.tdb.cli.io;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tdb.cli.testkit.Abi;
import dev.tdb.cli.testkit.Command;
import dev.tdb.cli.testkit.Gdb;
import dev.tdb.cli.testkit.Guest;
import dev.tdb.cli.testkit.Result;
import dev.tdb.cli.testkit.Tdb;
import dev.tdb.cli.testkit.Transcript;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Sockets' arguments, options, messages and interfaces, and their sharing with host processes. */
class SocketsTest {
    private static final Guest SOCKETS = Guest.of(
                    "io/net/main.c",
                    "io/net/arguments.c",
                    "io/net/options.c",
                    "io/net/messages.c",
                    "io/net/interfaces.c",
                    "io/net/neighbours.c")
            .with("-w")
            .dynamic();

    @TempDir
    Path folder;

    /** One of the runs is recorded and replayed, and one is under a policy. */
    @ParameterizedTest
    @EnumSource
    void aProgramGivesTheHostsOutput(Abi abi) throws IOException {
        Path host = SOCKETS.buildForHost();
        Result expected = Command.of(host, host).in(fresh("host")).run();
        assertThat(expected.checkedOut()).contains("lo: family 2", "'by tcp'").doesNotContain("ALRM", "SEGV");
        Path recording = folder.resolve("run.tdb");
        Path policy = Files.writeString(folder.resolve("policy"), "deny * /no/such/*\nallow *\n");
        Command run = switch (abi) {
            case SPARC32 -> Tdb.command("run", "--record", recording);
            case ALPHA -> Tdb.command("run", "--policy", policy);
            default -> Tdb.command("run");
        };
        assertThat(run.with(SOCKETS.build(abi), host).in(fresh("guest")).run()).isEqualTo(expected);
        if (abi == Abi.SPARC32) {
            Path elsewhere = fresh("elsewhere");
            assertThat(Tdb.command("replay", recording).in(elsewhere).run()).isEqualTo(expected);
            assertThat(elsewhere).isEmptyDirectory();
        }
    }

    @Test
    void inheritedSocketsAreSocketsAndTheirOutputIsRecorded() throws IOException {
        Path host = SOCKETS.buildForHost();
        Path recording = folder.resolve("run.tdb");
        Result expected = Command.of(host, "as", "bequeath", host, "as", "inherit")
                .in(folder)
                .run();
        assertThat(expected.checkedOut()).contains("'early'", "from a host program");
        Command run = Tdb.command("run", "--record", recording, SOCKETS.build(Abi.SPARC64), "as", "inherit");
        assertThat(run.under(host, "as", "bequeath").in(folder).run()).isEqualTo(expected);
        assertThat(Tdb.command("replay", recording).run().checkedOut() + "child: exit 0, signal -\n")
                .isEqualTo(expected.out());
    }

    @Test
    void aChangedPastGetsItsSocketsAndTheirDataBack() {
        Path replaced = folder.resolve("replaced");
        Transcript session = Gdb.debug(Guest.of("io/net/past.c").with("-w").build(Abi.ALPHA))
                .arguments(folder)
                .run(
                        "break mark",
                        "continue",
                        "continue",
                        "shell rm '" + replaced + "'; echo mine > '" + replaced + "'",
                        "reverse-continue",
                        "set var turn = 2",
                        "continue",
                        "continue");
        assertThat(session.text() + session.tdb().out())
                .contains(
                        "turn 1: 1 two stream file 6 ttl 1 bind 0 tcp 0 unix 0\n",
                        "turn 2: 3 two stream file 6 ttl 1 bind 0 tcp 0 unix 0\n");
        assertThat(session.text() + session.tdb().err()).contains("replaced\" (something else has changed it since)");
        assertThat(folder.resolve("gone")).doesNotExist();
        assertThat(replaced).hasContent("mine");
    }

    private Path fresh(String name) throws IOException {
        return Files.createDirectory(folder.resolve(name));
    }
}
