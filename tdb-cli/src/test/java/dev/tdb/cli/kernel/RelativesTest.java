package dev.tdb.cli.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tdb.cli.testkit.Abi;
import dev.tdb.cli.testkit.Command;
import dev.tdb.cli.testkit.Guest;
import dev.tdb.cli.testkit.Tdb;
import dev.tdb.linux.internal.call.CallTable;
import dev.tdb.linux.internal.call.Handler;
import dev.tdb.linux.internal.loader.Abis;
import java.nio.file.Path;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a process learns of itself and of others, and what it is refused. */
final class RelativesTest {
    private static final Guest RELATIVES = Guest.of("kernel/relatives.c", "kernel/proc.c", "kernel/arguments.c")
            .with("-pthread", "-w");
    private static final Guest ARCHITECTURE = Guest.of("kernel/architecture.c").with("-pthread", "-w");

    private static final String EVERYWHERE = """
            run_at(sbrk(64)) = 9
            run_at(zeroed + sizeof zeroed / 2) = 9
            infinity %s
            getrlimit64(RLIMIT_LOCKS, &wide) == 0 && wide.rlim_max == RLIM64_INFINITY = 1
            """;

    @Test
    void procAndRefusalsAreTheHostsAndReplay(@TempDir Path folder) {
        String expected = Command.of(RELATIVES.buildForHost()).in(folder).run().checkedOut();
        assertThat(expected).contains("arguments: exit 0", "policy of a child: exit 0");
        for (Abi abi : Abi.values()) {
            Path recording = folder.resolve(abi + ".tdb");
            Command run = Tdb.command("run", "--record", recording, RELATIVES.build(abi));
            assertThat(run.in(folder).run().checkedOut()).as("%s", abi).isEqualTo(expected);
            assertThat(Tdb.command("replay", recording).run().checkedOut())
                    .as("%s replayed", abi)
                    .isEqualTo(expected);
        }
    }

    @ParameterizedTest
    @CsvSource({"SPARC64,ffffffffffffffff", "SPARC32,7fffffff"})
    void sparcRunsCodeInItsHeap(Abi abi, String infinity) {
        assertThat(Tdb.run(ARCHITECTURE.build(abi)).checkedOut()).isEqualTo(EVERYWHERE.formatted(infinity));
    }

    @ParameterizedTest
    @CsvSource({"-O0,1", "'-Wl,-taso',0"})
    void alphaChoosesItsAlignmentAndAddresses(String flag, int high) {
        assertThat(Tdb.run(ARCHITECTURE.with(flag).dynamic().build(Abi.ALPHA)).checkedOut())
                .isEqualTo(EVERYWHERE.formatted("7fffffffffffffff") + """
                        sum() = 300000
                        asked for SIGBUS: SIGBUS
                        joined
                        another thread's choice: SIGBUS
                        after exec: SIGBUS
                        store left out: exit 5
                        caches 10062 ffffffffffffffff
                        sysconf(_SC_LEVEL1_DCACHE_LINESIZE) = 64
                        (size_t) &choice >> 31 || (size_t) malloc(1 << 22) >> 31 = %d
                        far hint = %<d
                        """.formatted(high));
    }

    @Test
    void everyCallThatIsServedIsSomeAbis() {
        Set<String> known = new Abis().callNames();
        assertThat(CallTable.names())
                .filteredOn(name -> CallTable.row(name).handler() != Handler.NONE)
                .isSubsetOf(known);
    }
}
