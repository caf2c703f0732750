package dev.tdb.host.internal.real;

import dev.tdb.host.internal.ByteStrings;
import dev.tdb.host.internal.ErrnoException;
import dev.tdb.host.internal.Undo;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/**
 * An undo that leaves a file alone, and names it, unless it is as the guest left it.
 *
 * @param descriptors the host's
 * @param file gives the file's path, for the user
 * @param bytes the memory that it holds
 * @param attempt undoes the change, or returns false having touched nothing
 */
record GuardedUndo(Descriptors descriptors, Supplier<String> file, long bytes, BooleanSupplier attempt)
        implements Undo {
    /** The most that is saved of one file for one change. */
    static final int LIMIT = 64 << 20;

    static Undo unsaved(String path) {
        return new Irreversible(change(path));
    }

    @Override
    public void apply(List<String> remaining) {
        try {
            if (!attempt.getAsBoolean()) {
                remaining.add(change(file.get()) + " (something else has changed it since)");
            }
        } catch (ErrnoException e) {
            remaining.add(change(file.get()) + " (" + e.errno() + ")");
        } finally {
            descriptors.tidy();
        }
    }

    private static String change(String path) {
        return "the change to " + ByteStrings.quote(path);
    }
}
