package dev.tdb.host.internal;

import java.nio.ByteBuffer;
import java.util.List;

/** Content held in buffers of one size, the last of which may be shorter. */
final class PiecewiseContent implements Content {
    /** The size of the pieces that pass through the journal. */
    static final int PIECE = 1 << 18;

    private final List<ByteBuffer> pieces;
    private final long size;

    PiecewiseContent(List<ByteBuffer> pieces) {
        this.pieces = pieces;
        long total = 0;
        for (ByteBuffer piece : pieces) {
            total += piece.capacity();
        }
        this.size = total;
    }

    @Override
    public long size() {
        return size;
    }

    @Override
    public int read(long offset, byte[] into, int at, int length) {
        int done = 0;
        while (done < length && offset + done < size) {
            int pieceSize = pieces.get(0).capacity();
            ByteBuffer piece = pieces.get((int) ((offset + done) / pieceSize));
            int from = (int) ((offset + done) % pieceSize);
            int count = Math.min(length - done, piece.capacity() - from);
            piece.get(from, into, at + done, count);
            done += count;
        }
        return done;
    }
}
