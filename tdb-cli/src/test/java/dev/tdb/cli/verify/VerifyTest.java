package dev.tdb.cli.verify;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tdb.cli.testkit.Abi;
import dev.tdb.cli.testkit.Command;
import dev.tdb.cli.testkit.Guest;
import dev.tdb.cli.testkit.Result;
import dev.tdb.cli.testkit.Tdb;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.w3c.dom.Element;

class VerifyTest {
    private static final Guest TICKS = Guest.of("verify/ticks.c");
    private static final Guest MIXED = Guest.of("verify/mixed.c").with("-O1");

    /** The short form of the paper's experiment. */
    @Tag("conformance")
    @Test
    void findsNoDifferenceAtEveryKindOfPlace(@TempDir Path folder) throws IOException {
        assertNoDifference(MIXED.dynamic().build(Abi.SPARC64), folder);
    }

    @Tag("conformance")
    @ParameterizedTest
    @EnumSource
    void findsNoDifferenceOnEveryAbi(Abi abi, @TempDir Path folder) throws IOException {
        assertNoDifference(MIXED.build(abi), folder);
    }

    private static void assertNoDifference(Path program, Path folder) throws IOException {
        Path policy = Files.writeString(folder.resolve("policy"), "deny open /etc/shadow\ndefault allow\n");

        String summary = Tdb.command("verify", "--stops", 300, "--policy", policy, program)
                .run()
                .checkedOut();

        assertThat(summary).contains("native: 300 stops", "translated: 300 stops", "No difference");
        for (String kind : new String[] {"assignments", "branches", "calls", "indirect jumps", "system calls"}) {
            assertThat(summary).containsPattern(kind + " +\\d+ +[1-9]");
        }
    }

    @Test
    void runsAScriptThatChangesTheProgram(@TempDir Path folder) throws IOException {
        Path script = Files.writeString(
                folder.resolve("edit.gdb"), "break tick\ncontinue\nset var total = 7\nprint rare()\nfinish\nnext\n");

        Result result = verify("-x", script, TICKS.build(Abi.SPARC32)).run();

        assertThat(result.checkedOut()).contains("No difference");
    }

    @Tag("conformance")
    @Test
    void failsWhereAMappingIsDropped(@TempDir Path folder) throws Exception {
        Path program = TICKS.build(Abi.SPARC64);
        String symbols = Command.of(Abi.SPARC64.tool("nm"), program).run().checkedOut();
        long rare = Long.parseLong(symbols.replaceFirst("(?s).*?(\\w+) T rare\n.*", "$1"), 16);
        Path junit = folder.resolve("verify.xml");

        Result result = verify("--break", "tick", "--break", "*rare", "--junit", junit, program)
                .env("TDB_JAVA_OPTS", Sabotage.javaOptions(folder, Sabotage.DROP, rare))
                .run();

        assertThat(result.status()).as("%s", result).isEqualTo(1);
        assertThat(result.out())
                .startsWith("Difference in order of stops at stop 4,")
                .containsPattern("--- native\n\\+\\+\\+ translated\n-0x\\w+ <rare>\n\\+0x\\w+ <tick\\+\\d+>\n$");
        Element suite = DocumentBuilderFactory.newDefaultInstance()
                .newDocumentBuilder()
                .parse(junit.toFile())
                .getDocumentElement();
        assertThat(suite.getAttribute("failures")).isEqualTo("1");
        assertThat(suite.getElementsByTagName("failure").item(0).getTextContent())
                .contains("<rare>");
    }

    @Test
    void failsWhereAnOpIsMiscompiled(@TempDir Path folder) throws IOException {
        Result result = verify("--break", "tick", TICKS.build(Abi.ALPHA))
                .env("TDB_JAVA_OPTS", Sabotage.javaOptions(folder, Sabotage.MISCOMPILE, 1234))
                .run();

        assertThat(result.status()).as("%s", result).isEqualTo(1);
        int sum = 'a' + 'b' + 'c' + 1234;
        assertThat(result.out())
                .startsWith("Difference in registers at stop 4,")
                .containsPattern("-a0 .* " + sum + "\n\\+a0 .* " + (sum + 1) + "\n");
    }

    @Test
    void agreesWithQemu() {
        assertAgreesWithQemu(TICKS.dynamic().build(Abi.SPARC64));
    }

    @Tag("conformance")
    @ParameterizedTest
    @EnumSource
    void agreesWithQemuOnEveryAbi(Abi abi) {
        assertAgreesWithQemu(MIXED.build(abi));
        assertAgreesWithQemu(MIXED.dynamic().build(abi));
    }

    @Test
    void refusesWhatWouldPassForAgreement(@TempDir Path folder) throws IOException {
        Path program = TICKS.build(Abi.ALPHA);
        Path script = Files.writeString(folder.resolve("typo.gdb"), "print totl\n");

        assertRefused(verify("-x", script, program), 125, "typo.gdb:1: No symbol \"totl\"");
        assertRefused(verify("--break", "tock", program), 125, "no 'tock' in the program");
        assertRefused(verify("--junit", folder.resolve("no/such.xml"), program), 125, "no such folder");
        assertRefused(verify(folder.resolve("missing")), 127, "no such file");
    }

    @Test
    void aProgramThatDiesBeforeItsFirstLineIsNotBlamedOnItsBuild() {
        Path program = Guest.of("verify/stillborn.c").build(Abi.SPARC64);
        assertRefused(verify("--against", "qemu", program), 125, "died of a signal before it reached a source line");
    }

    private static void assertAgreesWithQemu(Path program) {
        assertThat(verify("--against", "qemu", "--stops", 300, program).run().checkedOut())
                .containsPattern("qemu: (\\d\\d+) stops.*\ntranslated: \\1 stops.*\nNo difference");
    }

    private static void assertRefused(Command command, int status, String cause) {
        Result result = command.run();
        assertThat(result.status()).as("%s", result).isEqualTo(status);
        assertThat(result.err()).startsWith("tdb: ").contains(cause).hasLineCount(1);
    }

    private static Command verify(Object... words) {
        return Tdb.command("verify", words).stdin("abcd");
    }
}
