package dev.tdb.cli.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.tdb.cli.testkit.Abi;
import dev.tdb.cli.testkit.Guest;
import dev.tdb.cli.testkit.Result;
import dev.tdb.cli.testkit.Tdb;
import dev.tdb.host.internal.Journal;
import dev.tdb.host.internal.real.RealHost;
import dev.tdb.host.internal.real.Stdio;
import dev.tdb.linux.internal.Launch;
import dev.tdb.linux.internal.LaunchException;
import dev.tdb.linux.internal.Linux;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Whatever cannot be run is named for what it is, in one line. */
final class UnrunnableFileTest {
    private static final Guest EMPTY = Guest.ofText("empty.c", "int main(void) { return 0; }");

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({"0,is empty", "3,not an ELF file", "10,truncated", "40,truncated", "100,truncated", "20000,truncated"})
    void cutShort(int length, String cause) throws IOException {
        assertRefused(write(Arrays.copyOf(Files.readAllBytes(EMPTY.build(Abi.SPARC64)), length)), 126, cause);
    }

    /** The first program header of a 64-bit file is at 64. */
    @ParameterizedTest
    @CsvSource({
        "4,07,damaged",
        "7,06,a Solaris program",
        "7,0a,an OSF/1 (Tru64) program",
        "7,ff,a bare-metal program",
        "16,0001,an object file",
        "16,0004,a core file",
        "18,003e,for x86-64",
        "18,0003,for x86;",
        "24,0000000000000008,entry point",
        "56,ffff,the limit is 1024",
        "80,fffffc0000310000,bare-metal or kernel image",
        "104,7fffffffffff0000,too large",
        "0,8301,OSF/1 (Tru64) ECOFF",
        "0,2321,a script"
    })
    void patched(int offset, String hex, String cause) throws IOException {
        byte[] bytes = Files.readAllBytes(EMPTY.build(Abi.SPARC64));
        byte[] patch = HexFormat.of().parseHex(hex);
        System.arraycopy(patch, 0, bytes, offset, patch.length);
        assertRefused(write(bytes), 126, cause);
    }

    @Test
    void otherKindsOfFile() {
        assertRefused(folder, 126, "a folder");
        assertRefused(folder.resolve("absent"), 127, "no such file");
        assertRefused(Path.of("/dev/null"), 126, "not a regular file");
        assertRefused(Abi.ALPHA.libraries().resolve("crt1.o"), 126, "an object file");
        assertRefused(Abi.ALPHA.libraries().resolve("libc.a"), 126, "a static library");
        assertRefused(Abi.ALPHA.libraries().resolve("libm.so.6.1"), 126, "a shared library");
        assertRefused(
                EMPTY.dynamic()
                        .with("-Wl,-dynamic-linker,/usr/lib/sparcv9/ld.so.1")
                        .build(Abi.SPARC64),
                126,
                "Solaris");
    }

    @Test
    void aMissingLoaderNamesThePathsTried() {
        Result result = Tdb.run("-L", folder, EMPTY.dynamic().build(Abi.ALPHA));

        assertThat(result.status()).isEqualTo(127);
        assertThat(result.err())
                .hasLineCount(1)
                .startsWith("tdb: ")
                .contains("/lib/ld-linux.so.2", folder.toString(), "-L");
    }

    @Test
    void aMissingLibraryIsNamedAndSuggestsASysroot() throws IOException {
        String program = new String(Files.readAllBytes(EMPTY.dynamic().build(Abi.ALPHA)), StandardCharsets.ISO_8859_1);
        Result result = Tdb.run(write(program.replace("libc.so", "libq.so").getBytes(StandardCharsets.ISO_8859_1)));

        assertThat(result.status()).isEqualTo(127);
        assertThat(result.err())
                .contains("libq.so.6.1", "tdb: ", Abi.ALPHA.sysroot().toString(), "-L");
    }

    @Test
    void segmentsMayShareAPage() {
        Guest packed = Guest.ofText("packed.c", "int three = 3, zero; int main(void) { zero += three; return zero; }")
                .with("-Wl,-z,max-page-size=1024,-z,common-page-size=1024,-z,norelro");

        assertThat(Tdb.run(packed.build(Abi.SPARC32))).isEqualTo(new Result(3, "", ""));
    }

    private Path write(byte[] bytes) throws IOException {
        return Files.write(folder.resolve("program"), bytes);
    }

    private static void assertRefused(Path file, int status, String cause) {
        OutputStream nowhere = OutputStream.nullOutputStream();
        try (RealHost host = new RealHost(Stdio.of(InputStream.nullInputStream(), nowhere, nowhere))) {
            Launch launch = new Launch(new Journal(host), List.of(file.toString()), List.of());
            LaunchException refusal = catchThrowableOfType(LaunchException.class, () -> Linux.start(launch));

            assertThat(refusal)
                    .hasMessageStartingWith(file + ": ")
                    .hasMessageContaining(cause)
                    .hasMessageNotContaining("\n");
            assertThat(refusal.status()).isEqualTo(status);
        }
    }
}
