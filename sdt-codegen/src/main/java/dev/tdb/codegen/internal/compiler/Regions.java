package dev.tdb.codegen.internal.compiler;

import dev.tdb.sdt.internal.cache.CacheObserver;
import dev.tdb.sdt.internal.cache.Entry;
import dev.tdb.sdt.internal.cache.FragmentCache;
import dev.tdb.sdt.internal.cache.Statistics.Counter;
import dev.tdb.sdt.internal.compiled.Budget;
import dev.tdb.sdt.internal.compiled.CompiledCode;
import dev.tdb.sdt.internal.compiled.Handover;
import dev.tdb.sdt.internal.compiled.Piece;
import dev.tdb.sdt.internal.decode.Decoder;
import dev.tdb.sdt.internal.memory.PagedMemory;
import dev.tdb.sdt.internal.op.Hardware;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/** Decides what to compile and when to compile it again, and keeps the regions true to the fragment cache. */
final class Regions implements CompiledCode {
    /** Code that heads no function or loop waits this much longer, since a region will most likely take it in. */
    private static final int PATIENCE = 8;

    /** Code whose regions keep being discarded waits ever longer, up to the arrivals that compiling it is worth. */
    private static final int BACKOFF_PER_INSTRUCTION = 64;

    /** Installing a region costs as much as compiling so many instructions more. */
    private static final int FIXED_COST = 20;

    /** With a threshold below this, the code is wanted at once, and the guest waits for the linking. */
    private static final int MIN_PATIENT_THRESHOLD = 100;

    /** The first region costs tens of milliseconds. A program that only starts and ends asks for fewer than these. */
    private static final int FIRST_WISHES = 24;

    private static final int HASH_SIZE = 1 << 12;

    private final Hardware hardware;
    private final Decoder decoder;
    private final int threshold;
    private final long bytes;
    private final RegionTable table = new RegionTable();
    private final int[] backoffs = new int[HASH_SIZE];
    private final BitSet takenStretches = new BitSet();
    private @Nullable Code code;

    /** There is one under a debugger, which comes and goes only while there are no regions. */
    private @Nullable RegionReporter reporter;

    /** Whether the host has refused to let code be made, so that all is interpreted. */
    private boolean refused;

    private int wishes;

    /** The machine code is kept within about {@code bytes}. */
    Regions(Hardware hardware, Decoder decoder, int threshold, long bytes) {
        this.hardware = hardware;
        this.decoder = decoder;
        this.threshold = threshold;
        this.bytes = bytes;
    }

    @Override
    public boolean arrive(Entry entry, FragmentCache cache) {
        if (!entry.isCompiled() && ++entry.heat >= threshold) {
            consider(entry, cache);
        }
        return entry.isCompiled();
    }

    @Override
    public @Nullable Handover run(Entry entry, Budget budget, FragmentCache cache) {
        Code target = Objects.requireNonNull(code);
        Departure departure = target.run(entry, budget);
        if (reporter != null && departure != null) {
            reporter.resolve(departure);
        }
        Region stale = target.takeStale();
        if (stale != null && stale.isLive() && stale.plan.mayReshape()) {
            compile(stale.entry, cache);
        }
        if (departure != null) {
            remedy(departure, budget.spent(), cache);
        }
        return departure;
    }

    /** Takes note of a departure, and compiles its region again if that would pay. */
    private void remedy(Departure departure, long count, FragmentCache cache) {
        Region region = departure.region;
        if (departure.remedy != Departure.Remedy.NONE
                && region != null
                && region.isLive()
                && region.plan.amend(departure, region, cache, count, (long) threshold * PATIENCE)) {
            compile(region.entry, cache);
        }
    }

    @Override
    public List<List<Piece>> codeWith(long pc, LongPredicate wanted) {
        return table.containing(pc).stream()
                .map(region -> region.pieces.list(region.entry.pc, wanted))
                .toList();
    }

    @Override
    public boolean suits(PagedMemory memory) {
        return code == null || code.suits(memory) || table.isEmpty();
    }

    @Override
    public void dropped(long pc) {
        for (Region region : table.containing(pc)) {
            discard(region);
        }
    }

    @Override
    public void insertTrap(int location) {
        Objects.requireNonNull(reporter).owner(location).countTraps(1);
    }

    @Override
    public void removeTrap(int location) {
        Objects.requireNonNull(reporter).owner(location).countTraps(-1);
    }

    @Override
    public void cleared() {
        for (Region region : table.all()) {
            discard(region);
        }
    }

    private void consider(Entry entry, FragmentCache cache) {
        long needed = Math.max(threshold, backoffs[hash(entry.pc)]);
        boolean heads = entry.called || entry.seam || (entry.loopHead && !table.test(entry.pc));
        if (entry.heat < needed * (heads ? 1 : PATIENCE)) {
            return;
        }
        entry.heat = 0;
        if (entry.location.isSequential() && threshold != Integer.MAX_VALUE && !refused) {
            if (code == null && (threshold < MIN_PATIENT_THRESHOLD || (++wishes > FIRST_WISHES && Code.isLinked()))) {
                code = Code.open(hardware, bytes);
                refused = code == null;
            }
            compile(entry, cache);
        }
    }

    private void compile(Entry entry, FragmentCache cache) {
        Code target = code;
        if (target == null) {
            return;
        }
        Region old = table.at(entry);
        Plan plan = old == null ? new Plan(hardware) : old.plan;
        if (old != null) {
            remove(old);
        }
        if (target.isFull() || table.isEmpty()) {
            beginAfresh(target, cache);
        }
        Territory territory = new Territory(cache.profiles(), entry, Territory.MAX_INSTRUCTIONS, table);
        if (old != null && old.isWhole) {
            territory.stayWhole();
        }
        plan.watches.learn(cache);
        Stretches stretches = new Stretches(hardware, takenStretches);
        Appender appender = new Appender(plan, hardware, stretches);
        Block first = new RegionBuilder(cache, decoder, territory, appender).build(stretches);
        if (territory.size() == 0) {
            return;
        }
        for (Entry seam : territory.seams()) {
            seam.seam = true;
        }
        Region region = new Region(territory, plan, target, stretches);
        table.add(region);
        cache.statistics().add(Counter.REGIONS, 1);
        cache.statistics().add(Counter.COMPILED_INSTRUCTIONS, territory.size());
        Flow flow = new Flow(first, plan);
        if (reporter != null) {
            reporter.translated(region, flow);
        }
        if (target.write(region, flow, cache.profiles())) {
            region.countTraps(0);
        } else {
            beginAfresh(target, cache);
        }
    }

    private void beginAfresh(Code target, FragmentCache cache) {
        cleared();
        target.reset();
        CacheObserver observer = cache.regionObserver();
        reporter = observer == null ? null : new RegionReporter(observer, cache.statistics());
    }

    private void remove(Region region) {
        table.remove(region);
        region.retire();
        if (reporter != null) {
            reporter.flushed(region);
        }
    }

    private void discard(Region region) {
        remove(region);
        int index = hash(region.entry.pc);
        long worth = (long) BACKOFF_PER_INSTRUCTION * (region.addresses.length + FIXED_COST);
        backoffs[index] = (int) Math.min(2L * Math.max(threshold, backoffs[index]), worth);
    }

    private static int hash(long pc) {
        return (int) (pc >>> 2) & (HASH_SIZE - 1);
    }
}
