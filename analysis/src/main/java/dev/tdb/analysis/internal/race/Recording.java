package dev.tdb.analysis.internal.race;

import dev.tdb.analysis.internal.check.Subject;
import dev.tdb.analysis.internal.lanes.Lanes;
import dev.tdb.sdt.api.Comparison;
import dev.tdb.sdt.api.Effects;
import dev.tdb.sdt.api.Expansion;
import dev.tdb.sdt.api.InstructionClass;
import dev.tdb.sdt.api.Label;
import dev.tdb.sdt.api.Operand;
import dev.tdb.sdt.api.PrivateMemory;
import dev.tdb.sdt.api.Production;
import dev.tdb.sdt.api.Register;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The production for loads and stores. It has tiers, each a detour from the one before: a test that this segment has
 * made the access already, the recording of one whose stamps are all known to be ordered, the repeat of an atomic one,
 * and Java.
 */
final class Recording implements Production {
    private static final Operand ZERO = Operand.of(0);
    private static final Operand ONE = Operand.of(1);
    private static final Operand BODY = Operand.of(Stamps.BODY);
    private static final Operand ALL_BYTES = Operand.of(~Stamps.BODY);

    /** A cell of an access: where its stamps lie, the access's bytes as in a stamp, and its bit in an earlier read. */
    private record Part(Operand place, Operand bytes, Operand bit) {
        boolean isWhole() {
            return bytes.equals(ALL_BYTES);
        }
    }

    private final RaceChecker checker;
    private final Subject subject;
    private final Threads threads;
    private final Sites sites;
    private final Cells cells;
    private final Lanes lanes;

    Recording(RaceChecker checker) {
        this.checker = checker;
        subject = checker.subject;
        threads = checker.threads;
        sites = checker.sites;
        cells = checker.cells;
        lanes = new Lanes(checker.listing);
    }

    @Override
    public void expand(Expansion ops) {
        long pc = ops.address();
        boolean stores = ops.isIn(pc, InstructionClass.STORE);
        if ((stores || ops.isIn(pc, InstructionClass.LOAD)) && !subject.isReplaced(pc)) {
            Layers.Layer layer = checker.layers.of(pc);
            if (layer == Layers.Layer.PROGRAM
                    || (layer == Layers.Layer.SUPPORT && stores && Footprint.isExchange(ops.effects()))) {
                ops.detourUnlessZero(List.of(threads.active), this::expandActive);
            }
        }
    }

    private void expandActive(Expansion ops) {
        Footprint footprint = footprintOf(ops);
        if (footprint == null || footprint.lanes() == 0) {
            return;
        } else if (footprint.size() > Long.BYTES) {
            askJava(ops, footprint);
            return;
        } else if (footprint.kind().isAtomic()) {
            repeatAtomic(ops, footprint);
            return;
        }
        List<Operand> misses = new ArrayList<>();
        if (!footprint.isAligned()) {
            misses.add(misalignment(ops, footprint));
        }
        for (Part part : partsOf(ops, footprint)) {
            Operand stamp = ops.load(planeOf(footprint), part.place(), Long.BYTES);
            Operand least = part.isWhole() ? threads.segment : ops.or(ops.and(threads.segment, BODY), part.bytes());
            Operand own = part.isWhole() ? stamp : ops.and(stamp, ops.or(part.bytes(), BODY));
            misses.add(ops.compare(Comparison.LTU, own, least));
        }
        ops.detourUnlessZero(misses, next -> record(next, footprint, true));
    }

    private @Nullable Footprint footprintOf(Expansion ops) {
        long pc = ops.address();
        Effects effects = subject.isa().mergesBytes() ? checker.listing.at(pc, 0) : ops.effects();
        if (effects == null || effects.accesses().isEmpty()) {
            return null;
        }
        Footprint footprint =
                subject.isa().mergesBytes() ? Footprint.narrowed(lanes, pc, effects) : Footprint.of(effects);
        boolean releases = footprint.kind() == Footprint.Kind.WRITE
                && footprint.size() <= Long.BYTES
                && !checker.listing.isInFrame(effects.accesses().getFirst())
                && checker.atomics.isFenced(pc, true);
        return releases ? footprint.as(Footprint.Kind.RELEASE) : footprint;
    }

    /** The two cells of a whole pair mostly have the same stamps, and are then recorded as one. */
    private void record(Expansion ops, Footprint footprint, boolean joins) {
        boolean writes = footprint.kind().writes();
        List<Part> parts = partsOf(ops, footprint);
        boolean joined = joins && footprint.lanes() == Footprint.allLanes(Long.BYTES);
        List<Operand> written = load(ops, cells.writes, parts);
        List<Operand> read = load(ops, cells.reads, parts);
        if (joined) {
            ops.detourUnlessZero(
                    List.of(ops.xor(written.getFirst(), written.getLast()), ops.xor(read.getFirst(), read.getLast())),
                    next -> record(next, footprint, false));
            parts = List.of(new Part(parts.getFirst().place(), ALL_BYTES, Operand.of(3L << Stamps.BYTES_AT)));
        }
        Operand pair = ops.and(ops.evaluate(footprint.address()), Operand.of(-Cells.PAIR));
        Operand earlier = ops.load(cells.earlier, pair, Long.BYTES);
        Operand site = sites.find(ops, writes);
        Operand doubts = ops.shiftRight(site, Operand.of(Stamps.SITE_BITS));
        doubts = ops.or(doubts, footprint.isAligned() ? ZERO : misalignment(ops, footprint));
        doubts = ops.or(
                doubts,
                writes ? sites.doubt(ops, earlier) : ops.compare(Comparison.EQ, earlier, Operand.of(Stamps.LISTED)));
        Operand losses = ZERO;
        List<Operand> unordered = new ArrayList<>();
        for (int i = 0; i < parts.size(); i++) {
            unordered.add(sites.doubt(ops, read.get(i)));
            doubts = ops.or(ops.or(doubts, sites.doubt(ops, written.get(i))), writes ? unordered.get(i) : ZERO);
            losses = ops.or(losses, lostBytes(ops, parts.get(i), (writes ? written : read).get(i), site));
            if (!writes) {
                losses = ops.or(losses, ops.and(unordered.get(i), lacksRoom(ops, earlier, read.get(i), i > 0)));
            }
        }
        Operand listed = losses.equals(ZERO) ? ZERO : ops.mul(losses, cells.allowance);
        ops.detourUnlessZero(List.of(doubts, listed), next -> repeatAtomic(next, footprint));
        for (int i = 0; i < parts.size(); i++) {
            Part part = parts.get(i);
            Operand stamp = stampFor(ops, part, (writes ? written : read).get(i), site);
            ops.store(planeOf(footprint), part.place(), joined ? 2 * Long.BYTES : Long.BYTES, stamp);
            if (!writes) {
                displace(ops, part, pair, read.get(i), unordered.get(i));
            }
        }
    }

    /** 1 if a new stamp would stand for bytes of the old one that the access has not made, or not from that site. */
    private Operand lostBytes(Expansion ops, Part part, Operand old, Operand site) {
        if (part.isWhole()) {
            return ZERO;
        }
        Operand others = ops.compare(Comparison.NE, ops.and(ops.and(old, ALL_BYTES), ops.not(part.bytes())), ZERO);
        Operand elsewhere = ops.compare(Comparison.NE, ops.and(old, Operand.of(Stamps.SITE)), site);
        return ops.and(others, ops.or(elsewhere, isOlder(ops, old)));
    }

    /** 1 unless a read can become the earlier one with nothing lost. */
    private static Operand lacksRoom(Expansion ops, Operand earlier, Operand read, boolean isSecond) {
        Operand differs = ops.compare(Comparison.NE, ops.and(ops.xor(earlier, read), BODY), ZERO);
        Operand taken = isSecond ? differs : ops.and(ops.compare(Comparison.NE, earlier, ZERO), differs);
        return ops.or(taken, ops.compare(Comparison.LTU, read, ALL_BYTES));
    }

    /** Bytes are added to a stamp of this segment. */
    private Operand stampFor(Expansion ops, Part part, Operand old, Operand site) {
        Register stamp = ops.temporary();
        ops.set(stamp, ops.or(ops.or(threads.tick, site), part.bytes()));
        if (!part.isWhole()) {
            Operand widened = ops.and(ops.or(old, part.bytes()), Operand.of(~Stamps.EXACT));
            ops.setIf(Comparison.EQ, isOlder(ops, old), ZERO, stamp, widened);
        }
        return stamp;
    }

    private void displace(Expansion ops, Part part, Operand pair, Operand read, Operand unordered) {
        Label done = ops.label();
        ops.branchIf(Comparison.EQ, unordered, ZERO, done);
        ops.branchIf(Comparison.LTU, read, ALL_BYTES, done);
        Operand earlier = ops.load(cells.earlier, pair, Long.BYTES);
        Register kept = ops.temporary();
        ops.set(kept, ops.and(read, BODY));
        ops.setIf(Comparison.EQ, ops.and(earlier, BODY), kept, kept, earlier);
        ops.store(cells.earlier, pair, Long.BYTES, ops.or(kept, part.bit()));
        ops.bind(done);
    }

    private void repeatAtomic(Expansion ops, Footprint footprint) {
        List<Operand> places = new ArrayList<>();
        partsOf(ops, footprint).forEach(part -> places.add(part.place()));
        Operand unfit = footprint.isAligned() ? ZERO : misalignment(ops, footprint);
        checker.atomicCells.repeat(ops, places, footprint.kind(), unfit, next -> askJava(next, footprint));
    }

    private void askJava(Expansion ops, Footprint footprint) {
        long pc = ops.address();
        long mask = subject.addressMask();
        Accesses accesses = checker.accesses;
        Operand address = ops.evaluate(footprint.address());
        boolean apart = subject.reports().mayStop() && !footprint.kind().isAtomic();
        if (apart) {
            subject.reports()
                    .examine(ops, () -> ops.call((at, _) -> accesses.check(pc, at & mask, footprint), address, ZERO));
        }
        ops.call((at, _) -> accesses.make(pc, at & mask, footprint, !apart), address, ZERO);
    }

    private Operand isOlder(Expansion ops, Operand stamp) {
        return ops.compare(Comparison.LTU, ops.or(stamp, ALL_BYTES), threads.segment);
    }

    private PrivateMemory planeOf(Footprint footprint) {
        return footprint.kind().writes() ? cells.writes : cells.reads;
    }

    private static Operand misalignment(Expansion ops, Footprint footprint) {
        return ops.and(ops.evaluate(footprint.address()), Operand.of(footprint.size() - 1));
    }

    private static List<Operand> load(Expansion ops, PrivateMemory plane, List<Part> parts) {
        List<Operand> stamps = new ArrayList<>(parts.size());
        for (Part part : parts) {
            stamps.add(ops.load(plane, part.place(), Long.BYTES));
        }
        return stamps;
    }

    /** Those of an access that is aligned. */
    private static List<Part> partsOf(Expansion ops, Footprint footprint) {
        Operand address = ops.evaluate(footprint.address());
        Operand cell = footprint.size() < Cells.SIZE ? ops.and(address, Operand.of(-Cells.SIZE)) : address;
        Operand place = ops.shiftLeft(cell, ONE);
        List<Part> parts = new ArrayList<>(2);
        for (int i = 0; i * Cells.SIZE < footprint.size(); i++) {
            Operand bytes = Operand.of(Stamps.of(footprint.lanes() >>> i * Cells.SIZE & Stamps.ALL_BYTES, 0, 0));
            Operand bit = Operand.of(Stamps.of(1 << i, 0, 0));
            if (footprint.size() < Cells.PAIR) {
                bit = ops.shiftLeft(bit, ops.and(ops.shiftRight(address, Operand.of(2)), ONE));
            }
            if (footprint.size() < Cells.SIZE) {
                bytes = ops.shiftLeft(bytes, ops.and(address, Operand.of(Cells.SIZE - 1)));
            }
            if (!bytes.equals(ZERO)) {
                parts.add(new Part(ops.add(place, Operand.of((long) i * Long.BYTES)), bytes, bit));
            }
        }
        return parts;
    }
}
