package dev.tdb.linux.internal.host;

import java.util.List;

/** Content held in arrays of {@link #PIECE} bytes, the last of which may be shorter. */
final class PiecewiseContent implements Content {
    static final int PIECE = 1 << 18;

    private final List<byte[]> pieces;
    private final long size;

    PiecewiseContent(List<byte[]> pieces, long size) {
        this.pieces = pieces;
        this.size = size;
    }

    @Override
    public long size() {
        return size;
    }

    @Override
    public int read(long offset, byte[] into, int at, int length) {
        int done = 0;
        while (done < length && offset + done < size) {
            byte[] piece = pieces.get((int) ((offset + done) / PIECE));
            int from = (int) ((offset + done) % PIECE);
            int count = Math.min(length - done, piece.length - from);
            System.arraycopy(piece, from, into, at + done, count);
            done += count;
        }
        return done;
    }
}
