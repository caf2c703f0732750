package dev.tdb.host.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tdb.host.internal.real.ConfinedHost;
import dev.tdb.host.internal.real.Stdio;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Replay and a changed past, on real files in a confined host. */
class JournalTest {
    private static final int CREATE = OpenFlags.READ_WRITE | OpenFlags.CREATE;

    private final ByteArrayOutputStream printed = new ByteArrayOutputStream();

    @TempDir
    Path folder;

    private Journal journal;
    private Outside outside;
    private OutsideHandles handles;

    @BeforeEach
    void start() throws IOException {
        folder = folder.toRealPath();
        Stdio stdio = Stdio.of(new ByteArrayInputStream(bytes("typed input")), printed, printed);
        journal = new Journal(new ConfinedHost(folder, List.of(), stdio));
        journal.setKeeping(true);
        outside = new Outside(journal);
        handles = outside.handles();
    }

    @AfterEach
    void stop() {
        outside.close();
    }

    @Test
    void aReplayGivesTheSameAnswersAndHasNoEffect() throws IOException {
        int out = standard(1);
        long start = journal.position();
        long time = outside.clock(Outside.Clock.REALTIME);
        handles.write(out, bytes("once"), 1);
        open("made", CREATE);
        Files.delete(folder.resolve("made"));

        journal.seek(start);
        assertThat(outside.clock(Outside.Clock.REALTIME)).isEqualTo(time);
        handles.write(out, bytes("once"), 1);
        assertThatThrownBy(() -> open("other", CREATE))
                .isInstanceOf(ReplayException.class)
                .hasMessageContaining("diverged");
        open("made", CREATE);
        assertThat(journal.isReplaying()).isFalse();
        assertThat(printed.toString(StandardCharsets.UTF_8)).isEqualTo("once");
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void aChangedPastUndoesFilesFeedsInputAgainAndSaysWhatStays() throws IOException {
        for (String name : List.of("edited", "emptied", "removed", "replaced")) {
            Files.writeString(folder.resolve(name), name);
        }
        SortedMap<Integer, Opened> standard = handles.inherited();
        int in = Objects.requireNonNull(standard.get(0)).handle();
        int edited = open("edited", OpenFlags.WRITE_ONLY);
        int removed = open("removed", OpenFlags.READ_WRITE);
        handles.read(in, 2);
        long past = journal.position();

        handles.read(in, 3);
        handles.writeAt(edited, 4, bytes("ing and more"));
        handles.writeAt(edited, OutsideHandles.AT_END, bytes("!"));
        outside.paths().makeFolder(path("new"), 0755);
        outside.paths().rename(path("edited"), path("new/moved"), 0);
        handles.close(edited);
        open("emptied", OpenFlags.WRITE_ONLY | OpenFlags.TRUNCATE);
        outside.paths().remove(path("removed"), false);
        handles.truncate(removed, 1);
        handles.close(removed);
        handles.writeAt(open("temporary", CREATE), 0, bytes("new"));
        outside.paths().rename(path("temporary"), path("replaced"), 0);
        handles.write(Objects.requireNonNull(standard.get(1)).handle(), bytes("said"), 1);

        journal.seek(past);
        assertThat(journal.branch()).containsExactly("output already written");
        try (Stream<Path> files = Files.list(folder)) {
            assertThat(files)
                    .hasSize(4)
                    .allSatisfy(file ->
                            assertThat(file).hasContent(file.getFileName().toString()));
        }
        assertThat(handles.read(in, 99)).isEqualTo(bytes("ped input"));
        handles.writeAt(edited, 0, bytes("E"));
        handles.writeAt(removed, 0, bytes("R"));
        assertThat(folder.resolve("edited")).hasContent("Edited");
        assertThat(folder.resolve("removed")).hasContent("Removed");
    }

    @Test
    void contentIsCountedOnceAndDroppedWithItsLastEntry() throws IOException {
        Files.write(folder.resolve("library"), new byte[100_000]);
        int file = open("library", OpenFlags.READ_ONLY);
        outside.mappings().content(file, 0, 100_000);
        long second = journal.position();
        outside.mappings().content(file, 0, 100_000);
        assertThat(journal.bytes()).isBetween(100_000L, 101_000L);
        journal.dropBefore(second, 0);
        assertThat(journal.bytes()).isBetween(100_000L, 101_000L);
        journal.dropBefore(journal.position(), 0);
        assertThat(journal.bytes()).isZero();
    }

    @Test
    void printedTextLeadsToTheWriteThatCompletedIt() {
        int out = standard(1);
        journal.setMoments(() -> 10L * printed.size());
        for (String text : List.of("a bu", "g\n", "no\n", "bug\n")) {
            handles.write(out, bytes(text), 1);
        }
        assertThat(journal.findOutput("bug", 100)).hasValue(60);
        assertThat(journal.findOutput("bug", 999)).hasValue(130);
        assertThat(journal.findOutput("no", 0)).hasValue(90);
        assertThat(journal.findOutput("fly", 999)).isEmpty();
        assertThat(handles.write(out, bytes(" ".repeat(100_000) + "fly"), 1)).isLessThan(100_000);
        assertThat(journal.findOutput("fly", 999)).isEmpty();
    }

    @Test
    void aConfinedHostRefusesAllButItsFolder() {
        List<Runnable> attempts = List.of(
                () -> open("../" + folder.getFileName() + "-beside", CREATE),
                () -> outside.paths().symlink("..", path("up")),
                () -> outside.paths().remove(path("."), true),
                () -> outside.paths().list(path("..")),
                () -> outside.sockets().open(Endpoint.UNIX, OutsideSockets.STREAM, 0),
                () -> outside.programs()
                        .start(
                                path("none"),
                                new ProgramStart(
                                        List.of(),
                                        List.of(),
                                        path("."),
                                        0,
                                        new TreeMap<>(),
                                        0,
                                        0,
                                        List.of(),
                                        ProgramStart.Leads.NOTHING,
                                        -1)),
                () -> outside.signal((int) ProcessHandle.current().pid(), 0));
        for (Runnable attempt : attempts) {
            assertThatThrownBy(attempt::run)
                    .isInstanceOfSatisfying(
                            ErrnoException.class,
                            e -> assertThat(e.errno()).isIn(Errno.EACCES, Errno.EPERM, Errno.EAFNOSUPPORT));
        }
    }

    private int standard(int descriptor) {
        return Objects.requireNonNull(handles.inherited().get(descriptor)).handle();
    }

    private int open(String name, int flags) {
        return outside.paths().open(path(name), flags, 0644).handle();
    }

    private HostPath path(String name) {
        return HostPath.of(folder + "/" + name);
    }

    private static byte[] bytes(String text) {
        return ByteStrings.bytes(text);
    }
}
