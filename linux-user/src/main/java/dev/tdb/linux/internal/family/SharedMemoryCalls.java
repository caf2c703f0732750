package dev.tdb.linux.internal.family;

import static dev.tdb.linux.internal.family.KeyedObjects.EXECUTE;
import static dev.tdb.linux.internal.family.KeyedObjects.IPC_64;
import static dev.tdb.linux.internal.family.KeyedObjects.IPC_INFO;
import static dev.tdb.linux.internal.family.KeyedObjects.IPC_PRIVATE;
import static dev.tdb.linux.internal.family.KeyedObjects.IPC_RMID;
import static dev.tdb.linux.internal.family.KeyedObjects.IPC_SET;
import static dev.tdb.linux.internal.family.KeyedObjects.IPC_STAT;
import static dev.tdb.linux.internal.family.KeyedObjects.MAX_OBJECTS;
import static dev.tdb.linux.internal.family.KeyedObjects.READ;
import static dev.tdb.linux.internal.family.KeyedObjects.WRITE;

import dev.tdb.host.internal.Errno;
import dev.tdb.linux.internal.io.Arguments;
import dev.tdb.linux.internal.ipc.SharedSegment;
import dev.tdb.linux.internal.kernel.Family;
import dev.tdb.linux.internal.kernel.Kernel;
import dev.tdb.linux.internal.kernel.KernelCall;
import dev.tdb.linux.internal.loader.Mapping;
import dev.tdb.linux.internal.quirk.Quirk;
import dev.tdb.linux.internal.task.LinuxProcess;
import dev.tdb.sdt.internal.memory.Area;
import dev.tdb.sdt.internal.memory.Backing;
import dev.tdb.sdt.internal.memory.GuestMemory;
import dev.tdb.sdt.internal.memory.SharedMemory;
import java.util.Map;

/** System V shared memory, among the processes of one guest. */
public final class SharedMemoryCalls implements Family {
    private static final int SHM_RDONLY = 0x1000;
    private static final int SHM_RND = 0x2000;
    private static final int SHM_REMAP = 0x4000;
    private static final int SHM_EXEC = 0x8000;
    private static final int SHM_DEST = 0x200;
    private static final int SHM_LOCKED = 0x400;
    private static final int SHM_LOCK = 11;
    private static final int SHM_UNLOCK = 12;
    private static final int SHM_STAT = 13;
    private static final int SHM_INFO = 14;
    private static final int SHM_STAT_ANY = 15;

    private final Kernel kernel;

    public SharedMemoryCalls(Kernel kernel) {
        this.kernel = kernel;
    }

    @Override
    public long serve(KernelCall call) {
        return switch (call.name()) {
            case "shmget" -> get(call, call.intArg(0), call.arg(1), call.intArg(2));
            case "shmat" -> attach(call, call.intArg(0), call.arg(1), call.intArg(2));
            case "shmdt" -> detach(call, call.arg(0));
            case "shmctl" -> control(call, call.intArg(1) & ~IPC_64, call.arg(2));
            default -> KernelCall.UNKNOWN;
        };
    }

    private long get(KernelCall call, int key, long size, int flags) {
        KeyedObjects<SharedSegment> segments = segments(call);
        int id = segments.get(key, flags, () -> {
            Arguments.require(size > 0 && size <= Placement.MACHINE_MEMORY);
            return new SharedSegment(size, call.pid(), new SharedMemory(Backing.ZEROS));
        });
        Arguments.require(Long.compareUnsigned(size, segments.find(id).size) <= 0);
        return id;
    }

    private long attach(KernelCall call, int id, long address, int flags) {
        Arguments.require(address != 0 || (flags & SHM_REMAP) == 0);
        SharedSegment segment = segments(call).find(id);
        segments(call)
                .permit(
                        segment,
                        READ | ((flags & SHM_RDONLY) == 0 ? WRITE : 0) | ((flags & SHM_EXEC) != 0 ? EXECUTE : 0));
        Placement placement = new Placement(call);
        long length = placement.length(segment.size);
        if (!placement.allows(length, false)) {
            throw Errno.ENOMEM.exception();
        }
        long start = address == 0
                ? placement.find(0, length, true, 0)
                : placement.fixed((flags & SHM_RND) != 0 ? Mapping.pageDown(address) : address, length);
        if ((flags & SHM_REMAP) == 0 && !call.memory().isFree(start, length)) {
            throw Errno.EINVAL.exception();
        }
        boolean writable = (flags & SHM_RDONLY) == 0;
        int rights = GuestMemory.READ
                | (writable ? GuestMemory.WRITE : 0)
                | ((flags & SHM_EXEC) != 0 ? GuestMemory.EXECUTE : 0);
        Mapping tag = new Mapping("[shm]", id, true, writable);
        call.memory().map(new Area(start, start + length, rights, segment.memory, 0, tag));
        segment.lastPid = call.pid();
        segment.attachTime = segments(call).seconds();
        return start;
    }

    private long detach(KernelCall call, long address) {
        Area first = call.memory().areaAt(address);
        for (SharedSegment segment : kernel.world().ipc.segments.values()) {
            if (first != null && first.start() == address && first.backing().equals(segment.memory)) {
                for (Area area : Placement.areasIn(call.memory(), address, address + Mapping.pageUp(segment.size))) {
                    if (area.backing().equals(segment.memory)) {
                        call.memory().unmap(area.start(), area.length());
                    }
                }
                segment.lastPid = call.pid();
                segment.detachTime = segments(call).seconds();
                return 0;
            }
        }
        throw Errno.EINVAL.exception();
    }

    private long control(KernelCall call, int command, long buffer) {
        KeyedObjects<SharedSegment> segments = segments(call);
        if (command == IPC_INFO || command == SHM_INFO) {
            return sumUp(call, segments, command == SHM_INFO, buffer);
        }
        boolean byIndex = command == SHM_STAT || command == SHM_STAT_ANY;
        int id = byIndex ? segments.idAt(call.intArg(0)) : call.intArg(0);
        SharedSegment segment = segments.find(id);
        switch (command) {
            case IPC_RMID -> {
                segments.own(segment).key = IPC_PRIVATE;
                segment.removed = true;
            }
            case IPC_SET -> segments.change(segment, buffer);
            case SHM_LOCK, SHM_UNLOCK -> {
                Arguments.require(!call.has(Quirk.OPEN_IPC));
                segments.own(segment).locked = command == SHM_LOCK;
            }
            case IPC_STAT, SHM_STAT, SHM_STAT_ANY ->
                segments.describe(segments.permit(segment, command == SHM_STAT_ANY ? 0 : READ))
                        .set(
                                "shm_perm.mode",
                                segment.mode | (segment.removed ? SHM_DEST : 0) | (segment.locked ? SHM_LOCKED : 0))
                        .set("shm_atime", segment.attachTime)
                        .set("shm_dtime", segment.detachTime)
                        .set("shm_segsz", segment.size)
                        .set("shm_cpid", segment.creatorPid)
                        .set("shm_lpid", segment.lastPid)
                        .set("shm_nattch", attachments(segment))
                        .write(call.memory(), buffer);
            default -> throw Errno.EINVAL.exception();
        }
        return byIndex ? id : 0;
    }

    /** Writes the words of a {@code shminfo} with the limits, or of a {@code shm_info}, which starts with an int. */
    private static long sumUp(KernelCall call, KeyedObjects<SharedSegment> segments, boolean use, long address) {
        long pages = segments.all().stream()
                .mapToLong(segment -> Mapping.pageUp(segment.size) / GuestMemory.PAGE_SIZE)
                .sum();
        long most = Math.min(
                Placement.MACHINE_MEMORY, call.process().abi().platform().addressLimit());
        long[] words = use
                ? new long[] {0, pages, pages, 0, 0, 0}
                : new long[] {most, 1, MAX_OBJECTS, MAX_OBJECTS, most / GuestMemory.PAGE_SIZE};
        for (int i = 0; i < words.length; i++) {
            call.writeWord(address + (long) i * call.table().wordSize(), words[i]);
        }
        if (use) {
            call.writeInt(address, segments.all().size());
        }
        return segments.lastIndex();
    }

    /** The segments that exist. One that was removed is found to be gone here, however it was last detached. */
    private KeyedObjects<SharedSegment> segments(KernelCall call) {
        Map<Integer, SharedSegment> segments = kernel.world().ipc.segments;
        segments.values().removeIf(segment -> segment.removed && attachments(segment) == 0);
        return new KeyedObjects<>(kernel, call, segments, "shmid_ds");
    }

    private int attachments(SharedSegment segment) {
        int count = 0;
        for (LinuxProcess process : kernel.world().processes.values()) {
            for (Area area : process.space.machine.memory().areas()) {
                count += area.backing().equals(segment.memory) && area.offset() == 0 ? 1 : 0;
            }
        }
        return count;
    }
}
