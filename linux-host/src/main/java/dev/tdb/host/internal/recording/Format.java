package dev.tdb.host.internal.recording;

import dev.tdb.host.internal.ByteStrings;
import java.nio.ByteBuffer;
import java.util.zip.CRC32C;

/** The constants of the file format, and its chunks. */
final class Format {
    static final String MAGIC = "tdb-rec\n";
    static final int VERSION = 2;
    static final int FILE_HEADER = MAGIC.length() + Integer.BYTES;
    static final int CHUNK_HEADER = 4 * Integer.BYTES;
    /** The most that a chunk holds, before and after compression. */
    static final int MAX_CHUNK = 64 << 20;

    static final int SETUP = 0;
    static final int ENTRY = 1;
    /** A {@code CONTENT} entry whose data an earlier one has. */
    static final int REPEAT = 2;
    /** The program ran to its end. */
    static final int END = 3;
    /** Gives the next number to an operation. */
    static final int NAME = 4;
    /** A version of a page of a mapped file. */
    static final int PAGE = 5;

    private Format() {}

    static byte[] fileHeader() {
        return ByteBuffer.allocate(FILE_HEADER)
                .put(ByteStrings.bytes(MAGIC))
                .putInt(VERSION)
                .array();
    }

    static int checksum(byte[] bytes, int length) {
        CRC32C crc = new CRC32C();
        crc.update(bytes, 0, length);
        return (int) crc.getValue();
    }

    /** A chunk's header has a checksum of its own, by which a damaged length is told from a file that is cut short. */
    static byte[] chunkHeader(int ordinal, int rawLength, int storedLength, int dataChecksum) {
        ByteBuffer header = ByteBuffer.allocate(CHUNK_HEADER)
                .putInt(rawLength)
                .putInt(storedLength)
                .putInt(dataChecksum);
        return header.putInt(checksum(header.array(), header.position()) + ordinal)
                .array();
    }
}
