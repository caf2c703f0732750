package dev.tdb.linux.internal.file;

import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.ErrnoException;
import dev.tdb.host.internal.HostPath;
import dev.tdb.host.internal.OpenFlags;
import dev.tdb.host.internal.Opened;
import dev.tdb.host.internal.OutsidePaths;
import dev.tdb.linux.internal.quirk.Quirk;

/** The file of {@code memfd_create}: a host file with no name, and its seals. */
public final class MemoryFile extends RegularFile {
    public static final int SEAL_SEAL = 1;

    private static final int F_ADD_SEALS = 1033;
    private static final int SEAL_SHRINK = 2;
    private static final int SEAL_GROW = 4;
    private static final int SEAL_WRITE = 8;
    private static final int SEAL_WRITES = SEAL_WRITE | 16;

    private final String label;
    private int seals;

    public MemoryFile(SharedFiles shared, String label, int seals) {
        super(shared, create(shared, label));
        this.label = label;
        this.seals = seals;
        setFlags(OpenFlags.READ_WRITE);
    }

    public int seals() {
        return seals;
    }

    /** {@code storable} tells whether a shared mapping of it is writable, or could be made so. */
    public void addSeals(int more, boolean storable) {
        if ((more & ~(SEAL_SEAL | SEAL_SHRINK | SEAL_GROW | SEAL_WRITES)) != 0) {
            throw Errno.EINVAL.exception();
        }
        refuseIf(SEAL_SEAL, true);
        if ((more & ~seals & SEAL_WRITE) != 0 && storable && !shared().has(Quirk.MAPPINGS_ARE_COPIES)) {
            throw Errno.EBUSY.exception();
        }
        seals |= more;
    }

    boolean isWritable() {
        return (seals & SEAL_WRITES) == 0;
    }

    void checkWritable() {
        refuseIf(SEAL_WRITES, true);
    }

    @Override
    public int writeAt(long offset, byte[] data) {
        checkWritable();
        refuseIf(SEAL_GROW, (seals & SEAL_GROW) != 0 && offset + data.length > size());
        return super.writeAt(offset, data);
    }

    @Override
    public void truncate(long size) {
        long before = size();
        refuseIf(SEAL_GROW, size > before);
        refuseIf(SEAL_SHRINK, size < before);
        super.truncate(size);
    }

    @Override
    public String name() {
        return "/memfd:" + label + " (deleted)";
    }

    /** Seals cannot be undone, so the host gets them only when another process must heed them. */
    @Override
    public int lend() {
        try {
            handles().fileControl(handle(), F_ADD_SEALS, seals);
        } catch (ErrnoException ignored) {
            // It has them already.
        }
        return super.lend();
    }

    @Override
    public void allocate(int mode, long offset, long length) {
        refuseIf(SEAL_WRITES, mode > 1);
        refuseIf(SEAL_GROW, mode <= 1 && offset + length > size());
        super.allocate(mode, offset, length);
    }

    private void refuseIf(int seal, boolean applies) {
        if (applies && (seals & seal) != 0) {
            throw Errno.EPERM.exception();
        }
    }

    private static Opened create(SharedFiles shared, String label) {
        if (!shared.has(Quirk.PLAIN_FILES)) {
            return shared.system().outside().channels().memoryFile(label);
        }
        OutsidePaths paths = shared.system().outside().paths();
        int flags = OpenFlags.READ_WRITE | OpenFlags.TEMPORARY;
        try {
            return paths.open(HostPath.of("/dev/shm"), flags, 0600);
        } catch (ErrnoException e) {
            return paths.open(HostPath.of("/tmp"), flags, 0600);
        }
    }
}
