package dev.tdb.host.internal.real;

import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.FileStatus;
import dev.tdb.host.internal.OpenFlags;
import dev.tdb.host.internal.sys.Call;
import dev.tdb.host.internal.sys.Scratch;
import dev.tdb.host.internal.sys.Sys;

/**
 * In the host's {@code /proc}, "self" is the JVM. A <em>direct</em> request whose path leads there by a link fails with
 * ELOOP, so that the guest's kernel follows the link itself.
 */
final class OwnProc {
    private static final int RESOLVE_NO_MAGICLINKS = 2;
    private static final int HOW_SIZE = 3 * Long.BYTES;

    private final Descriptors descriptors;
    private final Scratch scratch;
    private final HostSelf self;
    private boolean hasOpenat2 = true;
    private long device;

    OwnProc(Descriptors descriptors, HostSelf self) {
        this.descriptors = descriptors;
        this.scratch = descriptors.scratch();
        this.self = self;
    }

    /** Returns a descriptor or a negated error. A direct open follows no link that stands for a process's open file. */
    long open(At at, int flags, int mode, boolean direct) {
        int used = (flags & (OpenFlags.CREATE | OpenFlags.TEMPORARY)) != 0 ? mode : 0;
        if (direct && at.self() < 0 && hasOpenat2) {
            long how = scratch.words(at.hostFlags(flags), used, RESOLVE_NO_MAGICLINKS);
            long result = self.create(used, Call.OPENAT2, at.folder(), at.name(), how, HOW_SIZE);
            if (!Sys.is(result, Errno.ENOSYS) && !Sys.is(result, Errno.EPERM)) {
                return result;
            }
            // Kernels before 5.6 lack the call, and some containers forbid it.
            hasOpenat2 = Sys.is(Sys.attempt(Call.OPENAT2), Errno.EINVAL);
        }
        return self.create(used, Call.OPENAT, at.folder(), at.name(), at.hostFlags(flags), used);
    }

    /** A direct {@code stat}. Only one that ends in a link takes more than one call. */
    FileStatus status(At at, boolean follow) {
        FileStatus status = at.status(false, scratch);
        if (follow && status.type() == FileStatus.SYMLINK && !holds(status)) {
            status = Statuses.of(descriptors.inPassing(Sys.check(open(at, OpenFlags.PATH, 0, true))), scratch);
        }
        if (holds(status)) {
            throw Errno.ELOOP.exception();
        }
        return status;
    }

    boolean holds(FileStatus status) {
        if (status.details().sectors() != 0) {
            return false;
        }
        if (device == 0) {
            device = At.absolute("/proc/self", scratch).status(true, scratch).device();
        }
        return status.device() == device;
    }
}
