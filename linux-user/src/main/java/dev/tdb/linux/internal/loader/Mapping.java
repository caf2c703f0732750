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
 * @param marks a sum of what {@code madvise} and {@code mlock} have said of it
 */
public record Mapping(String name, long inode, boolean shared, boolean mayWrite, int marks) {
    public static final int NOT_FORKED = 1;
    public static final int WIPED_BY_FORK = 2;
    public static final int LOCKED = 4;

    public static final Mapping ANONYMOUS = privateTo("", 0);
    public static final Mapping HEAP = privateTo("[heap]", 0);
    public static final Mapping STACK = privateTo("[stack]", 0);

    public Mapping(String name, long inode, boolean shared, boolean mayWrite) {
        this(name, inode, shared, mayWrite, 0);
    }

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

    public boolean has(int mark) {
        return (marks & mark) != 0;
    }

    public Mapping with(int mark, boolean on) {
        return new Mapping(name, inode, shared, mayWrite, on ? marks | mark : marks & ~mark);
    }

    /** Whether stores to it reach other mappings, now or after an {@code mprotect}. */
    public boolean takesStores() {
        return shared && mayWrite;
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
                && mayWrite == that.mayWrite
                && marks == that.marks;
    }

    @Override
    public int hashCode() {
        return name.hashCode();
    }
}
