package dev.tdb.sdt.internal.memory;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The pages of 4 MiB of address space. A page that is not resident has the content of its image, if it has one. */
final class PageGroup {
    static final int PAGES = 512;
    static final long BYTES = (long) PAGES * GuestMemory.PAGE_SIZE;

    final long address;
    final @Nullable Page[] pages = new Page[PAGES];
    final byte[] @Nullable [] frames = new byte[PAGES / Frames.PAGES][];
    /** Shared with snapshots while {@link #changed} is false, and out of date for resident pages while it is true. */
    @Nullable
    PageImage[] images = new PageImage[PAGES];

    boolean changed;

    PageGroup(long address) {
        this.address = address;
    }

    static int indexOf(long address) {
        return (int) (address >>> GuestMemory.PAGE_BITS) & (PAGES - 1);
    }

    long addressOf(int index) {
        return address + (long) index * GuestMemory.PAGE_SIZE;
    }

    /** Call before any page's content departs from {@link #images}. */
    void change() {
        if (!changed) {
            images = images.clone();
            changed = true;
        }
    }

    /** Takes a resident page out, leaving its part of the frame zeroed, or the frame freed. */
    void evict(Page page) {
        page.leaveImage();
        int index = indexOf(page.address);
        pages[index] = null;
        if (page.shared) {
            return;
        }
        int first = index & -Frames.PAGES;
        for (int i = first; i < first + Frames.PAGES; i++) {
            if (pages[i] != null) {
                Arrays.fill(page.frame, page.base, page.base + GuestMemory.PAGE_SIZE, (byte) 0);
                return;
            }
        }
        frames[index / Frames.PAGES] = null;
    }
}
