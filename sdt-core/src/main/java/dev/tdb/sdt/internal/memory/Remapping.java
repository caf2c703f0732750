package dev.tdb.sdt.internal.memory;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The watched bytes of a range across a change that is no store, such as a new mapping. It brings in no page, since
 * that may ask something of the host. So bytes that are not at hand count as changed, and no condition is asked: the
 * debugger compares and decides.
 */
final class Remapping {
    /** A watch that has more than this in the range is hit without a look at its bytes. */
    private static final int MOST_COMPARED = 16 << 20;

    private static final byte[] UNKNOWN = {};

    /** The part of a watch in one page. Its bytes are null if nothing is mapped there. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed once made.
    private record Piece(Watch watch, long address, int length, byte @Nullable [] before) {}

    private final PageStore store;
    private final List<Piece> pieces = new ArrayList<>();

    /** Looks at the range before the change. */
    Remapping(PageStore store, long start, long length) {
        this.store = store;
        for (Watch watch : store.watches.ofWrites()) {
            long from = Math.max(start, watch.start());
            long end = Math.min(start + length, watch.end());
            if (end - from > MOST_COMPARED) {
                pieces.add(new Piece(watch, from, 0, UNKNOWN));
                continue;
            }
            while (from < end) {
                int count = (int) (Math.min(end, (from | Page.MASK) + 1) - from);
                pieces.add(new Piece(watch, from, count, bytesAt(from, count)));
                from += count;
            }
        }
    }

    /** Looks again after the change, and records a hit for each part that may differ. */
    void finish() {
        for (Piece piece : pieces) {
            byte[] before = piece.before;
            byte[] after = bytesAt(piece.address, piece.length);
            if (!Arrays.equals(before, after) || (before != null && before.length == 0)) {
                store.watches.add(new Watch.Hit(
                        piece.watch,
                        piece.address,
                        true,
                        before == null ? UNKNOWN : before,
                        after == null ? UNKNOWN : after));
            }
        }
    }

    private byte @Nullable [] bytesAt(long address, int length) {
        Area area = store.areas.at(address);
        if (area == null) {
            return null;
        }
        for (PageGroup group : store.groupsIn(address, address + length)) {
            Page page = group.pages[PageGroup.indexOf(address)];
            PageImage image = group.images[PageGroup.indexOf(address)];
            if (page != null) {
                return page.lease == null || page.lease.allows(false) ? page.place.copyOf(address, length) : UNKNOWN;
            } else if (image != null) {
                int offset = (int) address & Page.MASK;
                return Arrays.copyOfRange(image.bytes(), offset, offset + length);
            }
        }
        return area.isZeroFilled() ? new byte[length] : UNKNOWN;
    }
}
