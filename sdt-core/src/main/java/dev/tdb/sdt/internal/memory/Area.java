package dev.tdb.sdt.internal.memory;

/**
 * A mapped range. Splitting one keeps the backing and the tag, and adjusts the offset.
 *
 * @param start the first address
 * @param end the address after the last
 * @param rights a sum of {@link GuestMemory#READ}, {@link GuestMemory#WRITE} and {@link GuestMemory#EXECUTE}
 * @param backing where the first contents come from
 * @param offset the position of {@code start} in the backing
 * @param tag an immutable value of the kernel's own, such as a name
 */
public record Area(long start, long end, int rights, Backing backing, long offset, Object tag) {
    public long length() {
        return end - start;
    }

    Area slice(long from, long to) {
        return new Area(from, to, rights, backing, offset + from - start, tag);
    }
}
