package dev.tdb.linux.internal.file;

import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.FileStatus;
import dev.tdb.host.internal.HostPath;
import dev.tdb.host.internal.OpenFlags;
import dev.tdb.host.internal.Opened;
import dev.tdb.host.internal.Outside;
import dev.tdb.host.internal.Readiness;
import dev.tdb.host.internal.Whence;
import dev.tdb.linux.internal.state.Copier;
import dev.tdb.linux.internal.state.Copyable;
import org.jspecify.annotations.Nullable;

/**
 * An open file description. The defaults are those of a file that can do nothing. A transfer that would have to wait
 * fails with EAGAIN.
 */
public abstract class OpenFile implements Copyable<OpenFile>, Cloneable {
    /** The device of everything that exists only in the guest. */
    static final long GUEST_DEVICE = 0xe;

    private final long serial;
    private int flags;
    private Owner owner = Owner.NOBODY;
    private int references;
    private SharedFiles shared;

    protected OpenFile(SharedFiles shared, int flags) {
        this.shared = shared;
        this.serial = shared.nextSerial();
        this.flags = flags;
    }

    /** A number that no other open file of this system has. */
    public final long serial() {
        return serial;
    }

    /** A sum of {@link OpenFlags}. */
    public final int flags() {
        return flags;
    }

    public final void setFlags(int newFlags) {
        flags = newFlags;
    }

    /** Who hears of its events. */
    public final Owner owner() {
        return owner;
    }

    public final void setOwner(Owner newOwner) {
        owner = newOwner;
    }

    public final boolean has(int flag) {
        return (flags & flag) != 0;
    }

    public final boolean isClosed() {
        return references == 0;
    }

    public final OpenFile retain() {
        references++;
        return this;
    }

    public final void release() {
        if (--references == 0) {
            shared.locks().releaseAll(this, FileLocks.ownerOf(this));
            shared.signals().forget(this);
            close();
        }
    }

    /** Reads at most {@code length} bytes, and none only at the end. */
    public byte[] read(Caller call, int length) {
        throw Errno.EINVAL.exception();
    }

    /** Writes some of the bytes, which nobody may change afterwards, and returns how many. */
    public int write(Caller call, byte[] data) {
        throw Errno.EINVAL.exception();
    }

    public byte[] readAt(long offset, int length) {
        throw Errno.ESPIPE.exception();
    }

    public int writeAt(long offset, byte[] data) {
        throw Errno.ESPIPE.exception();
    }

    public long seek(long offset, int whence) {
        throw Errno.ESPIPE.exception();
    }

    /** Whether a transfer is short only at the end of the file, and never waits. */
    public boolean isStorage() {
        return false;
    }

    /** Whether this is a pipe or a FIFO, be it the guest's or the host's. */
    public boolean isPipe() {
        return false;
    }

    /** Whether each write is one record, and not a piece of a stream. */
    public boolean takesRecords() {
        return false;
    }

    /** Whether a write of no bytes is to be passed to it, since it may be a record, or fail. */
    public boolean hearsEmptyWrites() {
        return false;
    }

    /** The {@link Readiness} events that hold now, perhaps leaving out those not wanted. */
    public int ready(Caller call, int wanted) {
        return Readiness.IN | Readiness.OUT;
    }

    /** A number that changes whenever an edge-triggered wait should report this file again. */
    public long edges() {
        return 0;
    }

    /** When this becomes ready by the clock alone. */
    public long readyAt(Caller call) {
        return Caller.FOREVER;
    }

    /** How long a transfer may wait, in nanoseconds. */
    public long patience(boolean writing) {
        return Caller.FOREVER;
    }

    /** How many bytes can be read at once. */
    public int available() {
        throw Errno.ENOTTY.exception();
    }

    public FileStatus status() {
        return guestStatus(serial, 0600, 0);
    }

    /** The terminal that this may be. */
    public @Nullable Terminal terminal() {
        return null;
    }

    /** The jobs on the terminal that this is; or ENOTTY. */
    public Jobs jobs() {
        throw Errno.ENOTTY.exception();
    }

    /** What its link in {@code /proc/self/fd} says. */
    public abstract String name();

    /** A path by which the host reaches this file, or null if it is the guest's alone. */
    public @Nullable HostPath hostPath() {
        return null;
    }

    /** The host's handle, or {@link Opened#NO_HANDLE}. */
    public int handle() {
        return Opened.NO_HANDLE;
    }

    /** A handle by which a host process can share this very file from now on, or {@link Opened#NO_HANDLE}. */
    public int lend() {
        return handle();
    }

    /**
     * Whether a host program's output must pass through the guest: because only tdb can write it, or to be recorded.
     */
    public boolean needsRelay() {
        return false;
    }

    /** What a read would give, left where it is; or null if this file cannot do that. */
    public byte @Nullable [] peek(int length) {
        return null;
    }

    /** Opens the same file again through {@code /proc/self/fd}, or returns null to have its host path opened. */
    public @Nullable OpenFile reopen(int newFlags) {
        return null;
    }

    @Override
    public final OpenFile copy(Copier copier) {
        try {
            OpenFile copy = copier.register(this, (OpenFile) clone());
            copy.shared = copier.copy(shared);
            copy.adopt(copier);
            return copy;
        } catch (CloneNotSupportedException e) {
            throw new AssertionError(e);
        }
    }

    /** Makes a shallow copy deep: replaces each mutable part by its copy. */
    protected void adopt(Copier copier) {}

    /** The last reference has gone. */
    protected void close() {}

    protected final SharedFiles shared() {
        return shared;
    }

    protected final Outside outside() {
        return shared.system().outside();
    }

    protected final FileStatus guestStatus(long inode, int mode, long size) {
        return FileStatus.virtual(GUEST_DEVICE, inode, mode, shared.system().identity(), 0, size);
    }

    /** Where {@code lseek} goes in a file without holes. */
    protected static long seekTarget(long offset, int whence, long position, long size) {
        boolean searches = whence == Whence.DATA || whence == Whence.HOLE;
        if (searches && (offset < 0 || offset >= size)) {
            throw Errno.ENXIO.exception();
        }
        long target = switch (whence) {
            case Whence.START, Whence.DATA -> offset;
            case Whence.CURRENT -> position + offset;
            case Whence.END -> size + offset;
            case Whence.HOLE -> size;
            default -> -1;
        };
        if (target < 0) {
            throw Errno.EINVAL.exception();
        }
        return target;
    }
}
