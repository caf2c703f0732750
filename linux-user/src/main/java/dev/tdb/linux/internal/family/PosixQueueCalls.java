package dev.tdb.linux.internal.family;

import dev.tdb.host.internal.ByteStrings;
import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.OpenFlags;
import dev.tdb.linux.internal.call.Call;
import dev.tdb.linux.internal.call.Checks;
import dev.tdb.linux.internal.call.Restart;
import dev.tdb.linux.internal.io.Arguments;
import dev.tdb.linux.internal.ipc.PosixQueue;
import dev.tdb.linux.internal.ipc.QueueFile;
import dev.tdb.linux.internal.ipc.QueuedMessage;
import dev.tdb.linux.internal.kernel.Clocks;
import dev.tdb.linux.internal.kernel.Family;
import dev.tdb.linux.internal.kernel.Kernel;
import dev.tdb.linux.internal.kernel.KernelCall;
import dev.tdb.linux.internal.quirk.Quirk;
import dev.tdb.linux.internal.task.Credentials;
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
                PosixQueue queue = queues().get(name(call));
                if (queue == null) {
                    throw Errno.ENOENT.exception();
                }
                Credentials own = call.process().credentials;
                require(call, own.isRoot() || own.user().effective() == queue.access.user(), Errno.EACCES);
                queues().remove(name(call));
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
        } else {
            require(call, (flags & OpenFlags.ACCESS_MASK) != OpenFlags.ACCESS_MASK, Errno.EINVAL);
            Credentials own = call.process().credentials;
            PosixQueue.Access access = queue.access;
            int rights = (OpenFlags.reads(flags) ? KeyedObjects.READ : 0)
                    | (OpenFlags.writes(flags) ? KeyedObjects.WRITE : 0);
            require(
                    call,
                    own.mayUse(
                            access.mode(),
                            own.user().effective() == access.user(),
                            own.isInGroup(access.group()),
                            rights),
                    Errno.EACCES);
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
        long messages = attributes == 0
                ? DEFAULT_MESSAGES
                : call.readWord(attributes + call.table().wordSize());
        long bytes = attributes == 0
                ? DEFAULT_BYTES
                : call.readWord(attributes + 2L * call.table().wordSize());
        Arguments.require(messages > 0 && bytes > 0 && bytes <= MAX_QUEUE_BYTES / messages);
        Credentials own = call.process().credentials;
        require(call, own.isRoot() || (messages <= DEFAULT_MESSAGES && bytes <= DEFAULT_BYTES), Errno.EINVAL);
        require(call, messages * bytes < call.limit("RLIMIT_MSGQUEUE"), Errno.EMFILE);
        int mode = call.intArg(2) & 0777 & ~call.files().folder().umask();
        return new PosixQueue(
                new PosixQueue.Access(own.user().effective(), own.group().effective(), mode), messages, bytes);
    }

    private long send(KernelCall call, QueueFile file) {
        PosixQueue queue = file.queue();
        checkTimeout(call);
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
        checkTimeout(call);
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

    private static void checkTimeout(KernelCall call) {
        if (call.arg(4) != 0 && Checks.apply(call)) {
            call.readTimespec(call.arg(4));
        }
    }

    private static void require(KernelCall call, boolean allowed, Errno refusal) {
        if (!allowed && !call.has(Quirk.OPEN_IPC)) {
            throw refusal.exception();
        }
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
            if (old != null && old.pid() == call.pid()) {
                queue.listener = null;
                new ThreadNotices(kernel, call).tell(old, false);
            }
            return 0;
        }
        PosixQueue.Listener wanted = readListener(call, address);
        if (old != null && kernel.world().processes.containsKey(old.pid())) {
            throw Errno.EBUSY.exception();
        }
        file.listen(wanted);
        return 0;
    }

    private PosixQueue.Listener readListener(KernelCall call, long address) {
        if (!call.has(Quirk.OPEN_IPC) && SignalEvent.startsThread(call, address)) {
            return new ThreadNotices(kernel, call)
                    .listener(call.readInt(address + call.table().wordSize()), call.readWord(address));
        }
        SignalEvent event = SignalEvent.read(call, address);
        Arguments.require(event.tid() == 0);
        return new PosixQueue.Listener(call.pid(), event.signal(), event.value(), "");
    }

    private void tellListener(KernelCall call, PosixQueue queue) {
        PosixQueue.Listener listener = queue.listener;
        queue.listener = null;
        if (listener != null) {
            new ThreadNotices(kernel, call).tell(listener, true);
        }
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
        require(call, !name.equals(".") && !name.equals(".."), Errno.EACCES);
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
