package dev.tdb.host.internal.real;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tdb.host.internal.ByteStrings;
import dev.tdb.host.internal.ErrnoException;
import dev.tdb.host.internal.HostPath;
import dev.tdb.host.internal.Journal;
import dev.tdb.host.internal.OpenFlags;
import dev.tdb.host.internal.Outside;
import dev.tdb.host.internal.OutsideHandles;
import dev.tdb.host.internal.OutsidePaths;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A changed past takes back all of the guest's work on files, and none of anyone else's. */
class UndoTest {
    private static final int CREATE = OpenFlags.READ_WRITE | OpenFlags.CREATE;
    private static final List<String> NAMES = List.of("a", "b", "c", "d/a", "d/b", "d", "e");

    @TempDir
    Path folder;

    private Journal journal;
    private OutsidePaths paths;
    private OutsideHandles handles;
    private Outside outside;

    @BeforeEach
    void start() throws IOException {
        folder = folder.toRealPath();
        OutputStream nowhere = OutputStream.nullOutputStream();
        journal = new Journal(new RealHost(Stdio.of(InputStream.nullInputStream(), nowhere, nowhere)));
        journal.setKeeping(true);
        outside = new Outside(journal);
        paths = outside.paths();
        handles = outside.handles();
    }

    @AfterEach
    void stop() {
        outside.close();
    }

    static IntStream seeds() {
        return IntStream.range(0, 150);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void anyMixOfChangesIsUndoneToTheLastByte(int seed) throws IOException {
        Random random = new Random(seed);
        List<Integer> open = new ArrayList<>();
        changeAtRandom(random, open);
        for (int round = 0; round < 2; round++) {
            long past = journal.position();
            Map<String, String> before = state(open);
            changeAtRandom(random, new ArrayList<>(open));
            assertThat(goBackTo(past)).isEmpty();
            assertThat(state(open)).isEqualTo(before);
        }
    }

    @Test
    void bytesThatAnotherOverwroteOrFollowedStay() throws IOException {
        for (String name : List.of("overwritten", "followed", "beside", "refilled", "holed")) {
            Files.writeString(folder.resolve(name), "0123456789");
        }
        write("overwritten", 0, "guest");
        write("followed", 10, "guest");
        write("beside", 0, "guest");
        write("holed", 20, "guest");
        open("refilled", OpenFlags.WRITE_ONLY | OpenFlags.TRUNCATE);
        otherWrites("overwritten", "GU");
        Files.writeString(folder.resolve("followed"), "other", StandardOpenOption.APPEND);
        Files.writeString(folder.resolve("beside"), "other", StandardOpenOption.APPEND);
        otherWrites("refilled", "other");
        otherWrites("holed", "0123456789other");

        assertThat(goBackTo(0))
                .containsExactlyInAnyOrder(named("overwritten"), named("followed"), named("refilled"), named("holed"));
        assertThat(folder.resolve("overwritten")).hasContent("GUest56789");
        assertThat(folder.resolve("followed")).hasContent("0123456789guestother");
        assertThat(folder.resolve("beside")).hasContent("0123456789other");
        assertThat(folder.resolve("refilled")).hasContent("other");
        assertThat(folder.resolve("holed")).content().startsWith("0123456789other");
    }

    @Test
    void namesThatAnotherTookOrFilledStay() throws IOException {
        for (String name : List.of("removed", "moved", "guarded")) {
            Files.writeString(folder.resolve(name), "old");
        }
        open("filled", CREATE);
        open("replaced", CREATE);
        paths.makeFolder(path("folder"), 0700);
        paths.remove(path("removed"), false);
        paths.rename(path("moved"), path("away"), 0);
        paths.setMode(path("guarded"), 0666);
        Files.delete(folder.resolve("replaced"));
        List<String> others = List.of("filled", "replaced", "folder/inside", "removed", "moved");
        for (String name : others) {
            Files.writeString(folder.resolve(name), "other");
        }
        Files.setPosixFilePermissions(folder.resolve("guarded"), PosixFilePermissions.fromString("r--------"));

        assertThat(goBackTo(0))
                .containsExactlyInAnyOrder(
                        named("filled"),
                        named("replaced"),
                        named("folder"),
                        named("removed"),
                        named("away"),
                        named("guarded"));
        assertThat(others).allSatisfy(name -> assertThat(folder.resolve(name)).hasContent("other"));
        assertThat(folder.resolve("away")).hasContent("old");
        assertThat(Files.getPosixFilePermissions(folder.resolve("guarded"))).hasSize(1);
    }

    @Test
    void aTemporaryFileCanBeNamedAgain() throws IOException {
        int file = paths.open(path("."), OpenFlags.READ_WRITE | OpenFlags.TEMPORARY | OpenFlags.FOLDER, 0600)
                .handle();
        handles.writeAt(file, 0, ByteStrings.bytes("kept"));
        long past = journal.position();
        paths.link(HostPath.ofHandle(file), path("first"), true);
        handles.close(file);

        assertThat(goBackTo(past)).isEmpty();
        assertThat(folder).isEmptyDirectory();
        paths.link(HostPath.ofHandle(file), path("second"), true);
        assertThat(folder.resolve("second")).hasContent("kept");
    }

    @Test
    void locksAreHeldAgainAsTheyWere() {
        int file = open("locked", CREATE);
        int other = open("locked", CREATE);
        handles.lock(file, 0, 10, OutsideHandles.Lock.EXCLUSIVE, OutsideHandles.Holder.OPEN_FILE);
        long past = journal.position();
        handles.lock(file, 5, 20, OutsideHandles.Lock.SHARED, OutsideHandles.Holder.OPEN_FILE);
        handles.close(file);

        assertThat(goBackTo(past)).isEmpty();
        assertThat(handles.testLock(other, 7, 30, OutsideHandles.Lock.EXCLUSIVE, OutsideHandles.Holder.OPEN_FILE))
                .isEqualTo(new OutsideHandles.ForeignLock(true, 0, 10, -1));
    }

    private void changeAtRandom(Random random, List<Integer> open) {
        for (int step = 0; step < 40; step++) {
            try {
                change(random, open);
            } catch (ErrnoException refused) {
                // A change that fails must leave nothing to undo.
            }
        }
    }

    private void change(Random random, List<Integer> open) {
        String name = NAMES.get(random.nextInt(NAMES.size()));
        HostPath other = path(NAMES.get(random.nextInt(NAMES.size())));
        int file = open.isEmpty() ? -1 : open.get(random.nextInt(open.size()));
        byte[] bytes = new byte[1 + random.nextInt(9)];
        random.nextBytes(bytes);
        switch (random.nextInt(14)) {
            case 0, 1 -> open.add(open(name, CREATE | (random.nextBoolean() ? OpenFlags.TRUNCATE : 0)));
            case 2 -> open.add(open(name, CREATE | OpenFlags.APPEND));
            case 3, 4 -> handles.writeAt(file, isAppending(file) ? OutsideHandles.AT_END : random.nextInt(20), bytes);
            case 5 -> handles.truncate(file, random.nextInt(20));
            case 6 -> handles.allocate(file, random.nextBoolean() ? 0 : 3, random.nextInt(20), bytes.length);
            case 7 -> {
                open.remove(Integer.valueOf(file));
                handles.close(file);
            }
            case 8 -> paths.makeFolder(path(name), 0750);
            case 9 -> paths.remove(path(name), random.nextBoolean());
            case 10 -> paths.rename(path(name), other, random.nextInt(3));
            case 11 -> paths.setMode(path(name), 0700 | random.nextInt(0100));
            case 12 -> paths.symlink("a", path("e"));
            default -> paths.setTimes(path(name), new long[] {1, 0, random.nextInt(1000), 0}, true);
        }
    }

    private boolean isAppending(int file) {
        return (handles.fileControl(file, Descriptor.F_GETFL, 0) & OpenFlags.APPEND) != 0;
    }

    /** Every name with its mode and content, and what each open file holds. */
    private Map<String, String> state(List<Integer> open) throws IOException {
        Map<String, String> state = new TreeMap<>();
        try (Stream<Path> all = Files.walk(folder)) {
            for (Path path : all.toList()) {
                boolean link = Files.isSymbolicLink(path);
                String content = !link && Files.isRegularFile(path) ? ByteStrings.of(Files.readAllBytes(path)) : "";
                state.put(path.toString(), link ? "link" : Files.getAttribute(path, "unix:mode") + " " + content);
            }
        }
        for (int file : open) {
            state.put("open " + file, handles.status(file).links() + ByteStrings.of(handles.readAt(file, 0, 999)));
        }
        return state;
    }

    private List<String> goBackTo(long position) {
        journal.seek(position);
        return journal.branch();
    }

    private void write(String name, int offset, String text) {
        handles.writeAt(open(name, OpenFlags.WRITE_ONLY), offset, ByteStrings.bytes(text));
    }

    private void otherWrites(String name, String text) throws IOException {
        Files.writeString(folder.resolve(name), text, StandardOpenOption.WRITE);
    }

    private String named(String name) {
        return "the change to \"" + folder + "/" + name + "\" (something else has changed it since)";
    }

    private int open(String name, int flags) {
        return paths.open(path(name), flags, 0644).handle();
    }

    private HostPath path(String name) {
        return HostPath.of(folder + "/" + name);
    }
}
