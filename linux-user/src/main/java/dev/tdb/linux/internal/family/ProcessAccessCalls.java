package dev.tdb.linux.internal.family;

import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.ErrnoException;
import dev.tdb.linux.internal.event.PidFile;
import dev.tdb.linux.internal.file.OpenFile;
import dev.tdb.linux.internal.io.Arguments;
import dev.tdb.linux.internal.kernel.Family;
import dev.tdb.linux.internal.kernel.Kernel;
import dev.tdb.linux.internal.kernel.KernelCall;
import dev.tdb.linux.internal.loader.Image;
import dev.tdb.linux.internal.task.Credentials;
import dev.tdb.linux.internal.task.LinuxProcess;
import dev.tdb.linux.internal.task.World;
import dev.tdb.sdt.internal.memory.GuestMemory;
import java.util.ArrayDeque;
import java.util.Deque;

/** The calls by which one process gets hold of another, and of its memory and descriptors. */
public final class ProcessAccessCalls implements Family {
    private static final int MAX_VECTORS = 1024;
    private static final long MAX_TRANSFER = Integer.MAX_VALUE & -GuestMemory.PAGE_SIZE;

    private final Kernel kernel;

    public ProcessAccessCalls(Kernel kernel) {
        this.kernel = kernel;
    }

    @Override
    public long serve(KernelCall call) {
        return switch (call.name()) {
            case "pidfd_open" -> open(call, call.intArg(0));
            case "pidfd_getfd" -> {
                Arguments.require(call.intArg(2) == 0);
                OpenFile file = reach(call, PidFile.of(call, 0).pid()).files.getAny(call.intArg(1));
                yield call.files().install(call.files().free(call, 0), file, true);
            }
            case "process_vm_readv" -> transfer(call, false);
            case "process_vm_writev" -> transfer(call, true);
            default -> KernelCall.UNKNOWN;
        };
    }

    private long open(KernelCall call, int pid) {
        int flags = Arguments.openFlags(
                call.table(), Arguments.only(call.intArg(1), call.table().constant("O_NONBLOCK")));
        World world = kernel.world();
        if (world.processes.containsKey(pid) || world.zombie(pid) != null) {
            return PidFile.open(call, pid, flags);
        }
        Arguments.require(pid > 0 && !world.tasks.containsKey(pid));
        requireOnHost(pid);
        return PidFile.openOnHost(call, pid, flags);
    }

    /** ESRCH unless the host has this process. */
    private void requireOnHost(int pid) {
        if (pid <= 0 || pid >= World.FIRST_OWN_ID || pid == kernel.identity().pid()) {
            throw Errno.ESRCH.exception();
        }
        try {
            kernel.outside().signal(pid, 0);
        } catch (ErrnoException e) {
            if (e.errno() != Errno.EPERM) {
                throw e;
            }
        }
    }

    /** A host process is never within reach. */
    private LinuxProcess reach(KernelCall call, int id) {
        World world = kernel.world();
        if (!world.processes.containsKey(id) && !world.tasks.containsKey(id)) {
            requireOnHost(id);
            throw Errno.EPERM.exception();
        }
        LinuxProcess target = Targets.process(kernel, call, id);
        Credentials own = call.process().credentials;
        boolean allowed = own.mayInspect(target.credentials) && (target.dumpable || own.isRoot());
        if (target.hostProgram != null || !(allowed || target.pid == call.pid())) {
            throw Errno.EPERM.exception();
        }
        return target;
    }

    /** Copies until either list of ranges ends or a page is out of reach, which is EFAULT only if it is the first. */
    private long transfer(KernelCall call, boolean writes) {
        Arguments.require(call.arg(5) == 0);
        Ranges local = new Ranges(call, call.arg(1), call.arg(2));
        Ranges remote = local.left() == 0 ? local : new Ranges(call, call.arg(3), call.arg(4));
        if (remote.left() == 0) {
            return 0;
        }
        GuestMemory other = reach(call, call.intArg(0)).space.machine.memory();
        return writes ? copy(call.memory(), local, other, remote) : copy(other, remote, call.memory(), local);
    }

    private static long copy(GuestMemory source, Ranges from, GuestMemory target, Ranges to) {
        byte[] buffer = new byte[GuestMemory.PAGE_SIZE];
        long done = 0;
        while (from.left() > 0 && to.left() > 0 && done < MAX_TRANSFER) {
            long count = Math.min(Math.min(from.left(), to.left()), buffer.length);
            count = source.accessible(from.address(), count, GuestMemory.READ);
            count = target.accessible(to.address(), count, GuestMemory.WRITE);
            if (count == 0) {
                if (done == 0) {
                    throw Errno.EFAULT.exception();
                }
                break;
            }
            source.read(from.address(), buffer, 0, (int) count);
            target.write(to.address(), buffer, 0, (int) count);
            from.skip(count);
            to.skip(count);
            done += count;
        }
        return done;
    }

    /** A position in an array of {@code iovec}. */
    private static final class Ranges {
        private final Deque<Image.Range> ranges = new ArrayDeque<>();

        Ranges(KernelCall call, long vector, long count) {
            Arguments.require(count >= 0 && count <= MAX_VECTORS);
            int word = call.table().wordSize();
            for (long at = vector; at < vector + 2 * count * word; at += 2L * word) {
                long start = call.readWord(at);
                long length = call.readWord(at + word);
                Arguments.require(length >>> (word * Byte.SIZE - 1) == 0);
                if (length > 0) {
                    ranges.add(new Image.Range(start, start + length));
                }
            }
        }

        long address() {
            return ranges.getFirst().start();
        }

        /** The bytes left in the present range, or 0 at the end. */
        long left() {
            return ranges.isEmpty() ? 0 : ranges.getFirst().end() - address();
        }

        void skip(long count) {
            Image.Range first = ranges.removeFirst();
            if (first.start() + count != first.end()) {
                ranges.addFirst(new Image.Range(first.start() + count, first.end()));
            }
        }
    }
}
