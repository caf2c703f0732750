package dev.tdb.cli.internal.output;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tdb.cli.internal.args.Arguments;
import dev.tdb.cli.internal.args.Command;
import dev.tdb.cli.internal.args.Option;
import dev.tdb.cli.internal.user.Console;
import dev.tdb.cli.internal.user.Failure;
import dev.tdb.host.internal.ByteStrings;
import dev.tdb.host.internal.Host;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class OutputFilesTest {
    private static final String OLD = "tdb-rec\nold";
    private static final String NEW = "tdb-rec\nnew";

    private final ByteArrayOutputStream said = new ByteArrayOutputStream();

    @TempDir
    Path folder;

    @ParameterizedTest
    @EnumSource
    void whatOnlyLooksAlikeIsRefused(OutputKind kind) throws IOException {
        for (String text : List.of(
                "tdb-rec",
                "{\n  \"version\" : 1,\n  \"name\" : \"mine\"\n}\n",
                "<!DOCTYPE html>\n<html lang='en'><head><meta charset='utf-8'><title>Mine</title>",
                "<?xml version=\"1.0\"?>\n<testsuite name=\"mine\"/>")) {
            Path file = Files.writeString(folder.resolve("mine"), text);
            assertRefused("of tdb's", "prog", kind.option(), file);
            assertThat(file).hasContent(text);
        }
    }

    @Test
    void anInputIsRefusedUnderAnyName() throws IOException {
        Path file = Files.writeString(folder.resolve("file"), OLD);
        Path hard = Files.createLink(folder.resolve("hard"), file);
        Path soft = Files.createSymbolicLink(folder.resolve("soft"), Path.of("file"));
        assertRefused("command line", file, Option.RECORD, hard);
        assertRefused("command line", "--in=" + soft, Option.RECORD, file);
        assertRefused("command line", "prog", Option.RECORD, soft, Option.POLICY, hard);
        assertRefused("command line", "prog", Option.RECORD, file, Option.PLUGIN, file + ",word");
        assertRefused("--record and --report both", "prog", Option.RECORD, hard, Option.REPORT, soft);
        try (InputStream _ = Files.newInputStream(hard)) {
            assertRefused("open as descriptor", "prog", Option.RECORD, soft);
        }
        assertRefused("command line", folder.resolve("new"), Option.REPORT, folder.resolve("new"));
        assertThat(file).hasContent(OLD);
        assertThat(names()).containsExactly("file", "hard", "soft");
    }

    @Test
    void anEarlierOutputIsReplacedOnlyByAWholeNewOne() throws IOException {
        Path file = Files.writeString(folder.resolve("file"), "<?xml ?>\n<testsuite name=\"tdb verify old");
        Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-r-----"));
        Path kept = Files.createLink(folder.resolve("kept"), file);
        Path soft = Files.createSymbolicLink(folder.resolve("soft"), Path.of("file"));
        try (OutputFiles outputs = claim("prog", Option.JUNIT, soft)) {
            OutputFile junit = outputs.get(OutputKind.JUNIT).orElseThrow();
            assertThatThrownBy(() -> junit.write(out -> {
                        out.write(1);
                        throw new IOException("no more");
                    }))
                    .hasMessageEndingWith("no more");
            assertThat(file).hasSameBinaryContentAs(kept);
            junit.write(out -> out.write('x'));
        }
        assertThat(soft).isSymbolicLink();
        assertThat(file).hasContent("x");
        assertThat(Files.getPosixFilePermissions(file)).isEqualTo(PosixFilePermissions.fromString("rw-r-----"));
        assertThat(kept).content().endsWith("old");
        assertThat(names()).containsExactly("file", "kept", "soft");
    }

    @Test
    void aStreamGivesWayAndGoesOn() throws IOException {
        Path file = Files.writeString(folder.resolve("file"), OLD);
        Files.writeString(folder.resolve("file.1"), "taken");
        try (OutputFiles outputs = claim("prog", Option.RECORD, file)) {
            OutputFile recording = outputs.get(OutputKind.RECORDING).orElseThrow();
            try (OutputStream out = recording.stream()) {
                out.write(ByteStrings.bytes(NEW));
                assertThat(file).hasContent(NEW);
                assertThatThrownBy(recording::stream).hasMessageContaining("another program's recording");
                recording.meet(false);
                out.write('!');
            }
            assertThat(outputs.areInPlace()).isFalse();
        }
        assertThat(file).hasContent(OLD);
        assertThat(folder.resolve("file.1")).hasContent("taken");
        assertThat(folder.resolve("file.2")).hasContent(NEW + "!");
        assertThat(said.toString(StandardCharsets.UTF_8)).hasLineCount(1).contains("goes to " + file + ".2");
    }

    @Test
    void whatAnotherProcessPutsThereStays() throws IOException {
        Path filled = folder.resolve("filled");
        Path replaced = folder.resolve("replaced");
        try (OutputFiles outputs = claim("prog", Option.REPORT, filled, Option.RECORD, replaced);
                OutputStream out = outputs.get(OutputKind.RECORDING).orElseThrow().stream()) {
            out.write(ByteStrings.bytes(NEW));
            Files.writeString(filled, "theirs");
            Files.delete(replaced);
            Files.writeString(replaced, "theirs too");
            outputs.get(OutputKind.REPORT).orElseThrow().write(page -> page.write('x'));
        }
        assertThat(filled).hasContent("theirs");
        assertThat(replaced).hasContent("theirs too");
        assertThat(folder.resolve("filled.1")).hasContent("x");
        assertThat(folder.resolve("replaced.1")).hasContent(NEW);
    }

    /** A default method that it left out would quietly cut the real host off. */
    @Test
    void aWatchedHostPassesEverythingOn() throws NoSuchMethodException {
        for (Method method : Host.class.getDeclaredMethods()) {
            if (!Modifier.isStatic(method.getModifiers())) {
                assertThat(WatchedHost.class
                                .getMethod(method.getName(), method.getParameterTypes())
                                .getDeclaringClass())
                        .as(method.getName())
                        .isEqualTo(WatchedHost.class);
            }
        }
    }

    private void assertRefused(String reason, Object operand, Object... optionsAndValues) {
        assertThatThrownBy(() -> claim(operand, optionsAndValues).close())
                .isInstanceOf(Failure.class)
                .hasMessageContaining(reason);
    }

    private OutputFiles claim(Object operand, Object... optionsAndValues) {
        List<Arguments.Setting> settings = new ArrayList<>();
        for (int i = 0; i < optionsAndValues.length; i += 2) {
            settings.add(new Arguments.Setting((Option) optionsAndValues[i], optionsAndValues[i + 1].toString()));
        }
        Arguments arguments = new Arguments(Command.RUN, settings, List.of(operand.toString()));
        return new OutputFiles(arguments, new Console(new PrintStream(said, true, StandardCharsets.UTF_8)));
    }

    private List<String> names() throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.map(file -> file.getFileName().toString()).sorted().toList();
        }
    }
}
