package dev.tdb.linux.internal.family;

import dev.tdb.host.internal.Errno;
import dev.tdb.linux.internal.abi.Struct;
import dev.tdb.linux.internal.call.Checks;
import dev.tdb.linux.internal.io.Arguments;
import dev.tdb.linux.internal.ipc.KeyedObject;
import dev.tdb.linux.internal.kernel.Clocks;
import dev.tdb.linux.internal.kernel.Kernel;
import dev.tdb.linux.internal.kernel.KernelCall;
import dev.tdb.linux.internal.quirk.Quirk;
import dev.tdb.linux.internal.task.Credentials;
import java.util.Collection;
import java.util.List;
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
    static final int IPC_INFO = 3;
    static final int IPC_64 = 0x100;
    static final int READ = 4;
    static final int WRITE = 2;
    static final int EXECUTE = 1;
    private static final int MODE_BITS = 0x1ff;
    static final int MAX_OBJECTS = 4096;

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
                permit(entry.getValue(), (flags >> 6 | flags >> 3 | flags) & (READ | WRITE | EXECUTE));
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
        object.changeTime = seconds();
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

    /** EACCES unless the caller has these rights. */
    T permit(T object, int rights) {
        Credentials own = call.process().credentials;
        boolean inGroup = own.isInGroup(object.group) || own.isInGroup(object.creatorGroup);
        if (!own.mayUse(object.mode, owns(object), inGroup, rights) && !call.has(Quirk.OPEN_IPC)) {
            throw Errno.EACCES.exception();
        }
        return object;
    }

    /** EPERM unless the caller may change or remove it. */
    T own(T object) {
        if (!owns(object) && !call.process().credentials.isRoot() && !call.has(Quirk.OPEN_IPC)) {
            throw Errno.EPERM.exception();
        }
        return object;
    }

    /** All of them, for a command that sums them up. */
    Collection<T> all() {
        Arguments.require(!call.has(Quirk.OPEN_IPC) && call.intArg(0) >= 0);
        return objects.values();
    }

    /** What such a command returns. */
    int lastIndex() {
        return Math.max(objects.size() - 1, 0);
    }

    /** The id of the one at an index. */
    int idAt(int index) {
        Arguments.require(index < all().size());
        return List.copyOf(objects.keySet()).get(index);
    }

    void writeInts(long address, long... values) {
        for (int i = 0; i < values.length; i++) {
            call.writeInt(address + (long) i * Integer.BYTES, (int) values[i]);
        }
    }

    void remove(int id) {
        own(find(id));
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
        own(object);
        Checks.require(
                call, wanted.getSigned(prefix + "_perm.uid") != -1 && wanted.getSigned(prefix + "_perm.gid") != -1);
        object.user = (int) wanted.get(prefix + "_perm.uid");
        object.group = (int) wanted.get(prefix + "_perm.gid");
        object.mode = (int) wanted.get(prefix + "_perm.mode") & MODE_BITS;
        object.changeTime = seconds();
        return wanted;
    }

    long seconds() {
        if (prefix.equals("shm") && call.has(Quirk.OPEN_IPC)) {
            return 0;
        }
        return kernel.clocks().read(Clocks.REALTIME, call.task()) / Clocks.SECOND;
    }

    private boolean owns(T object) {
        int user = call.process().credentials.user().effective();
        return user == object.user || user == object.creatorUser;
    }
}
