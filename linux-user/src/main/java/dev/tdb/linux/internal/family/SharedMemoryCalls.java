package dev.tdb.linux.internal.family;

import static dev.tdb.linux.internal.family.KeyedObjects.IPC_64;
import static dev.tdb.linux.internal.family.KeyedObjects.IPC_CREAT;
import static dev.tdb.linux.internal.family.KeyedObjects.IPC_EXCL;
import static dev.tdb.linux.internal.family.KeyedObjects.IPC_PRIVATE;
import static dev.tdb.linux.internal.family.KeyedObjects.IPC_RMID;
import static dev.tdb.linux.internal.family.KeyedObjects.IPC_SET;
import static dev.tdb.linux.internal.family.KeyedObjects.IPC_STAT;
import static dev.tdb.linux.internal.family.KeyedObjects.MODE_BITS;

import dev.tdb.linux.internal.abi.Errno;
import dev.tdb.linux.internal.abi.Layout;
import dev.tdb.linux.internal.kernel.Family;
import dev.tdb.linux.internal.kernel.Kernel;
import dev.tdb.linux.internal.kernel.KernelCall;
import dev.tdb.linux.internal.loader.Mapping;
import dev.tdb.linux.internal.task.Credentials;
import dev.tdb.linux.internal.task.LinuxProcess;
import dev.tdb.linux.internal.task.SharedSegment;
import dev.tdb.sdt.internal.memory.Area;
import dev.tdb.sdt.internal.memory.Backing;
import dev.tdb.sdt.internal.memory.GuestMemory;
import dev.tdb.sdt.internal.memory.SharedMemory;
import java.util.List;
import java.util.Map;

/** System V shared memory, among the processes of one guest. */
public final class SharedMemoryCalls implements Family {
    private static final int SHM_RDONLY = 0x1000;
    private static final int SHM_RND = 0x2000;
    private static final int SHM_REMAP = 0x4000;
    private static final int SHM_EXEC = 0x8000;
    private static final int MAX_SEGMENTS = 4096;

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
        for (SharedSegment segment : segments().values()) {
            if (key != IPC_PRIVATE && segment.key() == key) {
                if ((flags & (IPC_CREAT | IPC_EXCL)) == (IPC_CREAT | IPC_EXCL)) {
                    throw Errno.EEXIST.exception();
                }
                if (Long.compareUnsigned(size, segment.size()) > 0) {
                    throw Errno.EINVAL.exception();
                }
                return segment.id();
            }
        }
        if (key != IPC_PRIVATE && (flags & IPC_CREAT) == 0) {
            throw Errno.ENOENT.exception();
        }
        if (size <= 0 || size > Placement.MACHINE_MEMORY) {
            throw Errno.EINVAL.exception();
        }
        if (segments().size() >= MAX_SEGMENTS) {
            throw Errno.ENOSPC.exception();
        }
        int id = kernel.world().nextId();
        SharedMemory memory = new SharedMemory(Backing.ZEROS);
        segments().put(id, new SharedSegment(id, key, size, flags & MODE_BITS, call.pid(), false, memory));
        return id;
    }

    private long attach(KernelCall call, int id, long address, int flags) {
        SharedSegment segment = find(id);
        Placement placement = new Placement(call);
        long length = placement.length(segment.size());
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
        call.memory().map(new Area(start, start + length, rights, segment.memory(), 0, tag));
        return start;
    }

    private long detach(KernelCall call, long address) {
        Area first = call.memory().areaAt(address);
        for (SharedSegment segment : segments().values()) {
            if (first != null && first.start() == address && first.backing().equals(segment.memory())) {
                for (Area area : Placement.areasIn(call.memory(), address, address + Mapping.pageUp(segment.size()))) {
                    if (area.backing().equals(segment.memory())) {
                        call.memory().unmap(area.start(), area.length());
                    }
                }
                return 0;
            }
        }
        throw Errno.EINVAL.exception();
    }

    private long control(KernelCall call, int id, int command, long buffer) {
        SharedSegment old = find(id);
        Layout layout = call.table().layout("shmid_ds");
        Credentials owner = call.process().credentials;
        switch (command & ~IPC_64) {
            case IPC_RMID -> segments().put(id, old.with(IPC_PRIVATE, old.mode(), true));
            case IPC_SET -> {
                int mode = (int) layout.read(call.memory(), buffer).get("shm_perm.mode") & MODE_BITS;
                segments().put(id, old.with(old.key(), mode, old.removed()));
            }
            case IPC_STAT ->
                layout.create()
                        .set("shm_perm.key", old.key())
                        .set("shm_perm.uid", owner.user().effective())
                        .set("shm_perm.cuid", owner.user().effective())
                        .set("shm_perm.gid", owner.group().effective())
                        .set("shm_perm.cgid", owner.group().effective())
                        .set("shm_perm.mode", old.mode())
                        .set("shm_segsz", old.size())
                        .set("shm_cpid", old.creator())
                        .set("shm_nattch", attachments(old))
                        .write(call.memory(), buffer);
            default -> throw Errno.EINVAL.exception();
        }
        return 0;
    }

    private SharedSegment find(int id) {
        SharedSegment segment = segments().get(id);
        if (segment == null) {
            throw Errno.EINVAL.exception();
        }
        return segment;
    }

    /** The segments that exist. One that was removed is found to be gone here, however it was last detached. */
    private Map<Integer, SharedSegment> segments() {
        Map<Integer, SharedSegment> segments = kernel.world().segments;
        for (SharedSegment segment : List.copyOf(segments.values())) {
            if (segment.removed() && attachments(segment) == 0) {
                segments.remove(segment.id());
            }
        }
        return segments;
    }

    private int attachments(SharedSegment segment) {
        int count = 0;
        for (LinuxProcess process : kernel.world().processes.values()) {
            for (Area area : process.space.machine.memory().areas()) {
                count += area.backing().equals(segment.memory()) && area.offset() == 0 ? 1 : 0;
            }
        }
        return count;
    }
}
