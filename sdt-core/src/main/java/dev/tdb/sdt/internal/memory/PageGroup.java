package dev.tdb.sdt.internal.memory;

import org.jspecify.annotations.Nullable;

/** The pages of 4 MiB of address space. A page that is not resident has the content of its image, if it has one. */
final class PageGroup {
    static final int PAGES = 512;
    static final long BYTES = (long) PAGES * GuestMemory.PAGE_SIZE;

    final long address;
    final @Nullable Page[] pages = new Page[PAGES];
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
}
