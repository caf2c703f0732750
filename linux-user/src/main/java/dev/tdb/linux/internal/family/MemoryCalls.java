package dev.tdb.linux.internal.family;

import static dev.tdb.linux.internal.loader.Mapping.pageDown;
import static dev.tdb.linux.internal.loader.Mapping.pageUp;

import dev.tdb.host.internal.Errno;
import dev.tdb.linux.internal.abi.AbiTable;
import dev.tdb.linux.internal.file.FileMapping;
import dev.tdb.linux.internal.io.Arguments;
import dev.tdb.linux.internal.kernel.Family;
import dev.tdb.linux.internal.kernel.KernelCall;
import dev.tdb.linux.internal.loader.Loader;
import dev.tdb.linux.internal.loader.Mapping;
import dev.tdb.linux.internal.task.AddressSpace;
import dev.tdb.sdt.internal.memory.Area;
import dev.tdb.sdt.internal.memory.Backing;
import dev.tdb.sdt.internal.memory.GuestMemory;
import dev.tdb.sdt.internal.memory.SharedMemory;
import java.util.Arrays;
import java.util.List;

/** {@code brk}, {@code mmap} and the calls that change or ask about mappings. */
public final class MemoryCalls implements Family {
    private static final int PROT_READ = 1;
    private static final int PROT_WRITE = 2;
    private static final int PROT_EXEC = 4;
    private static final int PROT_GROWSDOWN = 0x0100_0000;
    /** The three rights, {@code PROT_SEM} and {@code PROT_GROWSDOWN}. Nothing grows up. */
    private static final int PROT_KNOWN = 0x0100_000f;

    private static final int MLOCK_ONFAULT = 1;
    private static final int MREMAP_MAYMOVE = 1;
    private static final int MREMAP_FIXED = 2;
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
            case "madvise" -> madvise(call);
            case "msync" -> msync(call);
            case "mincore" -> mincore(call);
            case "mlock", "munlock" -> lock(call, 0);
            case "mlock2" -> lock(call, call.intArg(2));
            case "mlockall" -> lockAll(call);
            case "munlockall" -> 0;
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
        int unit = shared ? GuestMemory.PAGE_SIZE : OFFSET_UNIT;
        if (call.arg(1) == 0 || offset % unit != 0 || type == 0 || type > table.constant("MAP_SHARED_VALIDATE")) {
            throw Errno.EINVAL.exception();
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

        if (anonymous) {
            Backing backing = shared ? new SharedMemory(Backing.ZEROS) : Backing.ZEROS;
            Mapping tag = shared ? new Mapping("", 0, true, true) : Mapping.ANONYMOUS;
            call.memory().map(new Area(start, start + length, rights, backing, 0, tag));
        } else {
            FileMapping file =
                    call.files().map(call.intArg(4), offset, length, shared, (rights & GuestMemory.WRITE) != 0);
            Mapping tag = new Mapping(file.name(), file.id().inode(), shared, file.mayWrite());
            call.memory().map(new Area(start, start + length, rights, file.backing(), offset, tag));
        }
        return start;
    }

    private static long munmap(KernelCall call) {
        long start = aligned(call.arg(0));
        long length = pageUp(call.arg(1));
        long limit = call.process().abi().platform().addressLimit();
        if (length <= 0 || start < 0 || length > limit - start) {
            throw Errno.EINVAL.exception();
        }
        for (Area area : Placement.areasIn(call.memory(), start, start + length)) {
            if (Mapping.of(area).shared() && Mapping.of(area).isFile()) {
                call.files().syncMappings();
            }
        }
        call.memory().unmap(start, length);
        call.process().space.freed(start + length);
        return 0;
    }

    private static long mprotect(KernelCall call) {
        long start = aligned(call.arg(0));
        int protection = call.intArg(2);
        if ((protection & ~PROT_KNOWN) != 0) {
            throw Errno.EINVAL.exception();
        }
        List<Area> areas = mapped(call, start, call.arg(1));
        if (areas.isEmpty()) {
            return 0;
        }
        for (Area area : areas) {
            if ((protection & PROT_WRITE) != 0 && !Mapping.of(area).mayWrite()) {
                throw Errno.EACCES.exception();
            }
        }
        long end = start + pageUp(call.arg(1));
        long from = (protection & PROT_GROWSDOWN) != 0 ? areas.get(0).start() : start;
        call.memory().protect(from, end - from, rights(protection));
        return 0;
    }

    private static long mremap(KernelCall call) {
        GuestMemory memory = call.memory();
        Placement placement = new Placement(call);
        long old = aligned(call.arg(0));
        int flags = call.intArg(3);
        if ((flags & ~(MREMAP_MAYMOVE | MREMAP_FIXED)) != 0 || flags == MREMAP_FIXED || call.arg(2) == 0) {
            throw Errno.EINVAL.exception();
        }
        long oldLength = placement.length(call.arg(1));
        long length = placement.length(call.arg(2));
        long kept = Math.min(oldLength, length);
        Area last = memory.areaAt(old + Math.max(kept - 1, 0));
        if (last == null || !Placement.isMapped(memory, old, old + kept)) {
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
        } else if (length > kept && !placement.isAvailable(old + kept, length - kept)) {
            if ((flags & MREMAP_MAYMOVE) == 0) {
                throw Errno.ENOMEM.exception();
            }
            start = placement.find(0, length, shared, offset);
        }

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
        return start;
    }

    private static long madvise(KernelCall call) {
        long start = aligned(call.arg(0));
        long end = start + pageUp(call.arg(1));
        String advice = call.table().nameOf("madvise", call.intArg(2));
        if (advice == null || !advice.startsWith("MADV_")) {
            throw Errno.EINVAL.exception();
        }
        for (Area area : mapped(call, start, call.arg(1))) {
            long from = Math.max(start, area.start());
            long length = Math.min(end, area.end()) - from;
            switch (advice) {
                case "MADV_DONTNEED", "MADV_DONTNEED_LOCKED" -> call.memory().discard(from, length);
                case "MADV_REMOVE", "MADV_WIPEONFORK", "MADV_KEEPONFORK" -> throw Errno.EINVAL.exception();
                default -> {
                    // The rest is advice, which need not be taken.
                }
            }
        }
        return 0;
    }

    private static long msync(KernelCall call) {
        int both = call.table().constant("MS_ASYNC") | call.table().constant("MS_SYNC");
        int flags = call.intArg(2);
        if ((flags & ~(both | call.table().constant("MS_INVALIDATE"))) != 0 || (flags & both) == both) {
            throw Errno.EINVAL.exception();
        }
        mapped(call, aligned(call.arg(0)), call.arg(1));
        call.files().syncMappings();
        return 0;
    }

    /** Every mapped page counts as resident: which are depends on the run, and a replay must get the same answer. */
    private static long mincore(KernelCall call) {
        mapped(call, aligned(call.arg(0)), call.arg(1));
        byte[] resident = new byte[GuestMemory.PAGE_SIZE];
        Arrays.fill(resident, (byte) 1);
        long pages = pageUp(call.arg(1)) / GuestMemory.PAGE_SIZE;
        for (long done = 0; done < pages; done += resident.length) {
            call.memory().write(call.arg(2) + done, resident, 0, (int) Math.min(resident.length, pages - done));
        }
        return 0;
    }

    private static long lockAll(KernelCall call) {
        int which = call.table().constant("MCL_CURRENT") | call.table().constant("MCL_FUTURE");
        int flags = Arguments.only(call.intArg(0), which | call.table().constant("MCL_ONFAULT"));
        Arguments.require((flags & which) != 0);
        return 0;
    }

    private static long lock(KernelCall call, int flags) {
        Arguments.only(flags, MLOCK_ONFAULT);
        long start = pageDown(call.arg(0));
        mapped(call, start, call.arg(0) - start + call.arg(1));
        return 0;
    }

    /** The areas of a range, or ENOMEM if it has a hole. */
    private static List<Area> mapped(KernelCall call, long start, long length) {
        long end = start + new Placement(call).length(length);
        if (start < 0 || end < start || !Placement.isMapped(call.memory(), start, end)) {
            throw Errno.ENOMEM.exception();
        }
        return Placement.areasIn(call.memory(), start, end);
    }

    private static long aligned(long address) {
        if (address != pageDown(address)) {
            throw Errno.EINVAL.exception();
        }
        return address;
    }

    private static int rights(int protection) {
        return ((protection & (PROT_READ | PROT_WRITE | PROT_EXEC)) != 0 ? GuestMemory.READ : 0)
                | ((protection & PROT_WRITE) != 0 ? GuestMemory.WRITE : 0)
                | ((protection & PROT_EXEC) != 0 ? GuestMemory.EXECUTE : 0);
    }
}
