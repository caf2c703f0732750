package dev.tdb.linux.internal.file;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Iterator;

/** Bytes on their way from one guest to another. Copies share the arrays, which never change. */
final class ByteQueue {
    private final Deque<byte[]> pieces = new ArrayDeque<>();
    private int skipped;
    private int size;

    int size() {
        return size;
    }

    /** Adds the first {@code length} bytes of an array that nobody will change. */
    void add(byte[] data, int length) {
        if (length > 0) {
            pieces.add(length == data.length ? data : Arrays.copyOf(data, length));
            size += length;
        }
    }

    /** What is left of the oldest piece. */
    int firstSize() {
        return pieces.isEmpty() ? 0 : pieces.getFirst().length - skipped;
    }

    byte[] peek(int length) {
        byte[] data = new byte[Math.min(length, size)];
        int done = 0;
        int from = skipped;
        for (Iterator<byte[]> next = pieces.iterator(); done < data.length; from = 0) {
            byte[] piece = next.next();
            int count = Math.min(piece.length - from, data.length - done);
            System.arraycopy(piece, from, data, done, count);
            done += count;
        }
        return data;
    }

    byte[] take(int length) {
        byte[] data = peek(length);
        size -= data.length;
        skipped += data.length;
        while (!pieces.isEmpty() && skipped >= pieces.getFirst().length) {
            skipped -= pieces.removeFirst().length;
        }
        return data;
    }

    ByteQueue copy() {
        ByteQueue copy = new ByteQueue();
        copy.pieces.addAll(pieces);
        copy.skipped = skipped;
        copy.size = size;
        return copy;
    }
}
