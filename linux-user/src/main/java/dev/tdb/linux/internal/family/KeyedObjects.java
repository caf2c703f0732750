package dev.tdb.linux.internal.family;

import dev.tdb.host.internal.Errno;
import dev.tdb.linux.internal.abi.Struct;
import dev.tdb.linux.internal.ipc.KeyedObject;
import dev.tdb.linux.internal.kernel.Clocks;
import dev.tdb.linux.internal.kernel.Kernel;
import dev.tdb.linux.internal.kernel.KernelCall;
import java.util.Map;
import java.util.function.Supplier;

/** One call's use of the System V objects of one kind: finding, making, describing and removing them. */
final class KeyedObjects<T extends KeyedObject> {
    static final int IPC_PRIVATE = 0;
    private static final int IPC_CREAT = 0x200;
    private static final int IPC_EXCL = 0x400;
    static final int IPC_NOWAIT = 0x800;
    static final int IPC_RMID = 0;
    static final int IPC_SET = 1;
    static final int IPC_STAT = 2;
    static final int IPC_64 = 0x100;
    private static final int MODE_BITS = 0x1ff;
    private static final int MAX_OBJECTS = 4096;

    private final Kernel kernel;
    private final KernelCall call;
    private final Map<Integer, T> objects;
    private final String struct;
    /** How the names of the struct's fields begin: {@code sem}, {@code msg} or {@code shm}. */
    private final String prefix;

    KeyedObjects(Kernel kernel, KernelCall call, Map<Integer, T> objects, String struct) {
        this.kernel = kernel;
        this.call = call;
        this.objects = objects;
        this.struct = struct;
        this.prefix = struct.substring(0, 3);
    }

    /** The id of the object with this key, made if the flags say so. */
    int get(int key, int flags, Supplier<T> maker) {
        for (Map.Entry<Integer, T> entry : objects.entrySet()) {
            if (key != IPC_PRIVATE && entry.getValue().key == key) {
                if ((flags & (IPC_CREAT | IPC_EXCL)) == (IPC_CREAT | IPC_EXCL)) {
                    throw Errno.EEXIST.exception();
                }
                return entry.getKey();
            }
        }
        if (key != IPC_PRIVATE && (flags & IPC_CREAT) == 0) {
            throw Errno.ENOENT.exception();
        }
        if (objects.size() >= MAX_OBJECTS) {
            throw Errno.ENOSPC.exception();
        }
        T object = maker.get();
        object.key = key;
        object.mode = flags & MODE_BITS;
        object.user = call.process().credentials.user().effective();
        object.group = call.process().credentials.group().effective();
        object.creatorUser = object.user;
        object.creatorGroup = object.group;
        touch(object);
        int id = kernel.world().nextId();
        objects.put(id, object);
        return id;
    }

    T find(int id) {
        T object = objects.get(id);
        if (object == null) {
            throw (call.isRetry() ? Errno.EIDRM : Errno.EINVAL).exception();
        }
        return object;
    }

    void remove(int id) {
        objects.remove(id);
        call.wakeIo();
    }

    /** The struct of {@code IPC_STAT}, with the common fields filled. */
    Struct describe(T object) {
        return call.table()
                .layout(struct)
                .create()
                .set(prefix + "_perm.key", object.key)
                .set(prefix + "_perm.uid", object.user)
                .set(prefix + "_perm.cuid", object.creatorUser)
                .set(prefix + "_perm.gid", object.group)
                .set(prefix + "_perm.cgid", object.creatorGroup)
                .set(prefix + "_perm.mode", object.mode)
                .set(prefix + "_ctime", object.changeTime);
    }

    /** Takes the common fields from the struct of {@code IPC_SET}, and returns it. */
    Struct change(T object, long address) {
        Struct wanted = call.table().layout(struct).read(call.memory(), address);
        object.user = (int) wanted.get(prefix + "_perm.uid");
        object.group = (int) wanted.get(prefix + "_perm.gid");
        object.mode = (int) wanted.get(prefix + "_perm.mode") & MODE_BITS;
        touch(object);
        return wanted;
    }

    long seconds() {
        return kernel.clocks().read(Clocks.REALTIME, call.task()) / Clocks.SECOND;
    }

    private void touch(T object) {
        if (object.keepsTimes()) {
            object.changeTime = seconds();
        }
    }
}
