package dev.tdb.linux.internal.family;

import static dev.tdb.linux.internal.family.Placement.aligned;
import static dev.tdb.linux.internal.loader.Mapping.pageUp;

import dev.tdb.host.internal.CachedFile;
import dev.tdb.host.internal.Errno;
import dev.tdb.linux.internal.abi.AbiTable;
import dev.tdb.linux.internal.abi.Signal;
import dev.tdb.linux.internal.file.FileMapping;
import dev.tdb.linux.internal.io.Arguments;
import dev.tdb.linux.internal.kernel.Family;
import dev.tdb.linux.internal.kernel.KernelCall;
import dev.tdb.linux.internal.loader.Loader;
import dev.tdb.linux.internal.loader.Mapping;
import dev.tdb.linux.internal.quirk.Quirk;
import dev.tdb.linux.internal.task.AddressSpace;
import dev.tdb.sdt.internal.memory.Area;
import dev.tdb.sdt.internal.memory.Backing;
import dev.tdb.sdt.internal.memory.GuestMemory;
import dev.tdb.sdt.internal.memory.SharedMemory;
import java.util.ArrayList;
import java.util.List;

/** {@code brk}, {@code mmap} and the calls that move, remove and protect mappings. */
public final class MemoryCalls implements Family {
    private static final int PROT_READ = 1;
    private static final int PROT_WRITE = 2;
    private static final int PROT_EXEC = 4;
    private static final int PROT_GROWSDOWN = 0x0100_0000;
    /** The three rights, {@code PROT_SEM} and {@code PROT_GROWSDOWN}. Nothing grows up. */
    private static final int PROT_KNOWN = 0x0100_000f;

    private static final int MREMAP_MAYMOVE = 1;
    private static final int MREMAP_FIXED = 2;
    private static final int MREMAP_DONTUNMAP = 4;
    /** The flags that {@code MAP_SHARED_VALIDATE} lets pass, beside the type. */
    private static final List<String> VALID_FLAGS = List.of(
            "MAP_FIXED",
            "MAP_ANONYMOUS",
            "MAP_DENYWRITE",
            "MAP_EXECUTABLE",
            "MAP_GROWSDOWN",
            "MAP_LOCKED",
            "MAP_NORESERVE",
            "MAP_POPULATE",
            "MAP_NONBLOCK",
            "MAP_STACK",
            "MAP_HUGETLB",
            "MAP_FIXED_NOREPLACE");
    /** The unit of {@code mmap2}'s offset, whatever the page size. */
    private static final int OFFSET_UNIT = 4096;

    @Override
    public long serve(KernelCall call) {
        return switch (call.name()) {
            case "brk" -> brk(call, call.arg(0));
            case "mmap" -> mmap(call, call.arg(5));
            case "mmap2" -> mmap(call, call.arg(5) * OFFSET_UNIT);
            case "munmap" -> munmap(call);
            case "mprotect" -> mprotect(call);
            case "mremap" -> mremap(call);
            case "madvise" -> MemoryAdvice.madvise(call);
            case "msync" -> MemoryAdvice.msync(call);
            case "mincore" -> MemoryAdvice.mincore(call);
            case "mlock" -> MemoryAdvice.lock(call, 0, true);
            case "mlock2" -> MemoryAdvice.lock(call, call.intArg(2), true);
            case "munlock" -> MemoryAdvice.lock(call, 0, false);
            case "mlockall" -> MemoryAdvice.lockAll(call);
            case "munlockall" -> MemoryAdvice.unlockAll(call);
            case "getpagesize" -> GuestMemory.PAGE_SIZE;
            default -> KernelCall.UNKNOWN;
        };
    }

    private static long brk(KernelCall call, long wanted) {
        AddressSpace space = call.process().space;
        GuestMemory memory = call.memory();
        long heapStart = space.image.heapStart();
        if (wanted < heapStart
                || wanted > call.process().abi().platform().addressLimit()
                || wanted - heapStart > call.limit("RLIMIT_DATA")) {
            return space.programBreak;
        }
        long end = pageUp(space.programBreak);
        long newEnd = pageUp(wanted);
        if (newEnd < end) {
            memory.unmap(newEnd, end - newEnd);
        } else if (newEnd > end) {
            if (!memory.isFree(end, newEnd - end) || !new Placement(call).allows(newEnd - end, true)) {
                return space.programBreak;
            }
            int rights = Loader.heapRights(call.files().shared().system().quirks());
            memory.map(new Area(end, newEnd, rights, Backing.ZEROS, end - heapStart, Mapping.HEAP));
        }
        space.programBreak = wanted;
        return wanted;
    }

    private static long mmap(KernelCall call, long offset) {
        AbiTable table = call.table();
        int flags = call.intArg(3);
        int type = flags & table.constant("MAP_TYPE");
        boolean anonymous = (flags & table.constant("MAP_ANONYMOUS")) != 0;
        boolean shared = type != table.constant("MAP_PRIVATE");
        boolean lax = call.has(Quirk.LAX_MEMORY_CALLS);
        int unit = shared || !lax ? GuestMemory.PAGE_SIZE : OFFSET_UNIT;
        if (!lax && !anonymous && offset % unit == 0) {
            call.files().get(call.intArg(4));
        }
        if (call.arg(1) == 0 || offset % unit != 0 || type == 0 || type > table.constant("MAP_SHARED_VALIDATE")) {
            throw Errno.EINVAL.exception();
        }
        if (!lax) {
            checkFlags(table, flags, anonymous, shared);
        }
        Placement placement = new Placement(call);
        long length = placement.length(call.arg(1));
        if (!anonymous && (offset < 0 || offset + length < 0)) {
            throw Errno.EOVERFLOW.exception();
        }
        int rights = rights(call.intArg(2));
        boolean reserves =
                anonymous && (rights & GuestMemory.WRITE) != 0 && (flags & table.constant("MAP_NORESERVE")) == 0;
        if (!placement.allows(length, reserves)) {
            throw Errno.ENOMEM.exception();
        }

        long start;
        if ((flags & (table.constant("MAP_FIXED") | table.constant("MAP_FIXED_NOREPLACE"))) == 0) {
            start = placement.find(call.arg(0), length, shared, anonymous ? 0 : offset);
        } else {
            start = placement.fixed(call.arg(0), length);
            if ((flags & table.constant("MAP_FIXED_NOREPLACE")) != 0
                    && !call.memory().isFree(start, length)) {
                throw Errno.EEXIST.exception();
            }
        }

        Backing backing;
        Mapping tag;
        if (anonymous) {
            backing = shared ? new SharedMemory(Backing.ZEROS) : Backing.ZEROS;
            tag = shared ? new Mapping("", 0, true, true) : Mapping.ANONYMOUS;
        } else {
            boolean library = (flags & table.constant("MAP_DENYWRITE")) != 0 || (rights & GuestMemory.EXECUTE) != 0;
            boolean writable = (rights & GuestMemory.WRITE) != 0;
            FileMapping.Wish wish = new FileMapping.Wish(offset, length, shared, writable, library);
            FileMapping file = call.files().mappings().map(call.files().get(call.intArg(4)), wish);
            backing = file.backing();
            tag = new Mapping(file.name(), file.id().inode(), shared, file.mayWrite());
        }
        if (!lax && (flags & table.constant("MAP_LOCKED")) != 0) {
            tag = tag.with(Mapping.LOCKED, true);
        }
        List<Area> replaced = areasIn(call, start, length);
        call.memory().map(new Area(start, start + length, rights, backing, anonymous ? 0 : offset, tag));
        unmapped(call, replaced);
        return start;
    }

    private static void checkFlags(AbiTable table, int flags, boolean anonymous, boolean shared) {
        if ((flags & table.constant("MAP_HUGETLB")) != 0) {
            throw (anonymous ? Errno.ENOMEM : Errno.EINVAL).exception();
        }
        if ((flags & table.constant("MAP_TYPE")) == table.constant("MAP_SHARED_VALIDATE")) {
            Arguments.require(!anonymous);
            int unknown = flags & ~table.constant("MAP_TYPE");
            for (String flag : VALID_FLAGS) {
                unknown &= ~table.constant(flag);
            }
            if (unknown != 0) {
                throw Errno.EOPNOTSUPP.exception();
            }
        }
        Arguments.require((flags & table.constant("MAP_GROWSDOWN")) == 0 || (anonymous && !shared));
    }

    private static long munmap(KernelCall call) {
        long start = aligned(call.arg(0));
        long length = pageUp(call.arg(1));
        long limit = call.process().abi().platform().addressLimit();
        if (length <= 0 || start < 0 || length > limit - start) {
            throw Errno.EINVAL.exception();
        }
        List<Area> areas = areasIn(call, start, length);
        for (Area area : areas) {
            Mapping tag = Mapping.of(area);
            CachedFile file = CachedFile.behind(area.backing());
            if (tag.shared() && tag.isFile() && call.has(Quirk.MAPPINGS_ARE_COPIES)) {
                call.files().syncMappings();
            } else if (tag.takesStores() && file != null && file.takeRefusal()) {
                // Linux would have sent it at the store.
                call.raise(Signal.SIGBUS);
            }
        }
        call.memory().unmap(start, length);
        call.process().space.freed(start + length);
        unmapped(call, areas);
        return 0;
    }

    private static long mprotect(KernelCall call) {
        long start = aligned(call.arg(0));
        int protection = call.intArg(2);
        boolean lax = call.has(Quirk.LAX_MEMORY_CALLS);
        if (!lax && call.arg(1) == 0) {
            return 0;
        }
        Arguments.only(protection, PROT_KNOWN);
        long end = start + new Placement(call).length(call.arg(1));
        if (lax) {
            for (Area area : new Placement(call).mapped(start, call.arg(1))) {
                checkMayWrite(area, protection);
            }
        }
        // As in Linux, what comes before a hole or a refusal is changed.
        for (long at = start; at != end; ) {
            Area area = call.memory().areaAt(at);
            if (area == null) {
                throw Errno.ENOMEM.exception();
            }
            boolean growsDown = at == start && (protection & PROT_GROWSDOWN) != 0;
            Arguments.require(lax || !growsDown || Mapping.of(area).name().equals(Mapping.STACK.name()));
            checkMayWrite(area, protection);
            long from = growsDown ? area.start() : at;
            at = Math.min(area.end(), end);
            call.memory().protect(from, at - from, rights(protection));
        }
        return 0;
    }

    private static void checkMayWrite(Area area, int protection) {
        if ((protection & PROT_WRITE) != 0 && !Mapping.of(area).mayWrite()) {
            throw Errno.EACCES.exception();
        }
    }

    private static long mremap(KernelCall call) {
        GuestMemory memory = call.memory();
        Placement placement = new Placement(call);
        long old = aligned(call.arg(0));
        int flags = call.intArg(3);
        boolean lax = call.has(Quirk.LAX_MEMORY_CALLS);
        Arguments.only(flags, MREMAP_MAYMOVE | MREMAP_FIXED | (lax ? 0 : MREMAP_DONTUNMAP));
        boolean keepsOld = (flags & MREMAP_DONTUNMAP) != 0;
        Arguments.require((flags == 0 || (flags & MREMAP_MAYMOVE) != 0) && call.arg(2) != 0);
        Arguments.require(!keepsOld || pageUp(call.arg(1)) == pageUp(call.arg(2)));
        long oldLength = placement.length(call.arg(1));
        long length = placement.length(call.arg(2));
        long kept = Math.min(oldLength, length);
        Area last = memory.areaAt(old + Math.max(kept - 1, 0));
        if (last == null || !Placement.isMapped(memory, old, old + kept)) {
            throw Errno.EFAULT.exception();
        }
        if (!lax && (length > oldLength || keepsOld) && old < last.start()) {
            throw Errno.EFAULT.exception();
        }
        boolean shared = Mapping.of(last).shared();
        if (oldLength == 0 && !shared) {
            throw Errno.EINVAL.exception();
        }
        if (length > oldLength
                && !placement.allows(length - oldLength, last.backing().equals(Backing.ZEROS))) {
            throw Errno.ENOMEM.exception();
        }

        long offset = last.offset() + old - last.start();
        long start = old;
        if ((flags & MREMAP_FIXED) != 0) {
            start = placement.fixed(call.arg(4), length);
            if (start < old + oldLength && old < start + length) {
                throw Errno.EINVAL.exception();
            }
        } else if (keepsOld || (length > kept && !placement.isAvailable(old + kept, length - kept))) {
            if ((flags & MREMAP_MAYMOVE) == 0) {
                throw Errno.ENOMEM.exception();
            }
            start = placement.find(0, length, shared, offset);
        }

        List<Area> replaced = new ArrayList<>(areasIn(call, old + kept, oldLength - kept));
        replaced.addAll(areasIn(call, start, length));
        call.process().space.freed(old + oldLength);
        if (oldLength > kept) {
            memory.unmap(old + kept, placement.clip(old + kept, oldLength - kept));
        }
        if (start != old && kept > 0) {
            memory.move(old, kept, start);
        }
        if (length > kept) {
            memory.map(
                    new Area(start + kept, start + length, last.rights(), last.backing(), offset + kept, last.tag()));
        }
        if (keepsOld) {
            memory.map(last.within(old, old + kept));
        }
        CachedFile file = CachedFile.behind(last.backing());
        if (file != null) {
            call.files().outside().pages().grown(file, offset, length);
        }
        unmapped(call, replaced);
        return start;
    }

    private static List<Area> areasIn(KernelCall call, long start, long length) {
        return call.memory().isFree(start, length)
                ? List.of()
                : Placement.areasIn(call.memory(), start, start + length);
    }

    /** Lets go of the files whose last areas were among these. */
    private static void unmapped(KernelCall call, List<Area> areas) {
        for (Area area : areas) {
            CachedFile file = CachedFile.behind(area.backing());
            if (file != null) {
                call.files().mappings().unmapped(file);
            }
        }
    }

    private static int rights(int protection) {
        return ((protection & (PROT_READ | PROT_WRITE | PROT_EXEC)) != 0 ? GuestMemory.READ : 0)
                | ((protection & PROT_WRITE) != 0 ? GuestMemory.WRITE : 0)
                | ((protection & PROT_EXEC) != 0 ? GuestMemory.EXECUTE : 0);
    }
}
