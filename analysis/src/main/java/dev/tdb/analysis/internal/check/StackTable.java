package dev.tdb.analysis.internal.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Numbers rows of addresses. A recursive program has millions, so they lie one after another in large arrays, each
 * after a word with its number and length.
 */
final class StackTable {
    static final int NONE = 0;
    static final int BITS = 21;

    private static final int CHUNK_BITS = 15;
    private static final int CHUNK = 1 << CHUNK_BITS;

    private final List<long[]> chunks = new ArrayList<>(List.of(new long[CHUNK]));

    /** Where the rows lie, by their numbers and by their hashes. The first is empty. */
    private int[] byNumber = new int[1 << 9];

    private int[] byHash = new int[2 * byNumber.length];
    private int count = 1;
    private int end = 1;

    /** That of the first addresses of an array; {@link #NONE} for a new row once the numbers have run out. */
    int numberOf(long[] addresses, int length) {
        int slot = slotOf(addresses, 0, length);
        int place = byHash[slot];
        if (place != 0) {
            return (int) (chunkOf(place)[place % CHUNK] >>> Integer.SIZE);
        } else if (count == 1 << BITS) {
            return NONE;
        }
        if (end + length >= chunks.size() * CHUNK) {
            end = chunks.size() * CHUNK;
            chunks.add(new long[CHUNK]);
        }
        chunkOf(end)[end % CHUNK] = (long) count << Integer.SIZE | length;
        System.arraycopy(addresses, 0, chunkOf(end), end % CHUNK + 1, length);
        byHash[slot] = end;
        byNumber[count++] = end;
        end += length + 1;
        if (count == byNumber.length && count < 1 << BITS) {
            grow();
        }
        return count - 1;
    }

    long[] addresses(int number) {
        long[] chunk = chunkOf(byNumber[number]);
        int at = byNumber[number] % CHUNK;
        return Arrays.copyOfRange(chunk, at + 1, at + 1 + (int) chunk[at]);
    }

    private void grow() {
        byNumber = Arrays.copyOf(byNumber, 2 * count);
        byHash = new int[2 * byNumber.length];
        for (int number = 1; number < count; number++) {
            long[] chunk = chunkOf(byNumber[number]);
            int at = byNumber[number] % CHUNK;
            byHash[slotOf(chunk, at + 1, (int) chunk[at])] = byNumber[number];
        }
    }

    private int slotOf(long[] addresses, int from, int length) {
        long hash = 0;
        for (int i = from; i < from + length; i++) {
            hash = (hash + addresses[i]) * 0x9e37_79b9_7f4a_7c15L;
        }
        int slot = (int) (hash >>> Integer.SIZE) & (byHash.length - 1);
        for (; byHash[slot] != 0; slot = (slot + 1) & (byHash.length - 1)) {
            long[] chunk = chunkOf(byHash[slot]);
            int at = byHash[slot] % CHUNK + 1;
            if (Arrays.equals(chunk, at, at + (int) chunk[at - 1], addresses, from, from + length)) {
                break;
            }
        }
        return slot;
    }

    private long[] chunkOf(int place) {
        return chunks.get(place >>> CHUNK_BITS);
    }
}
