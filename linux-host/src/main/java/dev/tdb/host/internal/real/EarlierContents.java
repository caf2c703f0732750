package dev.tdb.host.internal.real;

import dev.tdb.host.internal.FileId;
import dev.tdb.host.internal.FileStatus;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What files held before the writes that are suspended. It is laid over what is read, and changes no file. */
final class EarlierContents {
    /** Gives a file these bytes at an offset, and this size. */
    private record Patch(long offset, byte[] bytes, long size) {}

    private record Key(FileId id, Instant born) {}

    /** The patches of one file, in the order in which they apply. */
    static final class Version {
        private final StoredFile writer;
        private final List<Patch> patches = new ArrayList<>();

        private Version(StoredFile writer) {
            this.writer = writer;
        }

        long size() {
            return patches.getLast().size();
        }

        void patch(long offset, byte[] bytes, long size) {
            patches.add(new Patch(offset, bytes, size));
        }

        /** What a read gives, given what it gives of the file as it is now. */
        byte[] read(long offset, int length, byte[] present) {
            byte[] bytes = Arrays.copyOf(present, Math.clamp(size() - offset, 0, length));
            for (Patch patch : patches) {
                Arrays.fill(bytes, Math.clamp(patch.size() - offset, 0, bytes.length), bytes.length, (byte) 0);
                long from = Math.max(offset, patch.offset());
                long to = Math.min(offset + bytes.length, patch.offset() + patch.bytes().length);
                if (from < to) {
                    int start = (int) (from - patch.offset());
                    System.arraycopy(patch.bytes(), start, bytes, (int) (from - offset), (int) (to - from));
                }
            }
            return bytes;
        }
    }

    private final Identities identities;
    private final Map<Key, Version> versions = new HashMap<>();

    EarlierContents(Identities identities) {
        this.identities = identities;
    }

    /** Shows a range and the size as they were before a change, until the result is run. */
    Runnable show(StoredFile file, long offset, byte[] old, long size) {
        Key key = new Key(file.opened().id(), file.opened().details().born());
        versions.computeIfAbsent(key, absent -> new Version(file)).patch(offset, old, size);
        return () -> versions.remove(key);
    }

    /** Null if the file is as it was. */
    @Nullable
    Version of(FileStatus file) {
        if (!versions.isEmpty()) {
            for (Version version : versions.values()) {
                if (identities.isSame(version.writer.opened(), file)) {
                    return version;
                }
            }
        }
        return null;
    }

    /** A status with the size that the file had. */
    FileStatus sized(FileStatus status) {
        Version version = of(status);
        return version == null ? status : status.withSize(version.size());
    }
}
