package dev.tdb.linux.internal.family;

import static dev.tdb.linux.internal.family.KeyedObjects.IPC_64;
import static dev.tdb.linux.internal.family.KeyedObjects.IPC_NOWAIT;
import static dev.tdb.linux.internal.family.KeyedObjects.IPC_RMID;
import static dev.tdb.linux.internal.family.KeyedObjects.IPC_SET;
import static dev.tdb.linux.internal.family.KeyedObjects.IPC_STAT;

import dev.tdb.host.internal.Errno;
import dev.tdb.linux.internal.call.Call;
import dev.tdb.linux.internal.call.Restart;
import dev.tdb.linux.internal.io.Arguments;
import dev.tdb.linux.internal.ipc.QueuedMessage;
import dev.tdb.linux.internal.ipc.TypedQueue;
import dev.tdb.linux.internal.kernel.Family;
import dev.tdb.linux.internal.kernel.Kernel;
import dev.tdb.linux.internal.kernel.KernelCall;

/** System V message queues, among the processes of one guest. */
public final class TypedQueueCalls implements Family {
    private static final int MSG_NOERROR = 0x1000;
    private static final int MSG_EXCEPT = 0x2000;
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
        TypedQueue queue = queues(call).find(call.intArg(0));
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
        TypedQueue queue = queues(call).find(call.intArg(0));
        QueuedMessage message = queue.find(call.longArg(3), (flags & MSG_EXCEPT) != 0);
        if (message == null) {
            return await(call, flags, Errno.ENOMSG);
        }
        if (message.text().length > size && (flags & MSG_NOERROR) == 0) {
            throw Errno.E2BIG.exception();
        }
        int length = (int) Math.min(size, message.text().length);
        call.writeWord(buffer, message.rank());
        call.memory().write(buffer + call.table().wordSize(), message.text(), 0, length);
        queue.remove(message);
        queue.lastReceiver = call.pid();
        queue.receiveTime = queues(call).seconds();
        call.wakeIo();
        return length;
    }

    private long control(KernelCall call, int command, long buffer) {
        TypedQueue queue = queues(call).find(call.intArg(0));
        switch (command) {
            case IPC_RMID -> queues(call).remove(call.intArg(0));
            case IPC_SET -> {
                long capacity = queues(call).change(queue, buffer).get("msg_qbytes");
                if (Long.compareUnsigned(capacity, MAX_CAPACITY) > 0) {
                    throw Errno.EPERM.exception();
                }
                queue.capacity = capacity;
                call.wakeIo();
            }
            case IPC_STAT ->
                queues(call)
                        .describe(queue)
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
        return 0;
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
