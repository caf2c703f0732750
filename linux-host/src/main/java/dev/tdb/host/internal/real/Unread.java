package dev.tdb.host.internal.real;

import dev.tdb.host.internal.Undo;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** Input that has left its source but not reached the guest, above all what a changed past must be fed again. */
final class Unread {
    private final Deque<ByteBuffer> pieces = new ArrayDeque<>();
    private int size;

    synchronized int size() {
        return size;
    }

    synchronized void append(byte[] bytes) {
        if (bytes.length > 0) {
            pieces.addLast(ByteBuffer.wrap(bytes));
            size += bytes.length;
        }
    }

    /** Moves as much as fits, or with {@code onePiece} no more than one read once gave. */
    synchronized void moveTo(ByteBuffer into, boolean onePiece) {
        while (!pieces.isEmpty() && into.hasRemaining()) {
            ByteBuffer piece = pieces.getFirst();
            int count = Math.min(piece.remaining(), into.remaining());
            into.put(piece.slice(piece.position(), count));
            piece.position(piece.position() + count);
            size -= count;
            if (!piece.hasRemaining()) {
                pieces.removeFirst();
            }
            if (onePiece) {
                return;
            }
        }
    }

    /** Notes that the guest got these bytes, so that an undo puts them back. Returns them. */
    byte[] consumed(byte[] bytes, Undo.@Nullable Log undos) {
        if (undos != null && bytes.length > 0) {
            undos.add(remaining -> putBack(bytes));
        }
        return bytes;
    }

    synchronized void putBack(byte[] bytes) {
        if (bytes.length > 0) {
            pieces.addFirst(ByteBuffer.wrap(bytes));
            size += bytes.length;
        }
    }
}
