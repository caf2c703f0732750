package dev.tdb.sdt.internal.cache;

import dev.tdb.sdt.internal.decode.Location;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The entries and branch profiles, which outlive single fragments but not a flush of the whole cache. */
public final class Profiles {
    private final Map<Location, Entry> entries = new HashMap<>();
    private final Map<Long, BranchProfile> branches = new HashMap<>();

    public Entry entryAt(Location location) {
        Entry entry = entries.get(location);
        if (entry == null) {
            entry = new Entry(location);
            entries.put(location, entry);
        }
        return entry;
    }

    /** The entry, if control has been sent there. */
    public @Nullable Entry find(Location location) {
        return entries.get(location);
    }

    public BranchProfile branchAt(long pc) {
        BranchProfile profile = branches.get(pc);
        if (profile == null) {
            profile = new BranchProfile();
            branches.put(pc, profile);
        }
        return profile;
    }

    void clear() {
        entries.clear();
        branches.clear();
    }
}
