package dev.tdb.sdt.internal.memory;

/**
 * All that a store to one place on a watched page needs, so that the next store there costs a few instructions. It is
 * good until any page changes its state.
 */
final class WatchedSlot {
    private long address;
    private int size;
    private long version;

    byte[] frame = new byte[0];
    int at;

    /** The one watch that the store touches. */
    int watch;

    /** The bits of that watch, least significant byte first; 0 if there is none. */
    long watchedBits;

    boolean judgeBefore;

    boolean serves(long storeAddress, int storeSize, long pagesVersion) {
        return address == storeAddress && size == storeSize && version == pagesVersion;
    }

    void assign(Page page, long storeAddress, int storeSize, long pagesVersion) {
        address = storeAddress;
        size = storeSize;
        version = pagesVersion;
        frame = page.frame;
        at = page.at(address);
    }
}
