package dev.tdb.linux.internal.loader;

import dev.tdb.linux.internal.abi.Platform;
import dev.tdb.sdt.internal.memory.Area;
import dev.tdb.sdt.internal.memory.Backing;
import dev.tdb.sdt.internal.memory.GuestMemory;

/** The first thread's stack. It is mapped whole, since untouched pages cost nothing. */
public final class MainStack {
    /**
     * How many times {@code RLIMIT_STACK} it holds. Frames that save a register window are several times a host's, and
     * a recursion that fits on the host should fit here.
     */
    private static final int GENEROSITY = 4;
    /** Room for the largest arguments, and some frames. */
    private static final long MIN_SIZE = Invocation.MAX_BYTES + (1 << 18);

    private static final long MAX_SIZE = 1 << 30;
    /** What is left free for it, so that a program can raise its limit as it runs. */
    private static final long MIN_ROOM = 256 << 20;
    /** So wide that even a large frame cannot step over it. */
    private static final long GUARD = 2 << 20;

    private MainStack() {}

    /** Maps it, and returns the address below which other mappings go. */
    static long map(GuestMemory memory, Platform platform, long limit, int rights) {
        long top = platform.stackTop();
        long size = sizeFor(limit);
        memory.map(new Area(top - size, top, rights, Backing.ZEROS, 0, Mapping.STACK));
        return top - Math.max(size, MIN_ROOM) - GUARD;
    }

    /** Extends it for a raised limit, as far as there is room. */
    public static void grow(GuestMemory memory, Image image, long limit) {
        long top = image.platform().stackTop();
        long start = Math.max(top - sizeFor(limit), image.mappingTop() + GUARD);
        for (Area area : memory.areas()) {
            if (Mapping.of(area).name().equals(Mapping.STACK.name())) {
                if (start < area.start() && memory.isFree(start, area.start() - start)) {
                    memory.map(new Area(start, area.start(), area.rights(), Backing.ZEROS, 0, Mapping.STACK));
                }
                return;
            }
        }
    }

    private static long sizeFor(long limit) {
        return Math.max(MIN_SIZE, Mapping.pageUp(Math.min(limit, MAX_SIZE / GENEROSITY) * GENEROSITY));
    }
}
