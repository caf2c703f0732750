package dev.tdb.linux.internal.file;

import dev.tdb.host.internal.FileStatus;
import dev.tdb.host.internal.OpenFlags;
import dev.tdb.host.internal.Opened;
import dev.tdb.host.internal.Readiness;
import dev.tdb.host.internal.Whence;
import org.jspecify.annotations.Nullable;

/** A host pipe or device, or a file that tdb inherited and whose offset it shares with other host processes. */
public final class StreamFile extends HostBackedFile {
    private static final long ZERO_DEVICE = 0x105;

    private final FileStatus opened;
    private final int standard;
    private final int inheritedAs;
    private long transfers;

    /** {@code inheritedAs} is the descriptor that the first process got it as, or -1. */
    StreamFile(SharedFiles shared, Opened opened, int inheritedAs) {
        super(shared, opened);
        this.opened = opened.status();
        this.inheritedAs = inheritedAs;
        this.standard = inheritedAs == 1 || inheritedAs == 2 ? inheritedAs : 0;
    }

    /** The type bits of its mode. */
    public int type() {
        return opened.type();
    }

    /** Whether this is a FIFO that still waits for its other end. */
    public boolean isOpening() {
        return type() == FileStatus.FIFO && inheritedAs < 0 && (handles().ready(handle(), 0) & Readiness.OPENING) != 0;
    }

    /** Whether a host program can be given the host's own file for this descriptor, with nothing lost. */
    public boolean canBeLentAs(int descriptor) {
        if (id().device() == 0 || type() == FileStatus.CHARACTER_DEVICE) {
            return id().device() != 0;
        }
        // A recording holds only the output that passes through the guest.
        return inheritedAs == descriptor && (standard == 0 || !outside().isSaved());
    }

    @Override
    public @Nullable Terminal terminal() {
        return type() == FileStatus.CHARACTER_DEVICE && !isStorage() ? new HostTerminal(outside(), handle()) : null;
    }

    boolean isZeros() {
        return type() == FileStatus.CHARACTER_DEVICE && opened.specialDevice() == ZERO_DEVICE;
    }

    @Override
    public byte[] read(Caller call, int length) {
        transfers++;
        return handles().read(handle(), length);
    }

    @Override
    public int write(Caller call, byte[] data) {
        transfers++;
        return handles().write(handle(), data, standard);
    }

    @Override
    public long seek(long offset, int whence) {
        return whence > Whence.END
                ? handles().seek(handle(), seekTarget(offset, whence, 0, size()), Whence.START)
                : handles().seek(handle(), offset, whence);
    }

    /** A memory device, such as {@code /dev/zero}, has the major number 1. */
    @Override
    public boolean isStorage() {
        return type() == FileStatus.REGULAR || type() == FileStatus.BLOCK_DEVICE || opened.specialDevice() >> 8 == 1;
    }

    @Override
    public boolean isPipe() {
        return type() == FileStatus.FIFO;
    }

    @Override
    public int ready(Caller call, int wanted) {
        return handles().ready(handle(), wanted) & ~Readiness.OPENING;
    }

    @Override
    public long edges() {
        return transfers;
    }

    @Override
    public int available() {
        return handles().available(handle());
    }

    /** The host cannot open a socket again, nor a stream that has no descriptor; and a file would lose its place. */
    @Override
    public @Nullable OpenFile reopen(int newFlags) {
        boolean allowed = (OpenFlags.reads(flags()) || !OpenFlags.reads(newFlags))
                && (OpenFlags.writes(flags()) || !OpenFlags.writes(newFlags));
        return inheritedAs >= 0 && allowed && (standard != 0 || type() != FileStatus.REGULAR) ? this : null;
    }
}
