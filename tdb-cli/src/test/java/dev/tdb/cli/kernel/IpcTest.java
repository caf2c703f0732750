package dev.tdb.cli.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tdb.cli.testkit.Abi;
import dev.tdb.cli.testkit.Command;
import dev.tdb.cli.testkit.Guest;
import dev.tdb.cli.testkit.Tdb;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Semaphores and message queues give what the host's own Linux gives. */
final class IpcTest {
    @ParameterizedTest
    @EnumSource
    void semaphoresAndQueuesGiveTheHostsOutput(Abi abi) {
        Guest guest = Guest.of("ipc/ipc.c");
        String expected = Command.of(guest.buildForHost()).run().checkedOut();

        assertThat(Tdb.run(guest.build(abi)).checkedOut()).isEqualTo(expected);
        assertThat(Tdb.run(guest.dynamic().build(abi)).checkedOut()).isEqualTo(expected);
    }
}
