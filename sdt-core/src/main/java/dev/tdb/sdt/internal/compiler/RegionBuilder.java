package dev.tdb.sdt.internal.compiler;

import dev.tdb.sdt.internal.cache.BranchProfile;
import dev.tdb.sdt.internal.cache.CodeIndex;
import dev.tdb.sdt.internal.cache.Entry;
import dev.tdb.sdt.internal.cache.Exit.Origin;
import dev.tdb.sdt.internal.cache.FragmentCache;
import dev.tdb.sdt.internal.cache.Profiles;
import dev.tdb.sdt.internal.compiler.Departure.Reason;
import dev.tdb.sdt.internal.compiler.Departure.Remedy;
import dev.tdb.sdt.internal.decode.Decoder;
import dev.tdb.sdt.internal.decode.Instruction;
import dev.tdb.sdt.internal.decode.Location;
import dev.tdb.sdt.internal.decode.Transfer;
import dev.tdb.sdt.internal.isa.Emitter.Purpose;
import dev.tdb.sdt.internal.isa.RegisterFile;
import dev.tdb.sdt.internal.op.KnownValues;
import dev.tdb.sdt.internal.op.Op;
import dev.tdb.sdt.internal.op.Opcode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Gathers the blocks of a region, hottest path first. It decodes afresh, so that each instruction appears once however
 * many copies the cache has, but takes only instructions that do have a copy: a breakpoint on one then reaches it.
 */
final class RegionBuilder {
    /** HotSpot's compilers slow down more than in proportion to the size of a method, and C1 gives up. */
    static final int MAX_INSTRUCTIONS = Integer.getInteger("x.max", 800);

    /** A callee of this size costs about as much to call as to run. */
    private static final int MAX_LEAF_INSTRUCTIONS = Integer.getInteger("x.leaf", 40);

    /** How much of what other regions have may be compiled again, to get a whole function or loop nest in one. */
    private static final int MAX_REPEATS = Integer.getInteger("x.rep", 150);

    /** The same for part of a large function. */
    private static final int MAX_SHARED_REPEATS = Integer.getInteger("x.srep", 30);

    /** Beyond this size, a region leaves out the edges taken less often than {@link #MIN_WEIGHT}. */
    private static final int SMALL = Integer.getInteger("x.small", 100);

    private static final int MIN_WEIGHT = Integer.getInteger("x.w", 16);

    /** An indirect jump further than this is taken to leave the function. */
    private static final long MAX_SWITCH_DISTANCE = 1 << 16;

    private static final long NOT_INLINED = 0;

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

    /** A path being followed. */
    private static final class Path implements Comparable<Path> {
        Block block = new Block();
        Location at;
        long returnSite;
        KnownValues known;
        long weight;
        /** The branch edge that it begins with, until that is judged. */
        @Nullable Origin edge;

        boolean inSlot;

        Path(Location at, long returnSite, KnownValues known, long weight) {
            this.at = at;
            this.returnSite = returnSite;
            this.known = known;
            this.weight = weight;
        }

        Path fork(Location to, long newWeight) {
            return new Path(to, returnSite, known.copy(), newWeight);
        }

        @Override
        public int compareTo(Path other) {
            return Long.compare(other.weight, weight);
        }
    }

    private final FragmentCache cache;
    private final Decoder decoder;
    private final Profiles profiles;
    private final CodeIndex index;
    private final Entry entry;
    private final int budget;
    private final LongPredicate taken;
    private final boolean probing;

    private final Set<Site> joins = new HashSet<>();
    private final Map<Long, Boolean> leaves = new HashMap<>();
    private final Set<Site> seen = new HashSet<>();
    private final Map<Site, Block> joinBlocks = new HashMap<>();
    private final PriorityQueue<Path> waiting = new PriorityQueue<>();
    private final Set<Long> addresses = new HashSet<>();
    private final List<Entry> seams = new ArrayList<>();
    private final Set<Long> owned = new HashSet<>();
    private boolean sharing;
    private boolean cut;
    private int repeated;
    private int size;
    private boolean calls;

    /** With {@code probing}, it only finds out whether the entry is a small leaf. */
    private RegionBuilder(
            FragmentCache cache, Decoder decoder, Entry entry, int budget, LongPredicate taken, boolean probing) {
        this.taken = taken;
        this.cache = cache;
        this.decoder = decoder;
        this.profiles = cache.profiles();
        this.index = cache.index();
        this.entry = entry;
        this.budget = budget;
        this.probing = probing;
    }

    /** {@code taken} tells which instructions other regions have. */
    RegionBuilder(FragmentCache cache, Decoder decoder, Entry entry, int budget, LongPredicate taken) {
        this(cache, decoder, entry, budget, taken, false);
    }

    /** Returns the first block. Constants are carried along a path up to a join, so it repeats until all are known. */
    Block build() {
        while (true) {
            int knownJoins = joins.size();
            Block first = explore();
            if (!sharing && repeated > (cut ? 0 : MAX_REPEATS)) {
                sharing = true;
                joins.clear();
            } else if (joins.size() == knownJoins) {
                return first;
            }
        }
    }

    /** The addresses of the instructions taken. */
    Set<Long> addresses() {
        return addresses;
    }

    /** Those that are not of an inlined callee. */
    Set<Long> owned() {
        return owned;
    }

    int size() {
        return size;
    }

    /** Where it hands warm paths over to other regions. */
    List<Entry> seams() {
        return seams;
    }

    private Block explore() {
        seen.clear();
        joinBlocks.clear();
        addresses.clear();
        owned.clear();
        seams.clear();
        cut = false;
        repeated = 0;
        size = 0;
        Block first = queue(new Path(entry.location, NOT_INLINED, new KnownValues(), Long.MAX_VALUE));
        first.location = entry.location;
        for (Path path = waiting.poll(); path != null; path = waiting.poll()) {
            boolean goesOn = begin(path);
            while (goesOn) {
                goesOn = enter(path) && extend(path);
            }
        }
        return first;
    }

    private Block queue(Path path) {
        waiting.add(path);
        return path.block;
    }

    /** Starts on the path's next instruction, unless the path joins another or the region ends there. */
    private boolean enter(Path path) {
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
        if (size >= budget || belongsElsewhere(path)) {
            handOver(path);
            return false;
        }
        return true;
    }

    /** A function too large for one region is shared out: little that another region has is compiled again. */
    private boolean belongsElsewhere(Path path) {
        if (path.returnSite != NOT_INLINED || size == 0 || !taken.test(path.at.pc())) {
            return false;
        }
        repeated++;
        if (!sharing) {
            return false;
        }
        Entry other = profiles.find(path.at);
        return (other != null && other.compiled) || (!taken.test(entry.pc) && repeated > MAX_SHARED_REPEATS);
    }

    /** Forward hand-overs cannot form a cycle, so they may be calls. Others go by way of the dispatcher. */
    private void handOver(Path path) {
        cut = true;
        Entry next = profiles.entryAt(path.at);
        seams.add(next);
        path.block.end(path.at.pc() > entry.pc ? new Block.TailCall(next) : new Block.Return(path.at));
    }

    /** Adds one instruction and any delay slot. Returns whether the same path goes on. */
    private boolean extend(Path path) {
        Location from = path.at;
        Instruction instruction = take(path, false);
        if (instruction == null) {
            return false;
        }
        Transfer transfer = instruction.transfer();
        if (transfer == null) {
            return true;
        }
        Op test = transfer.test();
        if (test != null) {
            path.block.end(new Block.Fork(test), side(path, from, transfer, false), side(path, from, transfer, true));
            return false;
        }
        path.at = transfer.successor(from, transfer.taken());
        Instruction slot = null;
        if (transfer.runsSlot(transfer.taken())) {
            slot = take(path, true);
            if (slot == null) {
                return false;
            }
        }
        if (!transfer.taken()) {
            return true;
        }
        if (transfer.purpose() == Purpose.RETURN) {
            return addReturn(path, from);
        }
        if (transfer.purpose() == Purpose.CALL && (slot == null || !undoesLink(slot, instruction))) {
            addCall(path, from, returnSiteOf(transfer, from));
        } else if (path.at.isComputed()) {
            addSwitch(path, from);
        } else if (isOtherFunction(path.at) && !isLeaf(path.at)) {
            addTailCall(path, profiles.entryAt(path.at));
        } else {
            return true;
        }
        return false;
    }

    /** Adds the ops of the instruction at the path's location, or else ends the path and returns null. */
    private @Nullable Instruction take(Path path, boolean inSlot) {
        long pc = path.at.pc();
        if (!index.isTranslated(pc) || index.isTrapped(pc)) {
            leave(path, Origin.after(pc), index.isTrapped(pc) ? Reason.INTERPRET : Reason.EDGE, Remedy.GROW);
            return null;
        }
        Instruction instruction = decoder.decode(decoder.fetch(pc, true), pc, path.known);
        if (inSlot && instruction.transfer() != null) {
            leave(path, Origin.after(pc), Reason.EDGE, Remedy.NONE);
            return null;
        }
        size++;
        addresses.add(pc);
        if (path.returnSite == NOT_INLINED) {
            owned.add(pc);
        }
        path.block = path.block
                .append(cache.observer() == null ? withoutTraps(instruction.prelude()) : instruction.prelude(), path.at, false)
                .append(instruction.probes(), path.at, false)
                .append(instruction.body(), path.at, false);
        path.block.instructions++;
        path.at = path.at.next();
        return instruction.completes() ? instruction : null;
    }

    private static List<Op> withoutTraps(List<Op> ops) {
        List<Op> kept = new ArrayList<>();
        for (Op op : ops) {
            kept.add(op.code() == Opcode.TRAP ? Op.of(Opcode.GOTO, Op.PLAIN) : op);
        }
        return kept;
    }

    private Block side(Path path, Location from, Transfer transfer, boolean taken) {
        BranchProfile profile = profiles.branchAt(from.pc());
        Path side = path.fork(transfer.successor(from, taken), profile.count(taken));
        side.edge = new Origin(from.pc(), Purpose.JUMP, taken, profile);
        side.inSlot = transfer.runsSlot(taken);
        return queue(side);
    }

    /** Judges an edge, which comes up after all warmer ones, and adds its delay slot. */
    private boolean begin(Path path) {
        Origin edge = path.edge;
        boolean inSlot = path.inSlot;
        path.edge = null;
        path.inSlot = false;
        if (edge != null && path.weight < (size < SMALL ? 1 : MIN_WEIGHT) && !isAlreadyIn(path, inSlot)) {
            leave(path, edge, Reason.EDGE, Remedy.GROW);
            return false;
        }
        return !inSlot || take(path, true) != null;
    }

    /** A cold edge is still worth having if it leads to code that the region has anyway. */
    private boolean isAlreadyIn(Path path, boolean inSlot) {
        return seen.contains(new Site(inSlot ? path.at.npc() : path.at.pc(), path.returnSite));
    }

    private boolean addReturn(Path path, Location from) {
        Origin origin = new Origin(from.pc(), Purpose.RETURN, true, null);
        if (!path.at.isComputed()) {
            path.returnSite = path.at.pc() == path.returnSite ? NOT_INLINED : path.returnSite;
            return true;
        }
        if (path.returnSite == NOT_INLINED) {
            path.block.end(new Block.Return(path.at));
            return false;
        }
        Path back = new Path(Location.at(path.returnSite), NOT_INLINED, path.known, path.weight);
        Path elsewhere = path.fork(path.at, 0);
        leave(elsewhere, origin, Reason.EDGE, Remedy.NONE);
        path.block.end(new Block.Switch(List.of(path.returnSite)), queue(back), elsewhere.block);
        return false;
    }

    private void addCall(Path path, Location from, long returnSite) {
        calls = true;
        if (path.at.isComputed()) {
            BranchProfile profile = profiles.branchAt(from.pc());
            Set<Long> targets = profile.targets().keySet();
            if (targets.size() != 1) {
                endWithCall(path, null, returnSite, path.returnSite);
                return;
            }
            long target = targets.iterator().next();
            Path usual = path.fork(Location.at(target), path.weight);
            Path other = path.fork(path.at, 0);
            leave(other, new Origin(from.pc(), Purpose.CALL, true, profile), Reason.EDGE, Remedy.GROW);
            path.block.end(new Block.Switch(List.of(target)), usual.block, other.block);
            addCall(usual, from, returnSite);
        } else if (path.returnSite == NOT_INLINED && isLeaf(path.at)) {
            path.returnSite = returnSite;
            queue(path);
        } else {
            profiles.entryAt(path.at).called = true;
            endWithCall(path, profiles.entryAt(path.at), returnSite, path.returnSite);
        }
    }

    private void endWithCall(Path path, @Nullable Entry callee, long returnSite, long outerSite) {
        Path back = new Path(Location.at(returnSite), outerSite, new KnownValues(), path.weight);
        path.block.end(new Block.Call(callee, returnSite), queue(back));
    }

    private void addTailCall(Path path, @Nullable Entry callee) {
        if (path.returnSite == NOT_INLINED) {
            path.block.end(new Block.TailCall(callee));
        } else {
            endWithCall(path, callee, path.returnSite, NOT_INLINED);
        }
    }

    private void addSwitch(Path path, Location from) {
        BranchProfile profile = profiles.branchAt(from.pc());
        List<Long> targets = new ArrayList<>();
        List<Block> cases = new ArrayList<>();
        boolean leavesFunction = false;
        boolean shared = false;
        for (Map.Entry<Long, Long> target : profile.targets().entrySet()) {
            Location location = Location.at(target.getKey());
            if (Math.abs(location.pc() - from.pc()) > MAX_SWITCH_DISTANCE || isOtherFunction(location)) {
                leavesFunction = true;
            } else if (sharing && taken.test(from.pc())) {
                shared = true;
                seams.add(profiles.entryAt(location));
            } else {
                Path chosen = path.fork(location, target.getValue());
                chosen.edge = new Origin(from.pc(), Purpose.JUMP, false, profile);
                targets.add(location.pc());
                cases.add(queue(chosen));
            }
        }
        Path other = path.fork(path.at, path.weight);
        cases.add(other.block);
        if (leavesFunction) {
            addTailCall(other, null);
        } else if (shared) {
            other.block.end(new Block.Return(other.at));
        } else {
            leave(other, new Origin(from.pc(), Purpose.JUMP, true, profile), Reason.EDGE, Remedy.GROW);
        }
        path.block.end(new Block.Switch(targets), cases.toArray(new Block[0]));
    }

    private static void leave(Path path, Origin origin, Reason reason, Remedy remedy) {
        path.block.end(new Block.Leave(path.at, origin, reason, remedy));
    }

    /** Some conventions return one word further, past a note for the callee; the word is then never run. */
    private long returnSiteOf(Transfer transfer, Location from) {
        Location usual = transfer.returnSite(from);
        return !index.isTranslated(usual.pc()) && index.isTranslated(usual.npc()) ? usual.npc() : usual.pc();
    }

    /** A call whose delay slot takes back the return address is a jump. */
    private static boolean undoesLink(Instruction slot, Instruction call) {
        for (Op op : slot.body()) {
            if (op.code() == Opcode.SLIDE) {
                return true;
            }
            for (Op link : call.body()) {
                if (op.code().writes() && link.code().writes() && op.d() == link.d() && RegisterFile.isGuest(op.d())) {
                    return true;
                }
            }
        }
        return false;
    }

    private boolean isOtherFunction(Location location) {
        Entry target = profiles.find(location);
        return target != null && target.called && !target.equals(entry);
    }

    private boolean isLeaf(Location location) {
        if (probing || !index.isTranslated(location.pc())) {
            return false;
        }
        Boolean leaf = leaves.get(location.pc());
        if (leaf == null) {
            RegionBuilder probe =
                    new RegionBuilder(cache, decoder, profiles.entryAt(location), MAX_LEAF_INSTRUCTIONS, taken, true);
            probe.explore();
            leaf = !probe.calls && probe.seams.isEmpty();
            leaves.put(location.pc(), leaf);
        }
        return leaf;
    }
}
