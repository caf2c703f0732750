package dev.tdb.host.internal.real;

import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.sys.Call;
import dev.tdb.host.internal.sys.Scratch;
import dev.tdb.host.internal.sys.Sys;
import java.util.ArrayList;
import java.util.List;

/**
 * The descriptors of one guest, changed as a shell changes them before it starts a program. To the guest and to its
 * history they are inherited ones. Each step may throw an {@link dev.tdb.host.internal.ErrnoException}.
 */
public final class Redirections implements AutoCloseable {
    private static final int NEW_FILE_MODE = 0666;
    private static final int MFD_CLOEXEC = 1;

    private final Stdio stdio;
    private final List<Integer> opened = new ArrayList<>();

    public Redirections(Stdio usual) {
        stdio = usual.copy();
    }

    public Stdio stdio() {
        return stdio;
    }

    /** Opens a file, with {@link dev.tdb.host.internal.OpenFlags}. */
    public void open(int number, String path, int flags) {
        try (Scratch scratch = new Scratch()) {
            adopt(number, At.absolute(path, scratch).open(flags, NEW_FILE_MODE));
        }
    }

    /** Gives the guest these bytes to read. */
    public void feed(int number, byte[] bytes) {
        try (Scratch scratch = new Scratch()) {
            int file = (int) Sys.call(Call.MEMFD_CREATE, scratch.text("tdb"), MFD_CLOEXEC);
            adopt(number, file);
            Sys.call(Call.PWRITE64, file, scratch.bytes(bytes), bytes.length, 0);
        }
    }

    public void duplicate(int number, int original) {
        Integer descriptor = stdio.get(original);
        if (descriptor != null) {
            stdio.set(number, descriptor);
        } else if (number != original) {
            throw Errno.EBADF.exception();
        }
    }

    public void remove(int number) {
        stdio.set(number, null);
    }

    /** Closes what was opened. The guest must have ended. */
    @Override
    public void close() {
        while (!opened.isEmpty()) {
            Sys.close(opened.removeLast());
        }
    }

    private void adopt(int number, int descriptor) {
        opened.add(descriptor);
        stdio.set(number, descriptor);
    }
}
