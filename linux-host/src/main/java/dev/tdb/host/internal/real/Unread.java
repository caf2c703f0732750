package dev.tdb.host.internal.real;

import dev.tdb.host.internal.Undo;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Input that a future which has been given up took from its source, and that must be fed to the guest again. */
final class Unread {
    private final Deque<ByteBuffer> pieces = new ArrayDeque<>();
    private int size;

    int size() {
        return size;
    }

    /** Takes as much as fits, or with {@code onePiece} no more than one read once gave. */
    byte[] take(int length, boolean onePiece) {
        byte[] bytes = new byte[Math.min(length, onePiece ? pieces.getFirst().remaining() : size)];
        for (int done = 0; done < bytes.length; ) {
            ByteBuffer piece = pieces.getFirst();
            int count = Math.min(piece.remaining(), bytes.length - done);
            piece.get(bytes, done, count);
            done += count;
            if (!piece.hasRemaining()) {
                pieces.removeFirst();
            }
        }
        size -= bytes.length;
        return bytes;
    }

    /** Notes that the guest got these bytes, so that an undo puts them back. Returns them. */
    byte[] consumed(byte[] bytes, Undo.@Nullable Log undos) {
        if (undos != null && bytes.length > 0) {
            undos.add(new Undo() {
                @Override
                public void apply(List<String> remaining) {
                    putBack(bytes);
                }

                @Override
                public Runnable suspend() {
                    putBack(bytes);
                    return () -> take(bytes.length, false);
                }
            });
        }
        return bytes;
    }

    void append(byte[] bytes) {
        if (bytes.length > 0) {
            pieces.addLast(ByteBuffer.wrap(bytes));
            size += bytes.length;
        }
    }

    void putBack(byte[] bytes) {
        if (bytes.length > 0) {
            pieces.addFirst(ByteBuffer.wrap(bytes));
            size += bytes.length;
        }
    }
}
