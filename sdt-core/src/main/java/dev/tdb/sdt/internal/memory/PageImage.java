package dev.tdb.sdt.internal.memory;

import static dev.tdb.sdt.internal.memory.GuestMemory.PAGE_SIZE;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The content of a page at a snapshot. It borrows the live page's bytes until that page changes. */
final class PageImage {
    private byte @Nullable [] own;
    private @Nullable Page lender;

    PageImage(Page page) {
        lender = page;
    }

    void detachFrom(Page page) {
        if (page.equals(lender)) {
            own = bytes();
            lender = null;
        }
    }

    /** Its content, which the caller must not change. */
    byte[] bytes() {
        return lender == null ? Objects.requireNonNull(own) : lender.place.copyOf(lender.address, PAGE_SIZE);
    }

    /** Whether it holds bytes of its own. */
    boolean isDetached() {
        return lender == null;
    }
}
