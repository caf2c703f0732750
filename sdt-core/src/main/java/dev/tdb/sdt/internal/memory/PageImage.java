package dev.tdb.sdt.internal.memory;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The content of a page at a snapshot. It borrows the live page's bytes until that page changes. */
final class PageImage {
    private byte[] bytes;
    private int base;
    private @Nullable Page lender;

    PageImage(Page page) {
        bytes = page.frame;
        base = page.base;
        lender = page;
    }

    void detachFrom(Page page) {
        if (page.equals(lender)) {
            bytes = Arrays.copyOfRange(bytes, base, base + GuestMemory.PAGE_SIZE);
            base = 0;
            lender = null;
        }
    }

    void copyTo(Page page) {
        System.arraycopy(bytes, base, page.frame, page.base, GuestMemory.PAGE_SIZE);
    }

    boolean matches(Page page, int offset, int length) {
        int from = page.base + offset;
        return Arrays.equals(bytes, base + offset, base + offset + length, page.frame, from, from + length);
    }

    /** Whether it holds bytes of its own. */
    boolean isDetached() {
        return lender == null;
    }
}
