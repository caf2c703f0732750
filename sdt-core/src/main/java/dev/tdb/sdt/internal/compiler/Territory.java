package dev.tdb.sdt.internal.compiler;

import dev.tdb.sdt.internal.cache.Entry;
import dev.tdb.sdt.internal.cache.Profiles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongPredicate;

/** The instructions that a region has taken so far, and the rules for where it ends. */
final class Territory {
    /** HotSpot's compilers slow down more than in proportion to the size of a method. */
    static final int MAX_INSTRUCTIONS = 600;

    /** How much of what other regions have may be compiled again, to get a whole function or loop nest in one. */
    private static final int MAX_REPEATS = 150;

    /** The same for a share of a large function. */
    private static final int MAX_SHARED_REPEATS = 30;

    /** Beyond this size, a region leaves out the edges taken less often than {@link #MIN_WEIGHT}. */
    private static final int SMALL = 100;

    private static final int MIN_WEIGHT = 16;

    /** An instruction in the function itself, or in the inlined callee that returns to {@code returnSite}. */
    private record Site(long pc, long returnSite) {
        @Override
        public boolean equals(Object other) {
            return other instanceof Site that && pc == that.pc && returnSite == that.returnSite;
        }

        @Override
        public int hashCode() {
            return (int) (pc >>> 2) * 31 + (int) returnSite;
        }
    }

    final Entry entry;
    /** Tells which instructions other regions have. */
    final LongPredicate elsewhere;

    private final Profiles profiles;
    private final int budget;
    private final Set<Site> joins = new HashSet<>();
    private final Set<Site> seen = new HashSet<>();
    private final Map<Site, Block> joinBlocks = new HashMap<>();
    private final Set<Long> addresses = new HashSet<>();
    private final Set<Long> owned = new HashSet<>();
    private final List<Entry> seams = new ArrayList<>();
    private boolean sharing;
    private int knownJoins;
    private int repeats;
    private int allowedRepeats = MAX_REPEATS;
    private int size;

    Territory(Profiles profiles, Entry entry, int budget, LongPredicate elsewhere) {
        this.profiles = profiles;
        this.entry = entry;
        this.budget = budget;
        this.elsewhere = elsewhere;
    }

    /** Keeps a function in one region for as long as it fits, whatever parts of it others have taken meanwhile. */
    void stayWhole() {
        allowedRepeats = budget;
    }

    /** Forgets all but the joins, for another pass. */
    void reset() {
        seen.clear();
        joinBlocks.clear();
        addresses.clear();
        owned.clear();
        seams.clear();
        knownJoins = joins.size();
        repeats = 0;
        size = 0;
    }

    /** Whether the last pass stands: it knew every join beforehand, and took little that other regions have. */
    boolean settle() {
        if (!sharing && repeats > (seams.isEmpty() ? allowedRepeats : 0)) {
            sharing = true;
            return false;
        }
        return joins.size() == knownJoins;
    }

    int size() {
        return size;
    }

    long[] addressesWith(long[] others) {
        for (long other : others) {
            addresses.add(other);
        }
        return sorted(addresses);
    }

    /** The addresses that are not of an inlined callee. */
    long[] owned() {
        return sorted(owned);
    }

    /** Where it hands warm paths over to other regions. */
    List<Entry> seams() {
        return seams;
    }

    /** Whether the cases of the switch at this address are left to regions of their own. */
    boolean sharesOut(long pc) {
        return sharing && elsewhere.test(pc);
    }

    /** Whether an edge is warm enough, or leads to code that the region has anyway. */
    boolean wants(Path path) {
        return path.weight >= (size < SMALL ? 1 : MIN_WEIGHT)
                || seen.contains(new Site(path.inSlot ? path.at.npc() : path.at.pc(), path.returnSite));
    }

    /** Lets a path on to its next instruction, or else ends it: at a join, or at a seam. */
    boolean admit(Path path) {
        Site site = new Site(path.at.pc(), path.returnSite);
        if (!seen.add(site)) {
            joins.add(site);
            path.block.end(new Block.Jump(), joinBlocks.getOrDefault(site, new Block()));
            return false;
        }
        if (joins.contains(site)) {
            Block join = new Block();
            join.location = path.at;
            joinBlocks.put(site, join);
            path.block.end(new Block.Jump(), join);
            path.block = join;
            path.known.clear();
        }
        if (size < budget && !belongsElsewhere(path)) {
            return true;
        }
        Entry next = profiles.entryAt(path.at);
        seams.add(next);
        // Forward hand-overs cannot form a cycle, so they may be calls. Others go by way of the dispatcher.
        path.block.end(path.at.pc() > entry.pc ? new Block.TailCall(next) : new Block.Return(path.at));
        return false;
    }

    void add(Path path) {
        size++;
        addresses.add(path.at.pc());
        if (!path.isInlined()) {
            owned.add(path.at.pc());
        }
    }

    private boolean belongsElsewhere(Path path) {
        if (path.isInlined() || size == 0 || !elsewhere.test(path.at.pc())) {
            return false;
        }
        repeats++;
        if (!sharing) {
            return false;
        }
        Entry other = profiles.find(path.at);
        return (other != null && (other.compiled || other.drafted))
                || (!elsewhere.test(entry.pc) && repeats > MAX_SHARED_REPEATS);
    }

    private static long[] sorted(Set<Long> set) {
        long[] values = new long[set.size()];
        int count = 0;
        for (long value : set) {
            values[count++] = value;
        }
        Arrays.sort(values);
        return values;
    }
}
