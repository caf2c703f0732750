package dev.tdb.sdt.internal.compiler;

import dev.tdb.sdt.internal.cache.CodeIndex;
import dev.tdb.sdt.internal.cache.Entry;
import dev.tdb.sdt.internal.cache.Exit;
import dev.tdb.sdt.internal.cache.Routine;
import dev.tdb.sdt.internal.cache.Statistics.Counter;
import dev.tdb.sdt.internal.decode.Decoder;
import dev.tdb.sdt.internal.decode.Location;
import dev.tdb.sdt.internal.op.Hardware;
import dev.tdb.sdt.internal.op.Op;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Decides what to compile and when to compile it again, and keeps the regions true to the fragment cache. */
public final class Regions implements CodeIndex.Listener {
    /** Code that heads no function or loop waits this much longer, since a region will most likely take it in. */
    private static final int PATIENCE = 8;

    /** Code whose regions keep being discarded waits ever longer, up to the arrivals that compiling it is worth. */
    private static final int BACKOFF_PER_INSTRUCTION = 256;

    /** A class costs as much as so many instructions more. */
    private static final int CLASS_COST = 50;

    /** With a threshold below this, the code is wanted at once, and is not left to the background. */
    private static final int MIN_PATIENT_THRESHOLD = 100;

    /** When the background is further behind than this, the guest's thread writes its next region itself. */
    private static final int MAX_DRAFTS = 16;

    private static final int HASH_SIZE = 1 << 12;

    private final Hardware hardware;
    private final Decoder decoder;
    private final int threshold;
    private final RegionTable table = new RegionTable();
    private final Queue<Draft> drafts = new ArrayDeque<>();
    private final @Nullable Entry[] recent = new Entry[HASH_SIZE];
    private final int[] backoffs = new int[HASH_SIZE];

    public Regions(Hardware hardware, Decoder decoder, int threshold) {
        this.hardware = hardware;
        this.decoder = decoder;
        this.threshold = threshold;
    }

    /** Counts an arrival at an entry, and returns its region's code if it has one or it is time to compile one. */
    public @Nullable Routine arrive(Entry entry, Supervisor supervisor) {
        if (entry.drafted) {
            installWritten(supervisor);
        } else if (!entry.compiled && ++entry.heat >= threshold) {
            consider(entry, supervisor);
        }
        if (!entry.compiled) {
            return null;
        }
        recent[hash(entry.pc)] = entry;
        return entry.code;
    }

    /** The code of the region at an address, if it is quick to find. */
    public @Nullable Routine compiledAt(long pc) {
        Entry entry = recent[hash(pc)];
        return entry != null && entry.pc == pc && entry.compiled ? entry.code : null;
    }

    /** What to call for a computed target. */
    public Routine routineAt(long pc, Supervisor supervisor) {
        Entry entry = recent[hash(pc)];
        Routine routine = entry != null && entry.pc == pc ? entry.code : null;
        return routine != null ? routine : findRoutine(pc, supervisor);
    }

    /** Takes note of a departure, compiling its region again if that would pay, and returns its exit. */
    public Exit departed(Departure departure, long count, Supervisor supervisor) {
        Region region = departure.region;
        if (departure.remedy != Departure.Remedy.NONE
                && region != null
                && region.isLive()
                && region.plan.amend(departure, region, supervisor.cache, count, (long) threshold * PATIENCE)) {
            compile(region.entry, supervisor);
        } else if (!drafts.isEmpty()) {
            installWritten(supervisor);
        }
        return departure.exit;
    }

    /** Compiles the ops of a production by themselves. */
    public BooleanSupplier compileAlone(List<Op> ops) {
        return new Condition(hardware, ops);
    }

    @Override
    public void dropped(long pc) {
        for (Region region : table.containing(pc)) {
            discard(region);
        }
    }

    @Override
    public void trapChanged(long pc, boolean trapped) {
        for (Region region : table.containing(pc)) {
            region.countTraps(trapped ? 1 : -1);
        }
    }

    @Override
    public void cleared() {
        for (Region region : table.all()) {
            discard(region);
        }
        Arrays.fill(recent, null);
    }

    private Routine findRoutine(long pc, Supervisor supervisor) {
        Entry entry = supervisor.cache.profiles().entryAt(Location.at(pc));
        recent[hash(pc)] = entry;
        return StandIn.routineOf(entry, supervisor);
    }

    private void consider(Entry entry, Supervisor supervisor) {
        long needed = Math.max(threshold, backoffs[hash(entry.pc)]);
        if (entry.heat >= needed * PATIENCE
                || (entry.heat >= needed
                        && (entry.called || entry.seam || (entry.loopHead && !table.test(entry.pc))))) {
            entry.heat = 0;
            if (entry.location.isSequential() && threshold != Integer.MAX_VALUE && !isInDraft(entry.pc)) {
                compile(entry, supervisor);
            }
        }
    }

    /** Such code is hot only because its region is late. A second region for it would crowd the first. */
    private boolean isInDraft(long pc) {
        for (Draft draft : drafts) {
            if (draft.region.isLive() && !draft.isWritten() && draft.region.contains(pc)) {
                return true;
            }
        }
        return false;
    }

    private void compile(Entry entry, Supervisor supervisor) {
        Region old = table.at(entry);
        Region inUse = entry.compiled ? old : null;
        Plan plan = old == null ? new Plan(hardware) : old.plan;
        if (old != null) {
            remove(old);
        }
        Territory territory = new Territory(supervisor.cache.profiles(), entry, plan.budget, table);
        if (old != null && old.isWhole) {
            territory.stayWhole();
        }
        Block first = new RegionBuilder(supervisor.cache, decoder, territory).build();
        if (territory.size() == 0) {
            return;
        }
        for (Entry seam : territory.seams()) {
            seam.seam = true;
        }
        Region region = new Region(territory, plan, inUse, supervisor);
        plan.watches.learn(supervisor.cache, region);
        table.add(region);
        region.countTraps(0);
        supervisor.cache.statistics().add(Counter.REGIONS, 1);
        supervisor.cache.statistics().add(Counter.COMPILED_INSTRUCTIONS, territory.size());
        Draft draft = new Draft(region, first, hardware, supervisor);
        if (threshold < MIN_PATIENT_THRESHOLD || drafts.size() >= MAX_DRAFTS) {
            install(draft, supervisor);
        } else {
            drafts.add(draft);
            draft.writeInBackground();
        }
        installWritten(supervisor);
    }

    private void installWritten(Supervisor supervisor) {
        while (!drafts.isEmpty() && drafts.element().isWritten()) {
            install(drafts.remove(), supervisor);
        }
    }

    private void install(Draft draft, Supervisor supervisor) {
        Region region = draft.region;
        if (!region.isLive()) {
            return;
        }
        Draft.Written written = draft.write();
        Routine routine = written.routine();
        if (routine == null) {
            region.plan.budget = Math.min(region.plan.budget, region.addresses.length) * 2 / 3;
            compile(region.entry, supervisor);
            return;
        }
        for (Departure departure : written.writer().departures()) {
            departure.region = region;
        }
        for (Entry callee : written.writer().callees()) {
            StandIn.routineOf(callee, supervisor);
        }
        region.complete(routine);
    }

    private void remove(Region region) {
        table.remove(region);
        region.retire();
    }

    private void discard(Region region) {
        remove(region);
        int index = hash(region.entry.pc);
        long worth = (long) BACKOFF_PER_INSTRUCTION * (region.addresses.length + CLASS_COST);
        backoffs[index] = (int) Math.min(2L * Math.max(threshold, backoffs[index]), worth);
    }

    private static int hash(long pc) {
        return (int) (pc >>> 2) & (HASH_SIZE - 1);
    }
}
