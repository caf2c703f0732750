package dev.tdb.cli.io;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tdb.cli.testkit.Abi;
import dev.tdb.cli.testkit.Gdb;
import dev.tdb.cli.testkit.Result;
import dev.tdb.cli.testkit.Tdb;
import dev.tdb.cli.testkit.Transcript;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code --policy}, and the ways round it that must not work. */
class PolicyTest {
    @TempDir
    Path folder;

    @BeforeEach
    void makeFiles() throws IOException {
        Files.createDirectories(folder.resolve("vault/inner"));
        Files.writeString(folder.resolve("vault/key"), "secret\n");
        Files.writeString(folder.resolve("notes.txt"), "public\n");
        Files.createSymbolicLink(folder.resolve("door"), Path.of("vault/inner"));
        Files.createSymbolicLink(folder.resolve("alias"), Path.of("vault/key"));
        Files.createSymbolicLink(folder.resolve("magic"), Path.of("/proc/self/cwd/key"));
    }

    @ParameterizedTest
    @CsvSource({"SPARC64, native", "SPARC32, translated", "ALPHA, translated"})
    void pathsAreResolvedAndChildrenInheritTheRules(Abi abi, String mode) throws IOException {
        Path program = Tool.SOURCE.dynamic().build(abi);
        String words =
                "cat notes.txt cat vault/key old-open vault/key cat door/../key at vault inner/../key at . vault//./key"
                        + " again alias create vault/new socket semaphore queue fork exec " + program
                        + " cd vault cat ../magic cat key";
        String policy = "log open notes.txt\ndeny open vault/*\ndeny socket\ndeny semop\ndeny msgget\n";
        Result result = run(policy, program, words, "--mode", mode);
        assertThat(result.out()).isEqualTo("""
                notes.txt: ok
                public
                vault/key: EACCES
                vault/key: EACCES
                door/../key: EACCES
                inner/../key: EACCES
                vault//./key: EACCES
                alias: EACCES
                vault/new: EACCES
                put fails with EBADF
                socket: EACCES
                semaphore: EACCES
                queue: EACCES
                ../magic: EACCES
                key: EACCES
                child: exit 0, signal -
                """);
        assertThat(result.err()).matches("tdb: policy: log open \".*/notes.txt\" \\(line 1, pid \\d+\\)\n");
        assertThat(folder.resolve("vault/new")).doesNotExist();
    }

    @Test
    void theFirstMatchWinsAndKillEndsTheProcessBeforeTheCall() throws IOException {
        String policy = "allow rename *.txt\ndeny rename\nkill unlink vault/*\nallow unlink\n";
        Result result = run(policy, Tool.program(), "rename notes.txt b.txt rename b.txt c unlink vault/key cat b.txt");
        assertThat(result.out()).isEqualTo("b.txt: ok\nc: EACCES\n");
        assertThat(result.err()).containsPattern("policy: kill unlink \".*/vault/key\" \\(line 3");
        assertThat(result.status()).isEqualTo(137);
        assertThat(folder.resolve("vault/key")).exists();
    }

    @Test
    void aDefaultOfDenyLeavesWhatIsAllowed() throws IOException {
        String policy = "default deny\nallow open /lib/*\nallow open *.txt\n"
                + "read write close fstat mmap munmap mprotect brk".replaceAll("(\\w+) ?", "allow $1\n");
        Result result =
                run(policy, Tool.SOURCE.dynamic().build(Abi.SPARC32), "cat notes.txt cat vault/key socket exit 4");
        assertThat(result).isEqualTo(new Result(4, "notes.txt: ok\npublic\nvault/key: EACCES\nsocket: EACCES\n", ""));
    }

    @Test
    void aHostProgramNeedsARule() throws IOException {
        Result result = run("allow execve /bin/sh\n", Tool.program(), "system true exec /bin/true");
        assertThat(result.out()).isEqualTo("system: 0\nexec: EACCES\n");
        assertThat(result.err()).contains("a host program needs a rule");
    }

    @Test
    void anotherThreadCannotSwapThePath() throws IOException {
        Result result = run("deny open vault/*", Tool.program(), "race notes.txt vault/key", "--schedule-seed", "1");
        assertThat(result.checkedOut()).isEqualTo("leaks: 0\n");
    }

    @Test
    void gdbCannotTurnItOff() throws IOException {
        Path policy = Files.writeString(folder.resolve("policy"), "deny open */vault/key");
        String open = "print (int) open(\"" + folder.resolve("vault/key") + "\", 0)";
        Transcript transcript = Gdb.debug(Tool.program())
                .options("--policy", policy)
                .arguments("cat", folder.resolve("vault/key"))
                .run("break main", "continue", "next", "monitor flush", open, "monitor mode native", open, "continue");
        assertThat(transcript.answers(open)).hasSize(2).allMatch(answer -> answer.contains("= -1"));
        assertThat(transcript.tdb().out()).endsWith("key: EACCES\n");
    }

    @Test
    void aWrongLineIsRefusedBeforeTheGuestStarts() throws IOException {
        Result result = run("# fine\n\nallow read\ndeny opne /etc/*\n", Tool.program(), "create ran");
        assertThat(result).isEqualTo(new Result(125, "", "tdb: policy: line 4: unknown system call 'opne'\n"));
        assertThat(folder.resolve("ran")).doesNotExist();
    }

    private Result run(String policy, Path program, String words, Object... options) throws IOException {
        Files.writeString(folder.resolve("policy"), policy);
        return Tdb.command("run", "--policy", "policy")
                .with(options)
                .with(program)
                .with((Object[]) words.split(" ", -1))
                .in(folder)
                .run();
    }
}
