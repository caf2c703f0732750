package dev.tdb.cli.alpha;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tdb.cli.testkit.Abi;
import dev.tdb.cli.testkit.Command;
import dev.tdb.cli.testkit.Gdb;
import dev.tdb.cli.testkit.Guest;
import dev.tdb.cli.testkit.Qemu;
import dev.tdb.cli.testkit.Tdb;
import dev.tdb.cli.testkit.Transcript;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AlphaProgramsTest {
    @ParameterizedTest
    @ValueSource(strings = {"-mcpu=ev4", "-mcpu=ev67"})
    void resultsFlagsAndTrapsAreTheHosts(String cpu) {
        Guest guest = Guest.of("alpha/ieee.c").with("-O1", "-frounding-math");
        Path program =
                guest.with(cpu, "-mieee-with-inexact", "-mfp-rounding-mode=d").build(Abi.ALPHA);

        assertThat(Tdb.run(program).checkedOut())
                .isEqualTo(Command.of(guest.buildForHost()).run().checkedOut());
    }

    @ParameterizedTest
    @CsvSource({"--mode,native", "--compile-threshold,never", "--compile-threshold,1"})
    void trapsLocksAndCallsFollowTheManual(String option, String value) {
        Path program = Guest.of("alpha/machine.c")
                .with("-O1", "-mcpu=ev67", "-pthread")
                .build(Abi.ALPHA);

        assertThat(Tdb.run(option, value, program).checkedOut()).isEqualTo("done\n");
    }

    @Test
    void aProgramBuiltWithoutIeeeDiesOfDivisionByZero() {
        Guest guest = Guest.ofText("divide.c", "volatile double zero; int main(void) { return 1 / zero > 0 ? 3 : 4; }");
        Path fast = guest.with("-mfp-trap-mode=n").build(Abi.ALPHA);

        assertThat(Tdb.run(fast).status())
                .isEqualTo(Qemu.run(Abi.ALPHA, fast).status())
                .isEqualTo(128 + 8);
        assertThat(Tdb.run(guest.build(Abi.ALPHA)).status()).isEqualTo(3);
    }

    @ParameterizedTest
    @ValueSource(strings = {"native", "translated"})
    void aLockSurvivesTheDebuggerButNotAnotherThread(String mode) {
        Transcript session = Gdb.debug(
                        Guest.of("alpha/atomic.c").with("-pthread").build(Abi.ALPHA))
                .options("--mode", mode)
                .run(
                        "tbreak *locked",
                        "continue",
                        "set scheduler-locking on",
                        "stepi",
                        "print $pc == &stored && $t0 == 1",
                        "break *inside",
                        "continue",
                        "stepi",
                        "stepi",
                        "print $pc == &stored && $t0 == 1",
                        "continue",
                        "delete",
                        "set var go = 1",
                        "thread 2",
                        "tbreak interfered",
                        "continue",
                        "set scheduler-locking off",
                        "continue");

        assertThat(session.answers("print $pc == &stored && $t0 == 1")).allMatch(answer -> answer.contains("= 1"));
        assertThat(session.tdb().out()).as("%s", session).isEqualTo("counter 103, retries 1\n");
    }
}
