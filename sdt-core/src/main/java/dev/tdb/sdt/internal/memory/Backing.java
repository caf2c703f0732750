package dev.tdb.sdt.internal.memory;

/** The first contents of an area. Writes stay private to the address space, unless this is shared. */
@FunctionalInterface
public interface Backing {
    Backing ZEROS = new Backing() {
        // Linking a lambda here would cost every start a millisecond.
        @Override
        public boolean fill(long offset, byte[] page) {
            return true;
        }
    };

    /**
     * Fills one zeroed page when it is first touched. That moment differs between runs, so the bytes must not.
     *
     * @return false if there is no such page
     */
    boolean fill(long offset, byte[] page);

    /** Whether every area that it backs sees the others' writes. */
    default boolean isShared() {
        return false;
    }
}
