package dev.tdb.cli.gdb;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tdb.cli.testkit.Abi;
import dev.tdb.cli.testkit.Gdb;
import dev.tdb.cli.testkit.Guest;
import dev.tdb.cli.testkit.Tdb;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A gdb that tdb starts reaches it by a way that no other user has. */
class PrivateSocketTest {
    /** For each socket of the tdb above gdb and of its children: its rights and its folder's, or that it is TCP. */
    private static final String SURVEY = """
            tdb=$PPID
            until grep -qaF dev.tdb /proc/$tdb/cmdline; do tdb=$(awk '/^PPid/ { print $2 }' /proc/$tdb/status); done
            for pid in $tdb $(cat /proc/$tdb/task/*/children); do ls -l /proc/$pid/fd; done 2>/dev/null |
            sed -n 's/.*socket:.\\([0-9]*\\).$/\\1/p' | while read -r inode; do
                awk -v inode=$inode '$10 == inode { print "tcp" }' /proc/net/tcp*
                for path in $(awk -v inode=$inode '$7 == inode { print $8 }' /proc/net/unix); do
                    stat -c '%a %n' "${path%/*}"
                done
            done >>survey
            """;

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"debug --batch -nx", "verify --stops 1"})
    void thereIsNoTcpSocket(String command) throws IOException {
        Files.writeString(folder.resolve("survey.sh"), SURVEY);
        Tdb.command(
                        List.of(command.split(" ")),
                        Gdb.script("shell exec sh survey.sh\n"),
                        Guest.of("gdb/echo.c").build(Abi.ALPHA))
                .in(folder)
                .run()
                .checkedOut();
        List<String> sockets = Files.readAllLines(folder.resolve("survey"));
        assertThat(sockets).isNotEmpty().allSatisfy(line -> {
            assertThat(line).startsWith("700 /");
            assertThat(Path.of(line.substring("700 ".length()))).doesNotExist();
        });
    }
}
