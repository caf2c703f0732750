package dev.tdb.linux.internal.family;

import dev.tdb.host.internal.ByteStrings;
import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.ErrnoException;
import dev.tdb.host.internal.FileStatus;
import dev.tdb.linux.internal.file.OpenFile;
import dev.tdb.linux.internal.file.ProcessFiles;
import dev.tdb.linux.internal.ipc.PosixQueue;
import dev.tdb.linux.internal.kernel.Kernel;
import dev.tdb.linux.internal.kernel.KernelCall;
import java.util.Map;

/**
 * How {@code mq_notify} starts a thread: the C library waits on a netlink socket, to which Linux sends back a cookie.
 * The host's kernel knows nothing of a guest's queues, so that descriptor is given one end of a socket pair instead.
 */
final class ThreadNotices {
    private static final int COOKIE_BYTES = 32;
    private static final int AF_UNIX = 1;
    private static final char WOKEN = 1;
    private static final char REMOVED = 2;

    private final KernelCall call;
    private final Map<Long, OpenFile> senders;

    ThreadNotices(Kernel kernel, KernelCall call) {
        this.call = call;
        this.senders = kernel.world().ipc.noticeSenders;
    }

    /** The listener that a {@code sigevent} with this descriptor and cookie stands for. */
    PosixQueue.Listener listener(int descriptor, long cookieAddress) {
        byte[] cookie = call.readBytes(cookieAddress, COOKIE_BYTES);
        OpenFile socket = call.files().get(descriptor);
        if (socket.status().type() != FileStatus.SOCKET) {
            throw Errno.ENOTSOCK.exception();
        }
        if (!senders.containsKey(socket.serial())) {
            replace(descriptor, cookieAddress);
            call.writeBytes(cookieAddress, cookie);
        }
        return new PosixQueue.Listener(
                call.pid(), null, call.files().get(descriptor).serial(), ByteStrings.of(cookie, COOKIE_BYTES - 1));
    }

    /** Tells a listener, if it is of this kind, that a message has come or that it has been removed. */
    void tell(PosixQueue.Listener listener, boolean woken) {
        OpenFile sender = listener.cookie().isEmpty() ? null : senders.get(listener.value());
        try {
            if (sender != null) {
                sender.write(call, ByteStrings.bytes(listener.cookie() + (woken ? WOKEN : REMOVED)));
                call.wakeIo();
            }
        } catch (ErrnoException ignored) {
            // Nobody reads the socket any more.
        }
    }

    private void replace(int descriptor, long scratch) {
        ProcessFiles files = call.files();
        call.invoke("socketpair", AF_UNIX, call.table().constant("SOCK_DGRAM"), 0, scratch);
        int reading = call.readInt(scratch);
        int writing = call.readInt(scratch + Integer.BYTES);
        senders.put(files.get(reading).serial(), files.get(writing).retain());
        files.install(descriptor, files.get(reading), files.closesOnExec(descriptor));
        files.close(reading);
        files.close(writing);
        call.wakeIo();
    }
}
