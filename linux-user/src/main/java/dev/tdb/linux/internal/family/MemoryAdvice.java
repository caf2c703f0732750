package dev.tdb.linux.internal.family;

import static dev.tdb.linux.internal.loader.Mapping.pageDown;
import static dev.tdb.linux.internal.loader.Mapping.pageUp;

import dev.tdb.host.internal.CachedFile;
import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.Outside;
import dev.tdb.host.internal.OutsideHandles;
import dev.tdb.linux.internal.io.Arguments;
import dev.tdb.linux.internal.kernel.KernelCall;
import dev.tdb.linux.internal.loader.Mapping;
import dev.tdb.linux.internal.quirk.Quirk;
import dev.tdb.sdt.internal.memory.Area;
import dev.tdb.sdt.internal.memory.Backing;
import dev.tdb.sdt.internal.memory.GuestMemory;
import dev.tdb.sdt.internal.memory.SharedMemory;
import java.util.Arrays;
import java.util.List;

/** The calls that advise on, flush, lock and ask about what is mapped, and leave it where it is. */
final class MemoryAdvice {
    private static final int MLOCK_ONFAULT = 1;
    /** {@code FALLOC_FL_PUNCH_HOLE} and {@code FALLOC_FL_KEEP_SIZE}. */
    private static final int PUNCH_HOLE = 3;

    private MemoryAdvice() {}

    static long madvise(KernelCall call) {
        long start = Placement.aligned(call.arg(0));
        long end = start + pageUp(call.arg(1));
        String advice = call.table().nameOf("madvise", call.intArg(2));
        Arguments.require(advice != null && advice.startsWith("MADV_"));
        if (call.has(Quirk.LAX_MEMORY_CALLS)) {
            for (Area area : new Placement(call).mapped(start, call.arg(1))) {
                Arguments.require(!List.of("MADV_REMOVE", "MADV_WIPEONFORK", "MADV_KEEPONFORK")
                        .contains(advice));
                if (String.valueOf(advice).startsWith("MADV_DONTNEED")) {
                    Area part = area.within(start, end);
                    call.memory().discard(part.start(), part.length());
                }
            }
            return 0;
        }
        Arguments.require(!"MADV_SPACEAVAIL".equals(advice));
        Arguments.require(Long.compareUnsigned(end, start) >= 0 && (end != start || call.arg(1) == 0));
        for (Area area : Placement.areasIn(call.memory(), start, end < 0 ? Long.MAX_VALUE : end)) {
            advise(call, String.valueOf(advice), area.within(start, end < 0 ? Long.MAX_VALUE : end));
        }
        new Placement(call).mapped(start, call.arg(1));
        return 0;
    }

    static long msync(KernelCall call) {
        int sync = call.table().constant("MS_SYNC");
        int both = call.table().constant("MS_ASYNC") | sync;
        int invalidate = call.table().constant("MS_INVALIDATE");
        int flags = Arguments.only(call.intArg(2), both | invalidate);
        Arguments.require((flags & both) != both);
        for (Area area : new Placement(call).mapped(Placement.aligned(call.arg(0)), call.arg(1))) {
            Mapping tag = Mapping.of(area);
            if ((flags & invalidate) != 0 && tag.has(Mapping.LOCKED)) {
                throw Errno.EBUSY.exception();
            }
            CachedFile file = CachedFile.behind(area.backing());
            if ((flags & sync) != 0 && tag.takesStores() && file != null) {
                if (file.takeRefusal()) {
                    throw Errno.EIO.exception();
                }
                call.files().outside().handles().sync(file.handle(), OutsideHandles.Flush.DATA);
            }
        }
        if (call.has(Quirk.MAPPINGS_ARE_COPIES)) {
            call.files().syncMappings();
        }
        return 0;
    }

    /** Every mapped page counts as resident: which are depends on the run, and a replay must get the same answer. */
    static long mincore(KernelCall call) {
        new Placement(call).mapped(Placement.aligned(call.arg(0)), call.arg(1));
        byte[] resident = new byte[GuestMemory.PAGE_SIZE];
        Arrays.fill(resident, (byte) 1);
        long pages = pageUp(call.arg(1)) / GuestMemory.PAGE_SIZE;
        for (long done = 0; done < pages; done += resident.length) {
            call.memory().write(call.arg(2) + done, resident, 0, (int) Math.min(resident.length, pages - done));
        }
        return 0;
    }

    static long lockAll(KernelCall call) {
        int which = call.table().constant("MCL_CURRENT") | call.table().constant("MCL_FUTURE");
        int flags = Arguments.only(call.intArg(0), which | call.table().constant("MCL_ONFAULT"));
        Arguments.require((flags & which) != 0);
        return 0;
    }

    static long unlockAll(KernelCall call) {
        for (Area area : call.memory().areas()) {
            mark(call.memory(), area, Mapping.LOCKED, false);
        }
        return 0;
    }

    static long lock(KernelCall call, int flags, boolean on) {
        Arguments.only(flags, MLOCK_ONFAULT);
        long start = pageDown(call.arg(0));
        long length = call.arg(0) - start + call.arg(1);
        for (Area area : new Placement(call).mapped(start, length)) {
            mark(
                    call.memory(),
                    area.within(start, start + pageUp(length)),
                    Mapping.LOCKED,
                    on && !call.has(Quirk.LAX_MEMORY_CALLS));
        }
        return 0;
    }

    /** Makes a child's copy of an address space what its parent advised. */
    static void forked(GuestMemory memory) {
        for (Area area : memory.areas()) {
            if (Mapping.of(area).has(Mapping.NOT_FORKED)) {
                memory.unmap(area.start(), area.length());
                continue;
            }
            if (Mapping.of(area).has(Mapping.WIPED_BY_FORK)) {
                memory.discard(area.start(), area.length());
            }
            mark(memory, area, Mapping.LOCKED, false);
        }
    }

    private static void advise(KernelCall call, String advice, Area area) {
        GuestMemory memory = call.memory();
        boolean locked = Mapping.of(area).has(Mapping.LOCKED);
        boolean anonymous = area.backing().equals(Backing.ZEROS);
        switch (advice) {
            case "MADV_DONTNEED", "MADV_DONTNEED_LOCKED" -> {
                Arguments.require(!locked || advice.endsWith("LOCKED"));
                memory.discard(area.start(), area.length());
            }
            case "MADV_FREE" -> Arguments.require(anonymous && !locked);
            case "MADV_COLD", "MADV_PAGEOUT" -> Arguments.require(!locked);
            case "MADV_REMOVE" -> {
                Arguments.require(!anonymous && !locked);
                memory.changeBacking(
                        area.start(), area.length(), () -> remove(call.files().outside(), area));
            }
            case "MADV_DONTFORK", "MADV_DOFORK" ->
                mark(memory, area, Mapping.NOT_FORKED, advice.equals("MADV_DONTFORK"));
            case "MADV_WIPEONFORK" -> {
                Arguments.require(anonymous);
                mark(memory, area, Mapping.WIPED_BY_FORK, true);
            }
            case "MADV_KEEPONFORK" -> mark(memory, area, Mapping.WIPED_BY_FORK, false);
            case "MADV_POPULATE_READ", "MADV_POPULATE_WRITE" -> {
                Arguments.require(
                        (area.rights() & (advice.endsWith("READ") ? GuestMemory.READ : GuestMemory.WRITE)) != 0);
                // The last page is the first to lie past the end of a file.
                if (memory.peek(area.end() - 1, new byte[1], 0, 1) == 0) {
                    throw Errno.EFAULT.exception();
                }
            }
            case "MADV_HWPOISON", "MADV_SOFT_OFFLINE" -> throw Errno.EPERM.exception();
            default -> {
                // The rest is advice, which need not be taken.
            }
        }
    }

    private static void remove(Outside outside, Area area) {
        if (!Mapping.of(area).takesStores()) {
            throw Errno.EACCES.exception();
        }
        CachedFile file = CachedFile.behind(area.backing());
        if (area.backing() instanceof SharedMemory shared) {
            shared.clear(area.offset(), area.offset() + area.length());
        } else if (file != null) {
            outside.pages().changing(file.id(), file.handle(), area.offset(), area.offset() + area.length());
            outside.handles().allocate(file.handle(), PUNCH_HOLE, area.offset(), area.length());
        }
    }

    private static void mark(GuestMemory memory, Area area, int mark, boolean on) {
        if (Mapping.of(area).has(mark) != on) {
            memory.retag(area.start(), area.length(), Mapping.of(area).with(mark, on));
        }
    }
}
