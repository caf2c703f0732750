package dev.tdb.cli.observe;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tdb.cli.testkit.Abi;
import dev.tdb.cli.testkit.Command;
import dev.tdb.cli.testkit.Guest;
import dev.tdb.cli.testkit.Result;
import dev.tdb.cli.testkit.Tdb;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportTest {
    private static final Guest SPIN = Guest.of("observe/spin.c");

    @Test
    void reportsCountersAndHotFragmentsWithNamesAsText(@TempDir Path folder) throws IOException {
        Path program = folder.resolve("<i>spin");
        Command.of(Abi.SPARC64.tool("objcopy"), "--redefine-sym", "main=<script>&\"", SPIN.build(Abi.SPARC64), program)
                .run()
                .checkedOut();
        Path json = folder.resolve("stats.json");
        Path page = folder.resolve("report.html");

        Result result = Tdb.run("--compile-threshold", 50, "--stats", "--stats-json", json, "--report", page, program);

        assertThat(result.checkedOut()).isEqualTo("37497501\n");
        String regular = result.err().replaceFirst("(?s).*regular +(\\d+).*", "$1");
        assertThat(Files.readString(json).replaceAll("\\s", ""))
                .containsPattern("^\\{\"version\":1,\"operations\":\\{\"regular\":" + regular
                        + ",\"delete\":[1-9]\\d*,\"many\":[1-9]\\d*,\"flush\":\\d+,\"trampoline\":[1-9]\\d*}");
        String html = Files.readString(page);
        assertThat(html.substring(html.indexOf("class=\"name\"")))
                .startsWith("class=\"name\">&lt;script&gt;&amp;&quot;");
        assertThat(html)
                .contains("&lt;i&gt;spin", "<svg", "Machine code in the region", "class=\"link\"")
                .contains(
                        "<td class=\"regular\"",
                        "<td class=\"many\"",
                        "<td class=\"delete\"",
                        "<td class=\"trampoline\"")
                .doesNotContain("<script", "<i>", "http:", "https:", " src=");
    }

    @Test
    void writesInAFolderThatTheLocaleCannotSpell(@TempDir Path folder) {
        String script = """
                mkdir $'caf\\xe9' && cd $'caf\\xe9' || exit
                LC_ALL=C "$1" run --stats-json stats.json "$2" && cat stats.json
                rm -r ../caf*
                """;

        Result result = Command.shell(script, Tdb.launcher(), SPIN.build(Abi.SPARC64))
                .in(folder)
                .run();

        assertThat(result.out()).as("%s", result).contains("\"operations\"");
    }

    @Test
    void refusesABadFileBeforeTheProgramRuns(@TempDir Path folder) {
        Result result = Tdb.run("--report", folder, SPIN.build(Abi.SPARC64));

        assertThat(result).isEqualTo(new Result(125, "", "tdb: cannot write " + folder + ": Is a directory\n"));
    }
}
