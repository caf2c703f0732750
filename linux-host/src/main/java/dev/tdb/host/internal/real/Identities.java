package dev.tdb.host.internal.real;

import dev.tdb.host.internal.FileStatus;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Tells whether a file is the one that an undo was made for. A file that an undo put back stands for the lost one. */
final class Identities {
    /** The birth time tells apart files that had one inode in turn. */
    private record Key(long device, long inode, Instant born) {
        Key(FileStatus status) {
            this(status.device(), status.inode(), status.details().born());
        }
    }

    private final Map<Key, Key> successors = new HashMap<>();
    private final Set<Key> rewritten = new HashSet<>();
    private long renamings;

    boolean isSame(FileStatus then, @Nullable FileStatus now) {
        if (now == null || (successors.isEmpty() && now.inode() != then.inode())) {
            return false;
        }
        Key key = new Key(then);
        return key.equals(new Key(now)) || new Key(now).equals(successors.get(key));
    }

    boolean wasReplaced(FileStatus file) {
        return successors.containsKey(new Key(file));
    }

    void replace(FileStatus lost, FileStatus copy) {
        Key old = new Key(lost);
        Key successor = new Key(copy);
        successors.replaceAll((first, last) -> last.equals(old) ? successor : last);
        successors.put(old, successor);
    }

    /** Notes that an undo has written to a file, so that its times are not another's doing. */
    void noteRewritten(FileStatus file) {
        rewritten.add(new Key(file));
    }

    boolean wasRewritten(FileStatus file) {
        return rewritten.contains(new Key(file));
    }

    /** While this stays the same, the guest has taken no file's name away. */
    long renamings() {
        return renamings;
    }

    void noteRenaming() {
        renamings++;
    }
}
