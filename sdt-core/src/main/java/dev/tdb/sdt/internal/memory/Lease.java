package dev.tdb.sdt.internal.memory;

/**
 * A page's hold on a frame.
 *
 * @param frame whose bytes the page shows
 * @param store where the page is resident
 * @param page the page
 * @param borrowed whether the page takes a copy of its own before it is written
 */
record Lease(Frame frame, PageStore store, Page page, boolean borrowed) {
    boolean allows(boolean write) {
        return frame.isOpen(write) && !(write && borrowed);
    }
}
