package dev.tdb.linux.internal.family;

import dev.tdb.host.internal.ByteStrings;
import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.OpenFlags;
import dev.tdb.linux.internal.call.Call;
import dev.tdb.linux.internal.call.Restart;
import dev.tdb.linux.internal.io.Arguments;
import dev.tdb.linux.internal.ipc.PosixQueue;
import dev.tdb.linux.internal.ipc.QueueFile;
import dev.tdb.linux.internal.ipc.QueuedMessage;
import dev.tdb.linux.internal.kernel.Clocks;
import dev.tdb.linux.internal.kernel.Family;
import dev.tdb.linux.internal.kernel.Kernel;
import dev.tdb.linux.internal.kernel.KernelCall;
import dev.tdb.linux.internal.task.LinuxProcess;
import java.util.Map;

/** POSIX message queues, among the processes of one guest. An {@code mq_attr} is words: flags, two limits, a count. */
public final class PosixQueueCalls implements Family {
    private static final int NAME_LIMIT = 256;
    private static final int MAX_QUEUES = 256;
    private static final int DEFAULT_MESSAGES = 10;
    private static final int DEFAULT_BYTES = 8192;
    /** Linux's default {@code RLIMIT_MSGQUEUE}, here for each queue. */
    private static final int MAX_QUEUE_BYTES = 819_200;

    private static final int PRIORITY_LIMIT = 32_768;
    private static final int ATTRIBUTE_WORDS = 8;
    private static final int SI_MESGQ = -3;

    private final Kernel kernel;

    public PosixQueueCalls(Kernel kernel) {
        this.kernel = kernel;
    }

    @Override
    public long serve(KernelCall call) {
        return switch (call.name()) {
            case "mq_open" -> open(call, name(call), Arguments.openFlags(call.table(), call.intArg(1)));
            case "mq_unlink" -> {
                if (queues().remove(name(call)) == null) {
                    throw Errno.ENOENT.exception();
                }
                yield 0;
            }
            case "mq_timedsend", "mq_timedsend_time64" -> send(call, file(call));
            case "mq_timedreceive", "mq_timedreceive_time64" -> receive(call, file(call));
            case "mq_notify" -> listen(call, file(call), call.arg(1));
            case "mq_getsetattr" -> exchangeAttributes(call, file(call), call.arg(1), call.arg(2));
            default -> KernelCall.UNKNOWN;
        };
    }

    private long open(KernelCall call, String name, int flags) {
        PosixQueue queue = queues().get(name);
        boolean creates = (flags & OpenFlags.CREATE) != 0;
        if (queue == null && !creates) {
            throw Errno.ENOENT.exception();
        }
        if (queue != null && creates && (flags & OpenFlags.EXCLUSIVE) != 0) {
            throw Errno.EEXIST.exception();
        }
        if (queue == null) {
            queue = create(call, call.arg(3));
        }
        int kept = flags & (OpenFlags.ACCESS_MASK | OpenFlags.NON_BLOCKING);
        int descriptor = Arguments.install(
                call, new QueueFile(call.files().shared(), kept | OpenFlags.CLOSE_ON_EXEC, name, queue));
        queues().put(name, queue);
        return descriptor;
    }

    private PosixQueue create(KernelCall call, long attributes) {
        if (queues().size() >= MAX_QUEUES) {
            throw Errno.ENOSPC.exception();
        }
        if (attributes == 0) {
            return new PosixQueue(DEFAULT_MESSAGES, DEFAULT_BYTES);
        }
        long messages = call.readWord(attributes + call.table().wordSize());
        long bytes = call.readWord(attributes + 2L * call.table().wordSize());
        Arguments.require(messages > 0 && bytes > 0 && bytes <= MAX_QUEUE_BYTES / messages);
        return new PosixQueue(messages, bytes);
    }

    private long send(KernelCall call, QueueFile file) {
        PosixQueue queue = file.queue();
        Arguments.require(call.intArg(3) >= 0 && call.intArg(3) < PRIORITY_LIMIT);
        if (!OpenFlags.writes(file.flags())) {
            throw Errno.EBADF.exception();
        }
        if (Long.compareUnsigned(call.arg(2), queue.maxBytes) > 0) {
            throw Errno.EMSGSIZE.exception();
        }
        if (queue.isFull()) {
            return await(call, file);
        }
        queue.add(new QueuedMessage(call.intArg(3), call.readBytes(call.arg(1), call.intArg(2))));
        queue.receivers.retainAll(kernel.world().tasks.keySet());
        if (queue.count() == 1 && queue.receivers.isEmpty()) {
            tellListener(call, queue);
        }
        call.wakeIo();
        return 0;
    }

    private long receive(KernelCall call, QueueFile file) {
        PosixQueue queue = file.queue();
        queue.receivers.remove(call.tid());
        if (!OpenFlags.reads(file.flags())) {
            throw Errno.EBADF.exception();
        }
        if (Long.compareUnsigned(call.arg(2), queue.maxBytes) < 0) {
            throw Errno.EMSGSIZE.exception();
        }
        if (queue.count() == 0) {
            long waiting = await(call, file);
            if (!call.interrupted()) {
                queue.receivers.add(call.tid());
            }
            return waiting;
        }
        QueuedMessage message = queue.take();
        call.wakeIo();
        call.writeBytes(call.arg(1), message.text());
        if (call.arg(3) != 0) {
            call.writeInt(call.arg(3), (int) message.rank());
        }
        return message.text().length;
    }

    private long await(KernelCall call, QueueFile file) {
        if (file.has(OpenFlags.NON_BLOCKING)) {
            throw Errno.EAGAIN.exception();
        }
        if (call.timedOut()) {
            throw Errno.ETIMEDOUT.exception();
        }
        long deadline = call.arg(4) == 0
                ? Call.FOREVER
                : kernel.clocks().deadline(Clocks.REALTIME, call.task(), call.readTimespec(call.arg(4)));
        return call.awaitIo(deadline, Restart.IF_ASKED);
    }

    private long listen(KernelCall call, QueueFile file, long address) {
        PosixQueue queue = file.queue();
        PosixQueue.Listener old = queue.listener;
        if (address == 0) {
            queue.listener = old != null && old.pid() == call.pid() ? null : old;
            return 0;
        }
        SignalEvent event = SignalEvent.read(call, address);
        Arguments.require(event.tid() == 0);
        if (old != null && kernel.world().processes.containsKey(old.pid())) {
            throw Errno.EBUSY.exception();
        }
        file.listen(new PosixQueue.Listener(call.pid(), event.signal(), event.value()));
        return 0;
    }

    private void tellListener(KernelCall call, PosixQueue queue) {
        PosixQueue.Listener listener = queue.listener;
        queue.listener = null;
        if (listener == null || listener.signal() == null) {
            return;
        }
        LinuxProcess process = kernel.world().processes.get(listener.pid());
        if (process != null) {
            kernel.signals()
                    .send(process, call.sent(listener.signal(), SI_MESGQ).withValue(listener.value()));
        }
    }

    private static long exchangeAttributes(KernelCall call, QueueFile file, long wanted, long old) {
        int nonBlocking = call.table().constant("O_NONBLOCK");
        long before = file.has(OpenFlags.NON_BLOCKING) ? nonBlocking : 0;
        long after = wanted == 0 ? before : call.readWord(wanted);
        Arguments.require((after & ~nonBlocking) == 0);
        PosixQueue queue = file.queue();
        long[] words = {before, queue.maxMessages, queue.maxBytes, queue.count()};
        for (int i = 0; old != 0 && i < ATTRIBUTE_WORDS; i++) {
            call.writeWord(old + (long) i * call.table().wordSize(), i < words.length ? words[i] : 0);
        }
        file.setFlags((file.flags() & ~OpenFlags.NON_BLOCKING) | (after == 0 ? 0 : OpenFlags.NON_BLOCKING));
        return 0;
    }

    private static String name(KernelCall call) {
        String name = ByteStrings.of(call.readString(call.arg(0), NAME_LIMIT));
        if (name.isEmpty() || name.contains("/")) {
            throw (name.isEmpty() ? Errno.ENOENT : Errno.EACCES).exception();
        }
        return name;
    }

    private static QueueFile file(KernelCall call) {
        if (Arguments.file(call, 0) instanceof QueueFile file) {
            return file;
        }
        throw Errno.EBADF.exception();
    }

    private Map<String, PosixQueue> queues() {
        return kernel.world().ipc.posixQueues;
    }
}
