package dev.tdb.host.internal;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The host's files as a guest maps them. */
public final class OutsideMappings {
    /** Content longer than this is left on disk when no history needs a copy. */
    private static final long VIEW_THRESHOLD = 16 << 20;

    /** And longer than this even then, since a copy would take the history's whole budget. */
    private static final long LOGGED_VIEW_THRESHOLD = 256 << 20;

    private final Journal journal;
    /** The views that the history has given out, by its position then. */
    private final NavigableMap<Long, Content> views = new TreeMap<>();

    OutsideMappings(Journal journal) {
        this.journal = journal;
    }

    /** Part of a file as it is now, shorter than asked if the file ends first. */
    public Content content(int handle, long offset, long length) {
        Content view = length > VIEW_THRESHOLD ? view(handle, offset, length) : null;
        if (view != null) {
            return view;
        }
        List<ByteBuffer> pieces = new ArrayList<>();
        long size = 0;
        while (size < length) {
            int wanted = (int) Math.min(PiecewiseContent.PIECE, length - size);
            byte[] piece = OutsideHandles.atMost(
                    wanted,
                    ask(Request.of(HostOp.CONTENT, handle, offset + size, wanted))
                            .data());
            pieces.add(ByteBuffer.wrap(piece));
            size += piece.length;
            if (piece.length < wanted) {
                break;
            }
        }
        return new PiecewiseContent(pieces);
    }

    /** A recording needs the bytes themselves, and a replay must choose as its run did. */
    private @Nullable Content view(int handle, long offset, long length) {
        boolean suits = !journal.isReplaying()
                && !journal.hasSink()
                && (!journal.isLogging() || length > LOGGED_VIEW_THRESHOLD);
        Content view = suits ? journal.host().view(handle, offset, length) : null;
        long position = journal.position();
        views.headMap(journal.start()).clear();
        if (view != null && journal.isLogging()) {
            views.put(position, view);
        }
        boolean chosen = ask(Request.of(HostOp.OBSERVE, view == null ? 0 : 1)).value() != 0;
        return chosen && view == null ? views.get(position) : view;
    }

    private Reply ask(Request request) {
        return journal.exchange(request).orThrow();
    }
}
