package dev.tdb.linux.internal.file;

import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.ErrnoException;
import dev.tdb.host.internal.FileStatus;
import dev.tdb.host.internal.OpenFlags;
import dev.tdb.host.internal.Opened;
import dev.tdb.host.internal.Readiness;
import dev.tdb.host.internal.Whence;
import dev.tdb.linux.internal.quirk.Quirk;
import dev.tdb.linux.internal.state.Copier;
import org.jspecify.annotations.Nullable;

/** A host pipe or device, or a file that tdb inherited and whose offset it shares with other host processes. */
public final class StreamFile extends HostBackedFile {
    private static final long ZERO_DEVICE = 0x105;

    private final FileStatus opened;
    private final int standard;
    private final int inheritedAs;
    private long transfers;
    private Jobs jobs = new Jobs();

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

    /** The descriptor that the first process got it as, or -1. */
    public int inheritedAs() {
        return inheritedAs;
    }

    @Override
    public boolean needsRelay() {
        return standard != 0
                && type() != FileStatus.CHARACTER_DEVICE
                && (id().device() == 0 || outside().isSaved());
    }

    @Override
    public Jobs jobs() {
        return jobs;
    }

    @Override
    public byte @Nullable [] peek(int length) {
        return isPipe() && id().device() != 0 && !shared().has(Quirk.PLAIN_FILES)
                ? handles().peek(handle(), length)
                : null;
    }

    /** A terminal that is not canonical may wait only so long for its first byte. */
    @Override
    public long patience(boolean writing) {
        Terminal terminal = writing || shared().has(Quirk.PLAIN_TERMINALS) ? null : terminal();
        try {
            return terminal == null ? Caller.FOREVER : LineDiscipline.patience(terminal.settings());
        } catch (ErrnoException noTerminal) {
            return Caller.FOREVER;
        }
    }

    @Override
    protected void adopt(Copier copier) {
        jobs = copier.copy(jobs);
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
        try {
            return handles().read(handle(), length);
        } catch (ErrnoException e) {
            if (e.errno() == Errno.EAGAIN
                    && type() == FileStatus.CHARACTER_DEVICE
                    && !has(OpenFlags.NON_BLOCKING)
                    && patience(false) <= (call.timedOut() ? Caller.FOREVER - 1 : 0)) {
                return new byte[0];
            }
            throw e;
        }
    }

    @Override
    public int write(Caller call, byte[] data) {
        transfers++;
        boolean limited = type() == FileStatus.REGULAR && !call.has(Quirk.LAX_FILE_ARGUMENTS);
        return handles().write(handle(), limited ? withinLimit(call, OWN_OFFSET, data) : data, standard);
    }

    @Override
    public long seek(long offset, int whence) {
        return whence > Whence.END && shared().has(Quirk.PLAIN_FILES)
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

    /** A socket or a stream of the caller's cannot be opened again, and standard output must stay what it is. */
    @Override
    public @Nullable OpenFile reopen(int newFlags) {
        boolean allowed = (OpenFlags.reads(flags()) || !OpenFlags.reads(newFlags))
                && (OpenFlags.writes(flags()) || !OpenFlags.writes(newFlags));
        return inheritedAs >= 0 && allowed && (standard != 0 || type() != FileStatus.REGULAR) ? this : null;
    }
}
