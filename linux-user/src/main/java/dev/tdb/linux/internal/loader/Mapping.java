package dev.tdb.linux.internal.loader;

import dev.tdb.sdt.internal.memory.Area;
import dev.tdb.sdt.internal.memory.GuestMemory;

/**
 * The tag of every memory area.
 *
 * @param name a file's path, a name in brackets such as {@code [heap]}, or empty
 * @param inode the file's number, or 0
 * @param shared whether writes reach other mappings
 * @param mayWrite whether it may be made writable
 */
public record Mapping(String name, long inode, boolean shared, boolean mayWrite) {
    public static final Mapping ANONYMOUS = privateTo("", 0);
    public static final Mapping HEAP = privateTo("[heap]", 0);
    public static final Mapping STACK = privateTo("[stack]", 0);

    static Mapping privateTo(String name, long inode) {
        return new Mapping(name, inode, false, true);
    }

    public static Mapping of(Area area) {
        return (Mapping) area.tag();
    }

    public static long pageDown(long address) {
        return address & -GuestMemory.PAGE_SIZE;
    }

    public static long pageUp(long address) {
        return pageDown(address + GuestMemory.PAGE_SIZE - 1);
    }

    public boolean isFile() {
        return name.startsWith("/");
    }

    // Written out, because linking a record's own costs tens of milliseconds.
    @Override
    public boolean equals(Object other) {
        return other instanceof Mapping that
                && name.equals(that.name)
                && inode == that.inode
                && shared == that.shared
                && mayWrite == that.mayWrite;
    }

    @Override
    public int hashCode() {
        return name.hashCode();
    }
}
