package dev.tdb.cli.check;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tdb.cli.testkit.Abi;
import dev.tdb.cli.testkit.Guest;
import dev.tdb.cli.testkit.Result;
import dev.tdb.cli.testkit.Tdb;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What {@code tdb check} finds, and what it leaves alone. */
class MemoryCheckTest {
    private static final Guest ERRORS = Guest.of("check/errors.c").dynamic();
    private static final Guest CLEAN = Guest.of("check/clean.c").dynamic();
    private static final Guest OBJECTS = Guest.of("check/objects.cc").dynamic();
    private static final Guest PORTING = Guest.of("check/porting.c").dynamic();

    @ParameterizedTest
    @EnumSource
    void findsEachErrorAtItsLine(Abi abi) throws IOException {
        Result result = check(ERRORS.with(abi == Abi.SPARC64 ? "-O0" : "-O2"), abi);
        assertFindsWhatIsMarked(ERRORS, result);
        assertThat(result.status()).isEqualTo(9);
        assertThat(result.out()).isEqualTo("begin\n");
        assertThat(result.err().replaceAll("==\\d+== ", ""))
                .contains("is 0 bytes after a block of size 10 alloc'd", "is 4 bytes before a block of size 40 alloc'd")
                .containsPattern("is 8 bytes inside a block of size 40 free'd\n.*free.*\n.*bounds")
                .containsPattern("created by a stack allocation\n.*unset_local")
                .containsPattern(
                        "created by a heap allocation\n.*malloc.*\n.*values \\(errors.c:" + ERRORS.line("int *fresh"));
    }

    @ParameterizedTest
    @EnumSource
    @Tag("conformance")
    void findsThemInStaticProgramsAndAtEachLevel(Abi abi) throws IOException {
        for (String level : List.of("-O0", "-O2")) {
            assertFindsWhatIsMarked(ERRORS, check(ERRORS.with(level), abi));
            assertFindsWhatIsMarked(ERRORS, check(Guest.of("check/errors.c").with(level), abi));
        }
    }

    @Test
    void raisesNoFalseAlarm() {
        assertThat(check(CLEAN.with("-O2"), Abi.ALPHA)).isEqualTo(new Result(0, "done\n", ""));
        assertThat(check(CLEAN.with("-O2"), Abi.SPARC64)).isEqualTo(new Result(0, "done\n", ""));
    }

    @ParameterizedTest
    @EnumSource
    @Tag("conformance")
    void raisesNoneInStaticProgramsAtEachLevelOrInAReplay(Abi abi, @TempDir Path folder) {
        for (String level : List.of("-O0", "-O2")) {
            for (Guest guest :
                    List.of(CLEAN.with(level), Guest.of("check/clean.c").with(level, "-DSTATIC"))) {
                assertThat(check(guest, abi)).isEqualTo(new Result(0, "done\n", ""));
                Tdb.run("--record", folder.resolve("clean.tdb"), guest.build(abi))
                        .checkedOut();
                Result replay = Tdb.command(
                                "replay", "--check", "-q", "--error-exitcode=9", folder.resolve("clean.tdb"))
                        .run();
                assertThat(replay.status()).as("%s", replay).isZero();
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"-O1", "-O2", "-Os"})
    void seesThroughAlphasStoresOfBytesThatItHasTested(String level) {
        assertThat(check(Guest.of("check/bytes.c").dynamic().with(level), Abi.ALPHA))
                .isEqualTo(new Result(0, "done\n", ""));
    }

    @ParameterizedTest
    @EnumSource
    void beginsEachChildWithItsParentsStateAlone(Abi abi) {
        Guest forks = Guest.of("check/forks.c").dynamic();
        Result result = Tdb.command("check", "-q", "--error-exitcode=9", forks.build(abi))
                .run();
        assertThat(result.out()).isEqualTo("0090".repeat(6));
        assertThat(findings(forks, result))
                .containsOnly(
                        forks.line("if (*unset)") + ": Conditional jump or move depends on uninitialised value(s)")
                .hasSize(6);
    }

    @ParameterizedTest
    @EnumSource
    void standsInForAProgramsOwnAllocator(Abi abi) throws IOException {
        Guest own = Guest.of("check/own-malloc.c").dynamic();
        assertFindsWhatIsMarked(own, check(own, abi));
    }

    @Test
    void knowsTheWaysOfCpp() throws IOException {
        Result result = Tdb.command("check", "-q", OBJECTS.build(Abi.SPARC32)).run();
        assertFindsWhatIsMarked(OBJECTS, result);
        assertThat(result.checkedOut()).isEqualTo("50\n0\n");
    }

    @Test
    void warnsOfPortingFaultsOnceForEachPlace() {
        Result result = Tdb.command("check", "-q", PORTING.build(Abi.ALPHA)).run();
        assertThat(findings(PORTING, result))
                .containsExactly(
                        PORTING.line("/* unaligned")
                                + ": Warning: unaligned write of size 4, which the kernel has to fix up",
                        PORTING.line("/* truncated") + ": Invalid read of size 1",
                        PORTING.line("/* truncated") + ": Warning: use of a pointer that was truncated to 32 bits");
    }

    private static Result check(Guest guest, Abi abi) {
        return Tdb.command("check", "-q", "--show-reachable=yes", "--error-exitcode=9", guest.build(abi))
                .run();
    }

    private static void assertFindsWhatIsMarked(Guest guest, Result result) throws IOException {
        List<String> found = new ArrayList<>(findings(guest, result));
        List<String> lines = Files.readAllLines(guest.sources().getFirst());
        for (int line = 1; line <= lines.size(); line++) {
            Matcher mark =
                    Pattern.compile("(?://|/\\*) expect (.*?)(?: \\*/)?$").matcher(lines.get(line - 1));
            if (mark.find()) {
                String expected = line + ": " + mark.group(1);
                assertThat(found.removeIf(finding -> finding.startsWith(expected)))
                        .as("%s in %s", expected, result)
                        .isTrue();
            }
        }
        assertThat(found).as("%s", result).isEmpty();
    }

    /** Each heading, after the first line of the program's own in its stack. */
    private static List<String> findings(Guest guest, Result result) {
        String file = Pattern.quote(guest.sources().getFirst().getFileName().toString());
        Pattern report = Pattern.compile("(?m)^==\\d+== (\\S.*)\n(?:==\\d+==    .*\n)*?.*\\(" + file + ":(\\d+)\\)$");
        return report.matcher(result.err())
                .results()
                .map(match -> match.group(2) + ": " + match.group(1))
                .toList();
    }
}
