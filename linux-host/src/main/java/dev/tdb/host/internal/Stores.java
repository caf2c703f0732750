package dev.tdb.host.internal;

import java.util.Arrays;
import java.util.Objects;
import jdk.internal.misc.Unsafe;
import org.jspecify.annotations.Nullable;

/**
 * The bytes that a guest has changed in a row of 8-byte words of a file. Packed, it is the words and then one byte for
 * each, with a bit for each of its bytes that counts.
 */
public final class Stores {
    private static final long LOW_BITS = 0x0101_0101_0101_0101L;
    private static final long LOW_SEVEN = 0x7f7f_7f7f_7f7f_7f7fL;
    /** Multiplying by this gathers the low bit of each byte in the top byte. */
    private static final long GATHER = 0x0102_0408_1020_4080L;
    /** Has in byte n only bit n. */
    private static final long DIAGONAL = 0x8040_2010_0804_0201L;

    private final long offset;
    private final byte[] packed;
    private final int words;

    public Stores(long offset, byte[] packed) {
        this.offset = offset;
        this.packed = packed;
        this.words = packed.length / (Long.BYTES + 1);
    }

    /** How the first {@code length} bytes of a page at an offset have changed, or null if they have not. */
    static @Nullable Stores between(byte[] before, byte[] after, int length, long offset) {
        int first = Arrays.mismatch(before, 0, length, after, 0, length);
        if (first < 0) {
            return null;
        }
        int start = first & -Long.BYTES;
        int last = first;
        for (int step = length; step > 0; step /= 2) {
            while (last + step < length && !Arrays.equals(before, last + step, length, after, last + step, length)) {
                last += step;
            }
        }
        int words = (last - start) / Long.BYTES + 1;
        byte[] packed = new byte[words * (Long.BYTES + 1)];
        System.arraycopy(after, start, packed, 0, words * Long.BYTES);
        for (int word = 0; word < words; word++) {
            int at = start + word * Long.BYTES;
            packed[words * Long.BYTES + word] =
                    (byte) (nonZero(wordAt(before, at) ^ wordAt(after, at)) * GATHER >>> 56);
        }
        packed[packed.length - 1] &= (byte) ((2 << last % Long.BYTES) - 1);
        return new Stores(offset + start, packed);
    }

    public long offset() {
        return offset;
    }

    public byte[] packed() {
        return packed;
    }

    public int words() {
        return words;
    }

    /** A word, with its first byte lowest. */
    public long word(int index) {
        return wordAt(packed, index * Long.BYTES);
    }

    /** The bits of a word that count. */
    public long mask(int index) {
        return nonZero((packed[words * Long.BYTES + index] & 0xffL) * LOW_BITS & DIAGONAL) * 0xff;
    }

    /** Whether every byte counts. */
    public boolean isSolid() {
        int masks = words * Long.BYTES;
        return packed[masks] == -1 && Arrays.equals(packed, masks, packed.length - 1, packed, masks + 1, packed.length);
    }

    /** Whether the byte this far from the start counts. */
    public boolean has(int at) {
        return (packed[words * Long.BYTES + at / Long.BYTES] >> at % Long.BYTES & 1) != 0;
    }

    /** Makes a byte count, with this value. */
    public void set(int at, byte value) {
        packed[at] = value;
        packed[words * Long.BYTES + at / Long.BYTES] |= (byte) (1 << at % Long.BYTES);
    }

    /** Has 1 in each byte that is not 0. */
    private static long nonZero(long word) {
        return (((word & LOW_SEVEN) + LOW_SEVEN) | word) >>> 7 & LOW_BITS;
    }

    /** Both hosts are little-endian. A buffer or a handle would take a cold JVM ten times as long. */
    private static long wordAt(byte[] bytes, int at) {
        return Unsafe.getUnsafe()
                .getLong(bytes, Unsafe.ARRAY_BYTE_BASE_OFFSET + Objects.checkIndex(at, bytes.length - 7));
    }
}
