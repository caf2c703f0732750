package dev.tdb.linux.internal.file;

import dev.tdb.linux.internal.state.Copier;
import dev.tdb.linux.internal.state.Copyable;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** The descriptors of a process, or of several that were cloned to share them. */
final class DescriptorTable implements Copyable<DescriptorTable> {
    private @Nullable OpenFile[] files = new OpenFile[16];
    private final BitSet used = new BitSet();
    private final BitSet closeOnExec = new BitSet();
    private int users = 1;

    @Nullable
    OpenFile find(int descriptor) {
        return descriptor >= 0 && descriptor < files.length ? files[descriptor] : null;
    }

    /** The first descriptor in use from this one on, or -1. */
    int nextUsed(int from) {
        return used.nextSetBit(from);
    }

    int nextFree(int from) {
        return used.nextClearBit(from);
    }

    /** Sets a descriptor and returns the file that it named before. The caller sees to the references. */
    @Nullable
    OpenFile put(int descriptor, @Nullable OpenFile file, boolean closesOnExec) {
        if (descriptor >= files.length) {
            files = Arrays.copyOf(files, Math.max(descriptor + 1, 2 * files.length));
        }
        OpenFile old = files[descriptor];
        files[descriptor] = file;
        used.set(descriptor, file != null);
        closeOnExec.set(descriptor, closesOnExec);
        return old;
    }

    boolean closesOnExec(int descriptor) {
        return closeOnExec.get(descriptor);
    }

    DescriptorTable share() {
        users++;
        return this;
    }

    boolean isShared() {
        return users > 1;
    }

    void leave() {
        users--;
    }

    DescriptorTable duplicate() {
        DescriptorTable table = new DescriptorTable();
        for (int descriptor = 0; descriptor < files.length; descriptor++) {
            OpenFile file = files[descriptor];
            if (file != null) {
                table.put(descriptor, file.retain(), closesOnExec(descriptor));
            }
        }
        return table;
    }

    @Override
    public DescriptorTable copy(Copier copier) {
        DescriptorTable copy = new DescriptorTable();
        copy.users = users;
        for (int descriptor = nextUsed(0); descriptor >= 0; descriptor = nextUsed(descriptor + 1)) {
            copy.put(descriptor, copier.copyOrNull(files[descriptor]), closesOnExec(descriptor));
        }
        return copy;
    }
}
