package dev.tdb.linux.internal.io;

import dev.tdb.host.internal.Errno;
import dev.tdb.linux.internal.call.Call;
import dev.tdb.sdt.internal.memory.GuestMemory;
import org.jspecify.annotations.Nullable;

/** The guest memory that one transfer reads or fills: a buffer, or the buffers of an {@code iovec} array in a row. */
public final class Buffers {
    private static final int MAX_VECTORS = 1024;
    /** Linux moves no more than this in one call. */
    private static final long MAX_TOTAL = Integer.MAX_VALUE & -GuestMemory.PAGE_SIZE;

    private final GuestMemory memory;
    /** Each buffer's address and then its length. */
    private final long[] parts;

    private final int length;

    private Buffers(GuestMemory memory, long... parts) {
        this.memory = memory;
        this.parts = parts;
        long total = 0;
        for (int i = 1; i < parts.length; i += 2) {
            Arguments.require(parts[i] >= 0);
            parts[i] = Math.min(parts[i], MAX_TOTAL - total);
            total += parts[i];
        }
        this.length = (int) total;
    }

    public static Buffers of(Call call, long address, long length) {
        return new Buffers(call.memory(), address, length);
    }

    public static Buffers vector(Call call, long address, long count) {
        Arguments.require(count >= 0 && count <= MAX_VECTORS);
        long[] parts = new long[2 * (int) count];
        int word = call.table().wordSize();
        for (int i = 0; i < parts.length; i++) {
            long value = call.readWord(address + (long) i * word);
            parts[i] = i % 2 == 1 && word == Integer.BYTES ? (int) value : value;
        }
        return new Buffers(call.memory(), parts);
    }

    public int length() {
        return length;
    }

    /** How many of the next {@code wanted} bytes have the rights; or EFAULT if the first has not. */
    public int usable(int from, int wanted, int rights) {
        int count = walk(from, wanted, rights, null);
        if (count == 0 && wanted > 0) {
            throw Errno.EFAULT.exception();
        }
        return count;
    }

    public byte[] take(int from, int count) {
        byte[] data = new byte[count];
        walk(from, count, GuestMemory.READ, data);
        return data;
    }

    public void put(int from, byte[] data, int count) {
        walk(from, count, GuestMemory.WRITE, data);
    }

    /** Copies bytes the way that the rights say; or, given no array, only counts how many could be. */
    private int walk(int from, int count, int rights, byte @Nullable [] data) {
        long skip = from;
        int done = 0;
        for (int i = 0; i < parts.length && done < count; i += 2) {
            long address = parts[i] + skip;
            int piece = (int) Math.min(parts[i + 1] - skip, count - done);
            skip = Math.max(0, skip - parts[i + 1]);
            if (piece <= 0) {
                continue;
            }
            if (data == null) {
                int accessible = (int) memory.accessible(address, piece, rights);
                if (accessible < piece) {
                    return done + accessible;
                }
            } else if (rights == GuestMemory.READ) {
                memory.read(address, data, done, piece);
            } else {
                memory.write(address, data, done, piece);
            }
            done += piece;
        }
        return done;
    }
}
