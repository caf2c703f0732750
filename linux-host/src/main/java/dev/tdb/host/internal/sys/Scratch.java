package dev.tdb.host.internal.sys;

import dev.tdb.host.internal.ByteStrings;
import dev.tdb.host.internal.Errno;
import java.util.ArrayList;
import java.util.List;

/** Room for the arguments of calls. It belongs to one thread at a time, and all of it is given back at once. */
public final class Scratch implements AutoCloseable {
    private static final int FIRST_SIZE = 1 << 14;
    private static final int ALIGNMENT = 16;

    /** Blocks that were outgrown, and may hold arguments until the next {@link #reset}. */
    private final List<Long> outgrown = new ArrayList<>();

    private long block;
    private long size;
    private long used;

    /** Bytes with no particular content. */
    public long reserve(long length) {
        long rounded = (length + ALIGNMENT) & -ALIGNMENT;
        if (rounded > size - used) {
            outgrown.add(block);
            size = Math.max(FIRST_SIZE, 2 * (size + rounded));
            block = Native.allocate(size);
            used = 0;
        }
        used += rounded;
        return block + used - rounded;
    }

    public long bytes(byte[] bytes) {
        long address = reserve(bytes.length);
        Native.putBytes(address, bytes);
        return address;
    }

    /** A byte string with a NUL after it; or EINVAL if it has one inside. */
    public long text(String byteString) {
        if (byteString.indexOf('\0') >= 0) {
            throw Errno.EINVAL.exception();
        }
        long address = reserve(byteString.length() + 1L);
        Native.putBytes(address, ByteStrings.bytes(byteString));
        Native.putByte(address + byteString.length(), 0);
        return address;
    }

    /** An array of such strings that ends in a null pointer. */
    public long texts(List<String> byteStrings) {
        long[] pointers = new long[byteStrings.size() + 1];
        for (int i = 0; i < byteStrings.size(); i++) {
            pointers[i] = text(byteStrings.get(i));
        }
        return words(pointers);
    }

    /** A struct of 64-bit words. Both hosts are little-endian, so one word also holds two ints, the first one low. */
    public long words(long... words) {
        long address = reserve((long) words.length * Long.BYTES);
        for (int i = 0; i < words.length; i++) {
            Native.putLong(address + (long) i * Long.BYTES, words[i]);
        }
        return address;
    }

    /** Gives back all that was reserved. */
    public void reset() {
        while (!outgrown.isEmpty()) {
            Native.free(outgrown.removeLast());
        }
        used = 0;
    }

    @Override
    public void close() {
        reset();
        Native.free(block);
        block = 0;
        size = 0;
    }
}
