package dev.tdb.host.internal;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** The host's files as a guest maps or runs them. */
public final class OutsideMappings {
    /** Format 1 has a question before longer content, of whether it was left on disk. In a recording it never was. */
    private static final long ASKED_ABOVE = 16 << 20;

    private final Journal journal;

    OutsideMappings(Journal journal) {
        this.journal = journal;
    }

    /** A copy of part of a file as it is now, shorter than asked if the file ends first. */
    public Content content(int handle, long offset, long length) {
        if (length > ASKED_ABOVE) {
            journal.exchange(Request.of(HostOp.OBSERVE, 0));
        }
        List<ByteBuffer> pieces = new ArrayList<>();
        long size = 0;
        while (size < length) {
            int wanted = (int) Math.min(PiecewiseContent.PIECE, length - size);
            Reply reply = journal.exchange(Request.of(HostOp.CONTENT, handle, offset + size, wanted));
            byte[] piece = OutsideHandles.atMost(wanted, reply.orThrow().data());
            pieces.add(ByteBuffer.wrap(piece));
            size += piece.length;
            if (piece.length < wanted) {
                break;
            }
        }
        return new PiecewiseContent(pieces);
    }

    /**
     * Fails as the host's {@code mmap} of a range would. With {@code stores} the host maps it, until the cache releases
     * the file; the result is false if a seal forbids that.
     */
    public boolean prepare(int handle, long offset, long length, boolean shared, boolean stores) {
        Request request = Request.of(HostOp.MAP, handle, offset, length, shared ? 1 : 0, stores ? 1 : 0);
        return journal.exchange(request).orThrow().value() != 0;
    }
}
