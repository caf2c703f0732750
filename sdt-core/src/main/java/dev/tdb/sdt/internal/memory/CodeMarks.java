package dev.tdb.sdt.internal.memory;

import static dev.tdb.sdt.internal.memory.GuestMemory.EXECUTE;
import static dev.tdb.sdt.internal.memory.GuestMemory.PAGE_SIZE;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Hands the marks of translated instructions from one address space to another, which is to use the translations. */
final class CodeMarks {
    private final PageStore from;
    private final PageStore to;
    private final byte[] theirs = new byte[PAGE_SIZE];
    private final byte[] ours = new byte[PAGE_SIZE];
    private boolean agreed = true;

    private CodeMarks(PageStore from, PageStore to) {
        this.from = from;
        this.to = to;
    }

    /** An instruction that the other lacks is flushed, as if it had changed. Returns whether there was none such. */
    static boolean handOver(PageStore from, PageStore to) {
        CodeMarks marks = new CodeMarks(from, to);
        for (Page page : List.copyOf(from.codePages)) {
            marks.handOver(page);
        }
        return marks.agreed;
    }

    private void handOver(Page page) {
        Page twin = twinOf(page);
        if (twin == null) {
            flush(page, 0, PAGE_SIZE);
            return;
        }
        page.place.read(0, theirs, 0, PAGE_SIZE);
        twin.place.read(0, ours, 0, PAGE_SIZE);
        for (int at = 0; at < PAGE_SIZE; at += Integer.BYTES) {
            int same = Arrays.mismatch(theirs, at, PAGE_SIZE, ours, at, PAGE_SIZE);
            if (same < 0) {
                break;
            }
            at += same & -Integer.BYTES;
            flush(page, at, Integer.BYTES);
        }
        if (page.code != null) {
            to.markCode(twin, page.code);
        }
    }

    /** No page that others can write is one: a write reaches the translations of one address space only. */
    private @Nullable Page twinOf(Page page) {
        Area area = to.areas.at(page.address);
        if (page.shared
                || area == null
                || area.backing() instanceof FrameView
                || area.backing() instanceof SharedMemory) {
            return null;
        }
        try {
            return to.require(page.address, EXECUTE);
        } catch (GuestFault absent) {
            return null;
        }
    }

    private void flush(Page page, int offset, int length) {
        agreed &= !page.hasCode(offset, length);
        from.flushCode(page, page.address + offset, length);
    }
}
