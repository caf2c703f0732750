package dev.tdb.host.internal.recording;

import dev.tdb.host.internal.ByteStrings;
import dev.tdb.host.internal.ReplayException;
import dev.tdb.host.internal.Unpacker;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.util.Arrays;
import java.util.Objects;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;
import org.jspecify.annotations.Nullable;

/** Reads the chunks of a recording in turn. Anything but a file that is cut short is a {@link ReplayException}. */
final class ChunkReader implements AutoCloseable {
    /** Deflate cannot do better, so a greater claim is damage, and no reason to allocate. */
    private static final int BEST_RATIO = 1040;

    /** Where a chunk begins. */
    record Place(long offset, int ordinal) {}

    private final InputStream in;

    /** The file behind the stream, if it can be read again. Several readers may share it. */
    private final @Nullable SeekableByteChannel file;

    private long offset = Format.FILE_HEADER;
    private final long version;
    private int ordinal;
    private int rawLength;

    ChunkReader(InputStream stream) throws IOException {
        this(stream, null);
    }

    ChunkReader(SeekableByteChannel file) throws IOException {
        this(Channels.newInputStream(file.position(0)), file);
    }

    private ChunkReader(InputStream stream, @Nullable SeekableByteChannel file) throws IOException {
        this.in = stream;
        this.file = file;
        byte[] header = in.readNBytes(Format.FILE_HEADER);
        if (header.length < Format.FILE_HEADER || !ByteStrings.of(header).startsWith(Format.MAGIC)) {
            in.close();
            throw new ReplayException(header.length == 0 ? "the file is empty" : "not a tdb recording");
        }
        this.version = Integer.toUnsignedLong(ByteBuffer.wrap(header).getInt(Format.MAGIC.length()));
        if (version < 1 || version > Format.VERSION) {
            in.close();
            throw version == 0
                    ? damaged()
                    : new ReplayException("the recording has format version " + version + ", newer than this tdb's "
                            + Format.VERSION + "; replay it with a newer tdb");
        }
    }

    int version() {
        return (int) version;
    }

    boolean canReread() {
        return file != null;
    }

    /** Another reader of the same file, at its start. Closing either closes both. */
    ChunkReader again() throws IOException {
        return new ChunkReader(Objects.requireNonNull(file));
    }

    Place place() {
        return new Place(offset, ordinal);
    }

    void goTo(Place place) {
        offset = place.offset();
        ordinal = place.ordinal();
    }

    /** The next chunk as it is stored, its checksums checked; or null where the file ends. */
    byte @Nullable [] nextStored() throws IOException {
        if (file != null) {
            file.position(offset);
        }
        byte[] header = in.readNBytes(Format.CHUNK_HEADER);
        if (header.length < Format.CHUNK_HEADER) {
            return null;
        }
        ByteBuffer fields = ByteBuffer.wrap(header);
        rawLength = fields.getInt();
        int length = fields.getInt();
        int checksum = fields.getInt();
        if (!Arrays.equals(header, Format.chunkHeader(ordinal, rawLength, length, checksum))
                || Math.min(length, rawLength) <= 0
                || Math.max(length, rawLength) > Format.MAX_CHUNK
                || rawLength / BEST_RATIO > length) {
            throw damaged();
        }
        byte[] stored = new byte[length];
        if (in.readNBytes(stored, 0, length) < length) {
            return null;
        }
        if (Format.checksum(stored, length) != checksum) {
            throw damaged();
        }
        offset += Format.CHUNK_HEADER + length;
        ordinal++;
        return stored;
    }

    /** The items of the next chunk, or null where the file ends. */
    @Nullable
    Unpacker next() throws IOException {
        byte[] stored = nextStored();
        if (stored == null) {
            return null;
        }
        if (version > 1 && stored.length == rawLength) {
            return new Unpacker(stored);
        }
        Inflater inflater = new Inflater(true);
        try {
            byte[] raw = new byte[rawLength];
            inflater.setInput(stored);
            if (inflater.inflate(raw) < raw.length) {
                throw damaged();
            }
            return new Unpacker(raw);
        } catch (DataFormatException e) {
            throw damaged();
        } finally {
            inflater.end();
        }
    }

    @Override
    public void close() throws IOException {
        in.close();
    }

    private ReplayException damaged() {
        return new ReplayException("the recording is damaged, in the part that starts at byte " + offset);
    }
}
