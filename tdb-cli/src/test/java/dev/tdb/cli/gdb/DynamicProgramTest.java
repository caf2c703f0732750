package dev.tdb.cli.gdb;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tdb.cli.testkit.Abi;
import dev.tdb.cli.testkit.Gdb;
import dev.tdb.cli.testkit.Guest;
import dev.tdb.cli.testkit.Running;
import dev.tdb.cli.testkit.Tdb;
import dev.tdb.cli.testkit.Transcript;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class DynamicProgramTest {
    private static final Guest PROGRAM =
            Guest.of("gdb/dynamic.c").with("-fPIE", "-pie").dynamic();
    private static final Guest PLUGIN =
            Guest.of("gdb/plugin.c").with("-fPIC", "-shared").dynamic();

    @ParameterizedTest
    @EnumSource
    void librariesSignalsAndCores(Abi abi, @TempDir Path folder) {
        Path program = PROGRAM.build(abi);
        Path core = folder.resolve("core");
        String find = "find haystack, +sizeof haystack, 'n', 'e', 'e'";
        Transcript gdb = Gdb.debug(program)
                .arguments(PLUGIN.build(abi))
                .before("set breakpoint pending on")
                .run(
                        "break main",
                        "break plugin_entry",
                        "break checkpoint",
                        "continue",
                        "continue",
                        "continue",
                        "print plugin_local",
                        "info sharedlibrary",
                        "continue",
                        "print own_local",
                        "print (int) errno",
                        find,
                        "info proc mappings",
                        "info auxv",
                        "gcore " + core,
                        "continue",
                        "print $_siginfo.si_signo",
                        "tbreak handler",
                        "continue",
                        "bt",
                        "continue",
                        "set debug remote 1",
                        "signal 0",
                        "set debug remote 0",
                        "signal SIGUSR1");

        assertThat(gdb.answer("break plugin_entry")).contains("pending");
        assertThat(gdb.answers("continue").get(0)).contains("Breakpoint 1, main (argc=2");
        assertThat(gdb.answers("continue").get(1)).contains("Breakpoint 2, plugin_entry (n=1)");
        assertThat(gdb.answer("print plugin_local")).endsWith("= 77");
        assertThat(gdb.answer("info sharedlibrary")).contains("ld-linux.so.2", "libc.so.6", "/plugin");
        assertThat(gdb.answer("print own_local")).endsWith("= 42");
        assertThat(gdb.answer("print (int) errno")).endsWith("= 9");
        assertThat(gdb.answer(find)).contains("<haystack+8>", "1 pattern found");
        assertThat(gdb.answer("info proc mappings")).contains(program.toString(), "libc.so.6", "[stack]");
        assertThat(gdb.answer("info auxv")).containsPattern("AT_PAGESZ.* 8192");

        assertThat(gdb.answers("continue").get(4)).contains("received signal SIGUSR1");
        assertThat(gdb.answer("print $_siginfo.si_signo")).endsWith("= 30");
        assertThat(gdb.answer("bt"))
                .containsSubsequence("#0  handler", "<signal handler called>", "raise", "in main (");
        assertThat(gdb.answers("continue").get(6)).contains("received signal SIGUSR2");
        assertThat(gdb.answer("signal 0"))
                .as("a hundred alarms cost no round trip")
                .containsOnlyOnce("$vCont;")
                .contains("Breakpoint 3, checkpoint");
        assertThat(gdb.tdb().out()).isEqualTo("result=155 usr1=2 usr2=0 alrm=100\n");

        String postMortem = Gdb.command("-iex", "set sysroot " + abi.sysroot(), program, core)
                .with(Gdb.script("bt", "print haystack"))
                .run()
                .out();
        assertThat(postMortem).containsSubsequence("#0  checkpoint ()", "in main (argc=2", "hay hay needle hay");
    }

    @ParameterizedTest
    @EnumSource
    void gdbNeedsNeitherTheFileNorASysroot(Abi abi) {
        try (Running tdb = Tdb.command("run", "-g", 0, PROGRAM.build(abi), PLUGIN.build(abi))
                .start()) {
            String out = Gdb.command(Gdb.script(
                            "target remote :" + Tdb.port(tdb),
                            "break main",
                            "continue",
                            "break dlsym",
                            "continue",
                            "bt"))
                    .run()
                    .out();

            assertThat(out).containsSubsequence("Breakpoint 1, main (argc=2", "in dlsym () from target:", "in main (");
            assertThat(tdb.finish().status())
                    .as("quitting gdb kills what tdb started")
                    .isEqualTo(128 + 9);
        }
    }
}
