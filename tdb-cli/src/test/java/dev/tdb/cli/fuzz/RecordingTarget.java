package dev.tdb.cli.fuzz;

import dev.tdb.host.internal.Host;
import dev.tdb.host.internal.Journal;
import dev.tdb.host.internal.ReplayException;
import dev.tdb.host.internal.recording.Overrides;
import dev.tdb.host.internal.recording.Recording;
import dev.tdb.host.internal.recording.RecordingWriter;
import dev.tdb.host.internal.recording.Setup;
import dev.tdb.linux.internal.Launch;
import dev.tdb.linux.internal.LaunchException;
import dev.tdb.linux.internal.Linux;
import dev.tdb.linux.internal.quirk.Quirks;
import dev.tdb.sdt.internal.system.GuestSystem;
import dev.tdb.sdt.internal.system.RunRequest;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.zip.CRC32C;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;

/**
 * Replays the input. Checksums would stop nearly every mutation at the door, so an input that does not start as a
 * recording does is taken as the content of one chunk, and wrapped properly.
 */
final class RecordingTarget implements Target {
    private static final byte[] FILE_HEADER = {'t', 'd', 'b', '-', 'r', 'e', 'c', '\n', 0, 0, 0, 2};
    private static final int CHUNK_HEADER = 16;
    private static final long INSTRUCTIONS = 20_000;

    @Override
    public List<byte[]> seeds() throws IOException, LaunchException {
        List<byte[]> seeds = new ArrayList<>();
        for (byte[] program : Sandbox.tinyPrograms(false)) {
            byte[] content = unwrap(recordRun(program));
            if (!replay(wrap(content))) {
                throw new AssertionError("a seed must replay to its end");
            }
            seeds.add(content);
        }
        seeds.add(wrap(seeds.get(0)));
        return seeds;
    }

    @Override
    public void accept(byte[] input) throws IOException {
        try {
            replay(input.length > 0 && input[0] == FILE_HEADER[0] ? input : wrap(input));
        } catch (ReplayException | LaunchException refusal) {
            // One clear line is the right answer to damage.
        }
    }

    /** Whether the program ran to its end. */
    private static boolean replay(byte[] file) throws IOException, LaunchException {
        try (Sandbox sandbox = new Sandbox(new byte[0]);
                Host console = sandbox.host()) {
            Recording recording = new Recording(new ByteArrayInputStream(file), console);
            return run(recording.journal(), recording.setup());
        }
    }

    private static byte[] recordRun(byte[] program) throws IOException, LaunchException {
        Setup setup = new Setup(
                List.of(Sandbox.PROGRAM),
                List.of("A=b"),
                "",
                "",
                OptionalLong.empty(),
                0,
                Optional.empty(),
                Quirks.REVISION,
                Overrides.NONE);
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        try (Sandbox sandbox = new Sandbox(program)) {
            Host host = sandbox.host();
            RecordingWriter writer = new RecordingWriter(setup, host.doorbell(), System.err::println);
            Journal journal = new Journal(host);
            journal.setSink(writer);
            writer.start(file);
            run(journal, setup);
            writer.finish(OptionalInt.of(0));
        }
        return file.toByteArray();
    }

    private static boolean run(Journal journal, Setup setup) throws LaunchException {
        Launch launch = new Launch(journal, setup.command(), setup.environment())
                .sysroot(setup.sysroot())
                .folder(setup.folder())
                .scheduleSeed(setup.scheduleSeed())
                .ordinal(setup.ordinal());
        try (GuestSystem system = Linux.start(launch)) {
            // Neither the seed program nor a replay ever waits.
            system.run(RunRequest.FREELY.withUntil(INSTRUCTIONS));
            return system.exitStatus() != null && system.exitStatus().code() == 0;
        }
    }

    private static byte[] unwrap(byte[] file) throws IOException {
        ByteArrayOutputStream content = new ByteArrayOutputStream();
        for (int at = FILE_HEADER.length; at < file.length; ) {
            int length = ByteBuffer.wrap(file).getInt(at + Integer.BYTES);
            ByteArrayInputStream stored = new ByteArrayInputStream(file, at + CHUNK_HEADER, length);
            boolean compressed = length != ByteBuffer.wrap(file).getInt(at);
            (compressed ? new InflaterInputStream(stored, new Inflater(true)) : stored).transferTo(content);
            at += CHUNK_HEADER + length;
        }
        return content.toByteArray();
    }

    private static byte[] wrap(byte[] content) throws IOException {
        ByteBuffer file = ByteBuffer.allocate(FILE_HEADER.length + CHUNK_HEADER + content.length)
                .put(FILE_HEADER);
        file.putInt(content.length).putInt(content.length).putInt(checksum(content));
        file.putInt(checksum(Arrays.copyOfRange(file.array(), FILE_HEADER.length, file.position())));
        return file.put(content).array();
    }

    private static int checksum(byte[] bytes) {
        CRC32C crc = new CRC32C();
        crc.update(bytes);
        return (int) crc.getValue();
    }
}
