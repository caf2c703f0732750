package dev.tdb.host.internal.sys;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tdb.host.internal.ByteStrings;
import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.OpenFlags;
import java.util.List;
import org.junit.jupiter.api.Test;

class SysTest {
    @Test
    void aCallGivesItsResultOrItsError() {
        assertThat(Sys.call(Call.GETPID)).isEqualTo(ProcessHandle.current().pid());
        assertThatThrownBy(() -> Sys.call(Call.FSYNC, -1)).hasMessage("EBADF");
    }

    @Test
    void errorsHaveLinuxsNumbers() {
        assertThat(List.of(1, 40, 42, 57, 59, 133).stream().map(Errno::of))
                .containsExactly(Errno.EPERM, Errno.ELOOP, Errno.ENOMSG, Errno.EBADSLT, Errno.EBFONT, Errno.EHWPOISON);
    }

    @Test
    void armHasItsOwnOpenFlags() {
        assertThat(Processor.AARCH64.openFlags(OpenFlags.FOLDER | OpenFlags.NO_FOLLOW | OpenFlags.CREATE))
                .isEqualTo(0140100);
        assertThat(Processor.AARCH64.openFlags(OpenFlags.DIRECT)).isEqualTo(0200000);
    }

    @Test
    void scratchKeepsEarlierArgumentsWhenItGrows() {
        try (Scratch scratch = new Scratch()) {
            long first = scratch.text("first");
            scratch.bytes(new byte[1 << 20]);
            assertThat(ByteStrings.of(Native.getString(first))).isEqualTo("first");
        }
    }

    @Test
    void aLaunchThatFailsTellsWhy() {
        try (Scratch scratch = new Scratch()) {
            Launcher launcher = new Launcher(scratch);
            launcher.add(
                    Call.EXECVE,
                    scratch.text("/dev/null/none"),
                    scratch.texts(List.of("none")),
                    scratch.texts(List.of()));
            assertThatThrownBy(() -> launcher.start(3)).hasMessage("ENOTDIR");
        }
    }
}
