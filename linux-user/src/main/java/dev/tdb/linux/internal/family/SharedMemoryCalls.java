package dev.tdb.linux.internal.family;

import static dev.tdb.linux.internal.family.KeyedObjects.IPC_64;
import static dev.tdb.linux.internal.family.KeyedObjects.IPC_PRIVATE;
import static dev.tdb.linux.internal.family.KeyedObjects.IPC_RMID;
import static dev.tdb.linux.internal.family.KeyedObjects.IPC_SET;
import static dev.tdb.linux.internal.family.KeyedObjects.IPC_STAT;

import dev.tdb.host.internal.Errno;
import dev.tdb.linux.internal.io.Arguments;
import dev.tdb.linux.internal.ipc.SharedSegment;
import dev.tdb.linux.internal.kernel.Family;
import dev.tdb.linux.internal.kernel.Kernel;
import dev.tdb.linux.internal.kernel.KernelCall;
import dev.tdb.linux.internal.loader.Mapping;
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
            case "shmctl" -> control(call, call.intArg(0), call.intArg(1), call.arg(2));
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
                return 0;
            }
        }
        throw Errno.EINVAL.exception();
    }

    private long control(KernelCall call, int id, int command, long buffer) {
        KeyedObjects<SharedSegment> segments = segments(call);
        SharedSegment segment = segments.find(id);
        switch (command & ~IPC_64) {
            case IPC_RMID -> {
                segment.key = IPC_PRIVATE;
                segment.removed = true;
            }
            case IPC_SET -> segments.change(segment, buffer);
            case IPC_STAT ->
                segments.describe(segment)
                        .set("shm_perm.mode", segment.mode | (segment.removed ? SHM_DEST : 0))
                        .set("shm_segsz", segment.size)
                        .set("shm_cpid", segment.creatorPid)
                        .set("shm_lpid", segment.lastPid)
                        .set("shm_nattch", attachments(segment))
                        .write(call.memory(), buffer);
            default -> throw Errno.EINVAL.exception();
        }
        return 0;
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
