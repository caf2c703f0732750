package dev.tdb.sdt.internal.memory;

import static dev.tdb.sdt.internal.memory.Place.ZEROS;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A page of bytes that also lie elsewhere, such as in a file. Its owner may close it at any time, and then hears of the
 * next read or write before that is made.
 */
public abstract class Frame {

    /** Nothing is written here before {@link #fill} has given it bytes of its own. */
    final Place place = new Place(ZEROS);

    private final List<Lease> leases = new ArrayList<>(1);
    private boolean readable;
    private boolean writable;

    /** Readies it for an access that it is not open for, and returns false if there is no such page. */
    protected abstract boolean admit(boolean write);

    /** No address space holds it any more. Returns whether its bytes are still wanted. */
    protected abstract boolean unmapped();

    protected final void setOpen(boolean reads, boolean writes) {
        if (readable != reads || writable != writes) {
            readable = reads;
            writable = writes;
            for (int i = 0; i < leases.size(); i++) {
                leases.get(i).store().publish(leases.get(i).page());
            }
        }
    }

    /** Gives it these bytes, and zeros after them. */
    protected final void fill(byte[] bytes) {
        for (int i = 0; i < leases.size(); i++) {
            Page page = leases.get(i).page();
            leases.get(i).store().flushCode(page, page.address, GuestMemory.PAGE_SIZE);
        }
        if (place.holder() == null) {
            place.lieIn(Arrays.copyOf(bytes, GuestMemory.PAGE_SIZE));
        } else {
            place.write(0, bytes, 0, bytes.length);
            place.write(bytes.length, ZEROS, 0, GuestMemory.PAGE_SIZE - bytes.length);
        }
    }

    /** Copies its first bytes to the start of an array, and returns that. */
    protected final byte[] copyTo(byte[] into, int length) {
        place.read(0, into, 0, length);
        return into;
    }

    protected final boolean isMapped() {
        return !leases.isEmpty();
    }

    /** Whether instructions have been translated from it. Those run without touching it again. */
    protected final boolean holdsCode() {
        for (int i = 0; i < leases.size(); i++) {
            if (leases.get(i).page().code != null) {
                return true;
            }
        }
        return false;
    }

    final boolean isOpen(boolean write) {
        return write ? writable : readable;
    }

    final boolean open(boolean write) {
        return isOpen(write) || admit(write);
    }

    final void add(Lease lease) {
        leases.add(lease);
    }

    /** Returns whether its bytes are still wanted. */
    final boolean remove(Page page) {
        for (int i = leases.size() - 1; i >= 0; i--) {
            if (leases.get(i).page().equals(page)) {
                leases.remove(i);
            }
        }
        return !leases.isEmpty() || unmapped();
    }
}
