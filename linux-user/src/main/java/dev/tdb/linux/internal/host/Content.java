package dev.tdb.linux.internal.host;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Bytes of a file that stay the same for as long as a mapping needs them. */
public interface Content {
    static Content of(byte[] bytes) {
        List<byte[]> pieces = new ArrayList<>();
        for (int at = 0; at < bytes.length; at += PiecewiseContent.PIECE) {
            pieces.add(Arrays.copyOfRange(bytes, at, Math.min(bytes.length, at + PiecewiseContent.PIECE)));
        }
        return new PiecewiseContent(pieces, bytes.length);
    }

    /** The content that a journal gave in these pieces, each of which {@link #mayFollow} those before. */
    static Content ofPieces(List<byte[]> pieces) {
        return new PiecewiseContent(
                List.copyOf(pieces),
                pieces.stream().mapToLong(piece -> piece.length).sum());
    }

    /** Whether pieces of this total size are all whole. */
    static boolean mayFollow(long size) {
        return size % PiecewiseContent.PIECE == 0;
    }

    long size();

    /** Copies bytes and returns how many there were. */
    int read(long offset, byte[] into, int at, int length);
}
