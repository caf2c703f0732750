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

    /** Its part in a range that overlaps it. */
    public Area within(long from, long to) {
        return slice(Math.max(from, start), Math.min(to, end));
    }

    Area slice(long from, long to) {
        return new Area(from, to, rights, backing, offsetOf(from), tag);
    }

    Area withRights(int value) {
        return new Area(start, end, value, backing, offset, tag);
    }

    Area movedBy(long distance) {
        return new Area(start + distance, end + distance, rights, backing, offset, tag);
    }

    long offsetOf(long address) {
        return offset + address - start;
    }

    boolean isZeroFilled() {
        return Backing.ZEROS.equals(backing);
    }

    /** Whether an untouched page at this address reads the same in both. */
    boolean sameSource(Area other, long address) {
        return backing.equals(other.backing) && (isZeroFilled() || offsetOf(address) == other.offsetOf(address));
    }

    /** The rights as the hardware applies them: a page with any right can be read. */
    int effectiveRights() {
        return rights == 0 ? 0 : rights | GuestMemory.READ;
    }
}
