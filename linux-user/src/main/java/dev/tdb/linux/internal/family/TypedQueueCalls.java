package dev.tdb.linux.internal.family;

import static dev.tdb.linux.internal.family.KeyedObjects.IPC_64;
import static dev.tdb.linux.internal.family.KeyedObjects.IPC_INFO;
import static dev.tdb.linux.internal.family.KeyedObjects.IPC_NOWAIT;
import static dev.tdb.linux.internal.family.KeyedObjects.IPC_RMID;
import static dev.tdb.linux.internal.family.KeyedObjects.IPC_SET;
import static dev.tdb.linux.internal.family.KeyedObjects.IPC_STAT;
import static dev.tdb.linux.internal.family.KeyedObjects.MAX_OBJECTS;
import static dev.tdb.linux.internal.family.KeyedObjects.READ;
import static dev.tdb.linux.internal.family.KeyedObjects.WRITE;

import dev.tdb.host.internal.Errno;
import dev.tdb.linux.internal.call.Call;
import dev.tdb.linux.internal.call.Restart;
import dev.tdb.linux.internal.io.Arguments;
import dev.tdb.linux.internal.ipc.QueuedMessage;
import dev.tdb.linux.internal.ipc.TypedQueue;
import dev.tdb.linux.internal.kernel.Family;
import dev.tdb.linux.internal.kernel.Kernel;
import dev.tdb.linux.internal.kernel.KernelCall;
import dev.tdb.linux.internal.quirk.Quirk;

/** System V message queues, among the processes of one guest. */
public final class TypedQueueCalls implements Family {
    private static final int MSG_STAT = 11;
    private static final int MSG_INFO = 12;
    private static final int MSG_STAT_ANY = 13;
    private static final int MSG_NOERROR = 0x1000;
    private static final int MSG_EXCEPT = 0x2000;
    private static final int MSG_COPY = 0x4000;
    /** What {@code msginfo} gives as the size of a segment. */
    private static final int SEGMENT_BYTES = 16;

    private static final int MAX_MESSAGE_BYTES = 8192;
    private static final int MAX_CAPACITY = 1 << 20;

    private final Kernel kernel;

    public TypedQueueCalls(Kernel kernel) {
        this.kernel = kernel;
    }

    @Override
    public long serve(KernelCall call) {
        return switch (call.name()) {
            case "msgget" -> queues(call).get(call.intArg(0), call.intArg(1), TypedQueue::new);
            case "msgsnd" -> send(call, call.arg(1), call.longArg(2), call.intArg(3));
            case "msgrcv" -> receive(call, call.arg(1), call.longArg(2), call.intArg(4));
            case "msgctl" -> control(call, call.intArg(1) & ~IPC_64, call.arg(2));
            default -> KernelCall.UNKNOWN;
        };
    }

    private long send(KernelCall call, long buffer, long size, int flags) {
        int word = call.table().wordSize();
        long type = call.readWord(buffer);
        Arguments.require(size >= 0 && size <= MAX_MESSAGE_BYTES && (word == Long.BYTES ? type : (int) type) > 0);
        TypedQueue queue = queues(call).permit(queues(call).find(call.intArg(0)), WRITE);
        if (!queue.offer(new QueuedMessage(type, call.readBytes(buffer + word, (int) size)))) {
            return await(call, flags, Errno.EAGAIN);
        }
        queue.lastSender = call.pid();
        queue.sendTime = queues(call).seconds();
        call.wakeIo();
        return 0;
    }

    private long receive(KernelCall call, long buffer, long size, int flags) {
        Arguments.require(size >= 0);
        boolean copies = (flags & MSG_COPY) != 0 && !call.has(Quirk.OPEN_IPC);
        Arguments.require(!copies || (flags & (MSG_EXCEPT | IPC_NOWAIT)) == IPC_NOWAIT);
        TypedQueue queue = queues(call).permit(queues(call).find(call.intArg(0)), READ);
        QueuedMessage message =
                copies ? queue.at(call.longArg(3)) : queue.find(call.longArg(3), (flags & MSG_EXCEPT) != 0);
        if (message == null) {
            return await(call, flags, Errno.ENOMSG);
        }
        if (message.text().length > size && (flags & MSG_NOERROR) == 0) {
            throw Errno.E2BIG.exception();
        }
        int length = (int) Math.min(size, message.text().length);
        call.writeWord(buffer, message.rank());
        call.memory().write(buffer + call.table().wordSize(), message.text(), 0, length);
        if (copies) {
            return length;
        }
        queue.remove(message);
        queue.lastReceiver = call.pid();
        queue.receiveTime = queues(call).seconds();
        call.wakeIo();
        return length;
    }

    private long control(KernelCall call, int command, long buffer) {
        if (command == IPC_INFO || command == MSG_INFO) {
            return sumUp(call, command == MSG_INFO, buffer);
        }
        boolean byIndex = command == MSG_STAT || command == MSG_STAT_ANY;
        int id = byIndex ? queues(call).idAt(call.intArg(0)) : call.intArg(0);
        TypedQueue queue = queues(call).find(id);
        switch (command) {
            case IPC_RMID -> queues(call).remove(call.intArg(0));
            case IPC_SET -> {
                long capacity = queues(call).change(queue, buffer).get("msg_qbytes");
                boolean privileged = call.process().credentials.isRoot() || call.has(Quirk.OPEN_IPC);
                if (Long.compareUnsigned(capacity, privileged ? MAX_CAPACITY : TypedQueue.DEFAULT_CAPACITY) > 0) {
                    throw Errno.EPERM.exception();
                }
                queue.capacity = capacity;
                call.wakeIo();
            }
            case IPC_STAT, MSG_STAT, MSG_STAT_ANY ->
                queues(call)
                        .describe(queues(call).permit(queue, command == MSG_STAT_ANY ? 0 : READ))
                        .set("msg_stime", queue.sendTime)
                        .set("msg_rtime", queue.receiveTime)
                        .set("msg_cbytes", queue.bytes())
                        .set("msg_qnum", queue.count())
                        .set("msg_qbytes", queue.capacity)
                        .set("msg_lspid", queue.lastSender)
                        .set("msg_lrpid", queue.lastReceiver)
                        .write(call.memory(), buffer);
            default -> throw Errno.EINVAL.exception();
        }
        return byIndex ? id : 0;
    }

    /** Writes a {@code msginfo}: the limits, in place of three of which it may tell how much is used. */
    private long sumUp(KernelCall call, boolean use, long address) {
        KeyedObjects<TypedQueue> queues = queues(call);
        int capacity = TypedQueue.DEFAULT_CAPACITY;
        long messages = queues.all().stream().mapToLong(TypedQueue::count).sum();
        long bytes = queues.all().stream().mapToLong(TypedQueue::bytes).sum();
        queues.writeInts(
                address,
                use ? queues.all().size() : MAX_OBJECTS * (capacity >> 10),
                use ? messages : capacity,
                MAX_MESSAGE_BYTES,
                capacity,
                MAX_OBJECTS,
                SEGMENT_BYTES,
                use ? bytes : capacity,
                -1);
        return queues.lastIndex();
    }

    private static long await(KernelCall call, int flags, Errno refusal) {
        if ((flags & IPC_NOWAIT) != 0) {
            throw refusal.exception();
        }
        return call.awaitIo(Call.FOREVER, Restart.NEVER);
    }

    private KeyedObjects<TypedQueue> queues(KernelCall call) {
        return new KeyedObjects<>(kernel, call, kernel.world().ipc.typedQueues, "msg_ds");
    }
}
