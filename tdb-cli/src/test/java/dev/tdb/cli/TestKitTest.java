package dev.tdb.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tdb.cli.testkit.Abi;
import dev.tdb.cli.testkit.Command;
import dev.tdb.cli.testkit.Gdb;
import dev.tdb.cli.testkit.Guest;
import dev.tdb.cli.testkit.Qemu;
import dev.tdb.cli.testkit.Result;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** When these fail, the tools are at fault and not tdb. */
class TestKitTest {
    private static final Guest GREETER = Guest.ofText("greeter.c", """
            #include <stdio.h>
            int main(int argc, char **argv) { printf("hello %s\\n", argv[1]); return 3; }
            """);

    @ParameterizedTest
    @EnumSource
    void qemuRunsStaticAndDynamicGuests(Abi abi) {
        Result expected = new Result(3, "hello you\n", "");
        assertThat(Qemu.run(abi, GREETER.build(abi), "you")).isEqualTo(expected);
        assertThat(Qemu.run(abi, GREETER.dynamic().build(abi), "you")).isEqualTo(expected);
    }

    @Test
    void gdbFindsTheSourceOfACachedGuest() {
        assertThat(Gdb.command(GREETER.build(Abi.SPARC64), Gdb.script("list main"))
                        .run()
                        .out())
                .contains("return 3;");
    }

    @Test
    void aProcessThatHangsFails() {
        Command sleeper = Command.of("sleep", 60).limit(Duration.ofMillis(50));
        assertThatThrownBy(sleeper::run).hasMessageContaining("did not end");
    }
}
