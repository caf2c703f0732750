package dev.tdb.cli.io;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tdb.cli.testkit.Abi;
import dev.tdb.cli.testkit.Command;
import dev.tdb.cli.testkit.Result;
import dev.tdb.cli.testkit.Running;
import dev.tdb.cli.testkit.Tdb;
import dev.tdb.host.internal.ByteStrings;
import dev.tdb.host.internal.Entry;
import dev.tdb.host.internal.HostOp;
import dev.tdb.host.internal.Reply;
import dev.tdb.host.internal.real.RealHost;
import dev.tdb.host.internal.real.Stdio;
import dev.tdb.host.internal.recording.Overrides;
import dev.tdb.host.internal.recording.Recording;
import dev.tdb.host.internal.recording.RecordingWriter;
import dev.tdb.host.internal.recording.Setup;
import dev.tdb.linux.internal.quirk.Quirks;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code --record} and {@code tdb replay}. */
class RecordingTest {
    private static final String VERSION_1_OUTPUT = "input: from a file\n";

    @TempDir
    Path folder;

    @Test
    void aRecordingNeedsNoOtherFileAndWritesNone() throws IOException {
        Path made = Files.createDirectories(folder.resolve("made/root/lib"))
                .getParent()
                .getParent();
        Files.copy(Tool.SOURCE.dynamic().build(Abi.ALPHA), made.resolve("prog"));
        for (String library : List.of("ld-linux.so.2", "libc.so.6.1", "libm.so.6.1")) {
            Files.copy(
                    Path.of("/usr/alpha-linux-gnu/lib", library),
                    made.resolve("root/lib").resolve(library));
        }
        Files.writeString(made.resolve("data"), "from a file\n");
        Path file = folder.resolve("crash.tdb");
        Result first = Tdb.command("run", "--record", file, "-L", "root", "./prog")
                .with("chance", "cat", "data", "input", "create", "out", "system", "echo host", "abort")
                .in(made)
                .stdin("typed\n")
                .run();
        assertThat(first.out()).endsWith("from a file\ntyped\nout: ok\nhost\nsystem: 0\n");
        assertThat(first.status()).isEqualTo(134);
        assertThat(Files.getPosixFilePermissions(file)).isEqualTo(PosixFilePermissions.fromString("rw-------"));
        Command.of("rm", "-r", made).run().checkedOut();

        assertThat(Tdb.command("replay", "--mode", "native", file).in(folder).run())
                .isEqualTo(first);
        Result debugged = Tdb.command("replay", "--debug", "--batch", "-nx")
                .with(
                        "-ex",
                        "break chance",
                        "-ex",
                        "continue",
                        "-ex",
                        "continue",
                        "-ex",
                        "bt",
                        "-ex",
                        "reverse-continue")
                .with(file)
                .in(folder)
                .run();
        assertThat(debugged.out())
                .containsSubsequence(
                        "Breakpoint 1, chance", "SIGABRT", "in abort ()", "in main (", "Breakpoint 1, chance")
                .containsOnlyOnce("typed\n");
        try (Stream<Path> left = Files.list(folder)) {
            assertThat(left).containsExactly(file);
        }
    }

    @Test
    void oneCutShortByAKillReplaysUpToTheCut() throws IOException, InterruptedException {
        Path file = folder.resolve("cut.tdb");
        try (Running tdb =
                Tdb.command("run", "--record", file, Tool.program(), "spin").start()) {
            tdb.awaitOut("spinning");
            // Each growth is a heartbeat, and the second is surely after the line.
            for (int growths = 0; growths < 3; growths++) {
                for (long size = Files.size(file); Files.size(file) == size; ) {
                    Thread.sleep(20);
                }
            }
            tdb.signal("KILL");
            tdb.finish();
        }
        String said = "tdb: " + file + ": the recording was cut short; it has been replayed up to the cut\n";
        assertThat(Tdb.command("replay", file).run()).isEqualTo(new Result(125, "spinning\n", said));
    }

    @Test
    void aFullDiskIsReportedAndTheProgramRunsOn() {
        String script = "ulimit -f 20; \"$T\" run --record big \"$P\" to 1";
        Result result = Tool.inShell(script, folder).run();
        assertThat(result)
                .isEqualTo(new Result(
                        125, "sent\n", "tdb: big: cannot write the recording, which ends here: File too large\n"));
        assertThat(Tdb.run("--record", "/dev/full", Tool.program()).err())
                .isEqualTo("tdb: /dev/full: cannot write the recording: No space left on device\n");
    }

    @Test
    void aVersion1FileKeepsReplaying() throws IOException {
        assertThat(replay(version1())).isEqualTo(new Result(42, VERSION_1_OUTPUT, ""));
    }

    @Test
    void aDamagedOrNewerFileGetsOneLine() throws IOException {
        byte[] damaged = version1();
        damaged[damaged.length - 1] ^= 1;
        byte[] newer = version1();
        newer[11] = 3;
        assertThat(refusal(damaged)).startsWith("the recording is damaged");
        assertThat(refusal(newer)).startsWith("the recording has format version 3");
        assertThat(refusal(ByteStrings.bytes("\177ELF and so on"))).isEqualTo("not a tdb recording");
    }

    @Test
    void aReplaySurvivesOtherQuestionsAndGetsOneLineIfItCannotGoOn() throws IOException {
        Files.writeString(folder.resolve("data"), "from a file\n");
        Result first = Tdb.command("run", "--record", "made", Tool.program(), "cat", "data")
                .in(folder)
                .run();
        byte[] made = Files.readAllBytes(folder.resolve("made"));

        // As if from a kernel that asked in the opposite order, and also looked at the clock in each call.
        byte[] reordered = rewritten(made, Quirks.REVISION, entries -> {
            List<Entry> other = new ArrayList<>();
            int call = 0;
            for (Entry entry : entries) {
                if (entry.op() == HostOp.ARRIVAL
                        || other.isEmpty()
                        || other.getLast().moment() != entry.moment()) {
                    other.add(new Entry(HostOp.CLOCK, -1, entry.moment(), Reply.DONE));
                    call = other.size();
                }
                other.add(call, entry);
                call += entry.op() == HostOp.ARRIVAL ? 1 : 0;
            }
            return other;
        });
        assertThat(replay(reordered)).isEqualTo(first);

        Reply input = Reply.of(ByteStrings.bytes("other input"));
        Result diverged = replay(rewritten(
                made,
                Quirks.REVISION,
                entries -> entries.stream()
                        .map(entry -> ByteStrings.of(entry.reply().data()).equals("from a file\n")
                                        && entry.op() != HostOp.WRITE
                                ? new Entry(entry.op(), entry.check(), entry.moment(), input)
                                : entry)
                        .toList()));
        assertThat(diverged.status()).isEqualTo(125);
        assertThat(diverged.err()).matches("tdb: the replay diverged at event \\d+: the program .*\n");

        assertThat(refusal(rewritten(made, Quirks.REVISION + 1, entries -> entries)))
                .startsWith("the recording has kernel revision " + (Quirks.REVISION + 1));
    }

    private static byte[] rewritten(byte[] file, int revision, UnaryOperator<List<Entry>> change) throws IOException {
        OutputStream nowhere = OutputStream.nullOutputStream();
        ByteArrayOutputStream changed = new ByteArrayOutputStream();
        try (RealHost host = new RealHost(Stdio.of(InputStream.nullInputStream(), nowhere, nowhere))) {
            Recording recording = new Recording(new ByteArrayInputStream(file), host);
            Setup old = recording.setup();
            Setup setup = new Setup(
                    old.command(),
                    old.environment(),
                    old.sysroot(),
                    old.folder(),
                    old.scheduleSeed(),
                    old.ordinal(),
                    old.policy(),
                    revision,
                    Overrides.NONE);
            RecordingWriter writer = new RecordingWriter(setup, host.doorbell(), complaint -> {});
            change.apply(Stream.generate(recording::next)
                            .takeWhile(Objects::nonNull)
                            .toList())
                    .forEach(writer::accept);
            writer.start(changed);
            writer.finish(OptionalInt.of(0));
        }
        return changed.toByteArray();
    }

    private String refusal(byte[] recording) throws IOException {
        Result result = replay(recording);
        assertThat(result.status()).isEqualTo(125);
        assertThat(result.out()).isEmpty();
        assertThat(result.err()).startsWith("tdb: file: ").hasLineCount(1);
        return result.err().substring("tdb: file: ".length()).strip();
    }

    private Result replay(byte[] recording) throws IOException {
        Files.write(folder.resolve("file"), recording);
        return Tdb.command("replay", "file").in(folder).run();
    }

    /** A recording of {@code guests/io/bare.S}. It stands for users' files, so it must never be made again. */
    private static byte[] version1() throws IOException {
        try (InputStream in =
                Objects.requireNonNull(RecordingTest.class.getResourceAsStream("/recordings/version-1.tdb"))) {
            return in.readAllBytes();
        }
    }
}
