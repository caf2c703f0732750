package dev.tdb.cli.io;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tdb.cli.testkit.Abi;
import dev.tdb.cli.testkit.Result;
import dev.tdb.cli.testkit.Tdb;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The descriptors that a guest inherits. */
class StreamsTest {
    @TempDir
    Path folder;

    @Test
    void inputIsNotReadAhead() {
        String script = "echo abcdef | (tool take 2; cat); echo ghijkl > in; (tool take 2; cat) < in";
        assertThat(Tool.inShell(script, folder).run().checkedOut())
                .isEqualTo("read 0 = 2\n  'ab'\ncdef\nread 0 = 2\n  'gh'\nijkl\n");
    }

    @Test
    void higherDescriptorsAreInheritedAndClosedOnesStayClosed() {
        String script = "tool to 5 to 6 to 7 take 1 5> five 6>&1 <&-; cat five";
        assertThat(Tool.inShell(script, folder).run().checkedOut())
                .isEqualTo("sent\nput fails with EBADF\nread 0 fails with EBADF\nsent\n");
    }

    @Test
    void aClosedPipeIsSigpipeAndAFullDiskIsEnospc() {
        String script = "(tool flood; echo $? >&2) | head -c 1 > /dev/null; tool flood > /dev/full";
        assertThat(Tool.inShell(script, folder).run()).isEqualTo(new Result(3, "", "141\nENOSPC\n"));
    }

    @Test
    void aSignalInterruptsAWriteToAFullPipe() {
        String script = "tool stalled 2> said | until [ -s said ]; do sleep 0.1; done; cat said";
        assertThat(Tool.inShell(script, folder).run().checkedOut()).isEqualTo("EINTR\n");
    }

    @Test
    void theTerminalIsSeenChangedAndRestored() {
        String inner = "stty rows 31 cols 91; stty -g; \"$T\" run \"$P\" terminal; stty -g";
        String script = "export T P; SHELL=/bin/sh script -qec '" + inner + "' /dev/null";
        List<String> lines =
                Tool.inShell(script, folder).run().checkedOut().lines().toList();
        assertThat(lines)
                .containsSubsequence("tty 1, 31x91, echo 1", "min = 3", " -echo ")
                .endsWith(lines.get(0));
    }

    @Test
    void straceNamesCallsArgumentsAndErrors() {
        Result result = Tdb.command("run", "--strace", Tool.SOURCE.dynamic().build(Abi.SPARC32))
                .with("cat", "no\nfile", "truncate", "none", "5000000000", "exit", "7")
                .in(folder)
                .run();
        assertThat(result.err())
                .containsPattern(
                        "(?m)^\\d+ \\Qopenat(AT_FDCWD,\"no\\nfile\",O_RDONLY|O_LARGEFILE) = -1 errno=2 (ENOENT)\\E$")
                .contains("truncate64(\"none\",5000000000) = -1", "write(1,\"no\\n\",3) = 3\n", "exit_group(7) = ?\n");
    }
}
