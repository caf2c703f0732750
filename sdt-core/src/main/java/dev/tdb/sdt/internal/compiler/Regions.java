package dev.tdb.sdt.internal.compiler;

import dev.tdb.sdt.api.Register;
import dev.tdb.sdt.internal.cache.CodeIndex;
import dev.tdb.sdt.internal.cache.Entry;
import dev.tdb.sdt.internal.cache.Exit;
import dev.tdb.sdt.internal.cache.Routine;
import dev.tdb.sdt.internal.cache.Statistics.Counter;
import dev.tdb.sdt.internal.decode.Decoder;
import dev.tdb.sdt.internal.decode.Location;
import dev.tdb.sdt.internal.isa.RegisterFile;
import dev.tdb.sdt.internal.memory.GuestMemory;
import dev.tdb.sdt.internal.op.Hardware;
import dev.tdb.sdt.internal.op.Op;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Decides what to compile and when to compile it again, and keeps the regions true to the fragment cache. */
public final class Regions implements CodeIndex.Listener {
    /** Code that heads no function or loop waits this much longer, since a region will most likely take it in. */
    private static final int PATIENCE = 8;

    /** Compiling one instruction again, HotSpot's part included, costs about as much as this many departures. */
    private static final int MISSES_PER_INSTRUCTION = Integer.getInteger("x.miss", 20);

    /** A departure costs about as much as this many compiled instructions. */
    private static final int DEPARTURE_COST = 1000;

    private static final int MAX_STRIKES = 200;

    /** Code whose regions keep being discarded waits ever longer, up to where compiling is a small part of its cost. */
    private static final int MAX_BACKOFF = 1 << 17;

    private static final int HASH_SIZE = 1 << 12;

    private final Hardware hardware;
    private final Decoder decoder;
    private final int threshold;
    private final Map<Entry, Region> byEntry = new HashMap<>();
    private final Map<Long, List<Region>> byPage = new HashMap<>();
    /** How many regions have each instruction, inlined callees aside. */
    private final Map<Long, Integer> owners = new HashMap<>();

    private final Map<Entry, Plan> plans = new HashMap<>();
    private final @Nullable Entry[] callTargets = new Entry[HASH_SIZE];
    private final byte[] discards = new byte[HASH_SIZE];
    private @Nullable Supervisor supervisor;

    public Regions(Hardware hardware, Decoder decoder, int threshold) {
        this.hardware = hardware;
        this.decoder = decoder;
        this.threshold = threshold;
    }

    /** Counts an arrival at an entry that has no region, and compiles one if it is time. */
    public void warm(Entry entry, Supervisor caller) {
        if (++entry.heat < threshold) {
            return;
        }
        long needed = Math.max(threshold, Math.min((long) threshold << discards[hash(entry.pc)], MAX_BACKOFF));
        boolean isHead = entry.called || entry.seam || (entry.loopHead && !owners.containsKey(entry.pc));
        if (entry.heat >= (isHead ? needed : needed * PATIENCE)) {
            entry.heat = 0;
            if (entry.location.isSequential() && threshold != Integer.MAX_VALUE) {
                compile(entry, caller);
            }
        }
    }

    /** The region at an address, if it is quick to find. */
    public @Nullable Routine compiledAt(long pc) {
        Entry entry = callTargets[hash(pc)];
        return entry != null && entry.pc == pc && entry.compiled ? entry.code : null;
    }

    /** Makes a region quick to find. */
    public void remember(Entry entry) {
        callTargets[hash(entry.pc)] = entry;
    }

    /** What to call for a computed target. */
    public Routine routineAt(long pc, Supervisor caller) {
        Entry entry = callTargets[hash(pc)];
        Routine routine = entry != null && entry.pc == pc ? entry.code : null;
        return routine != null ? routine : findRoutine(pc, caller);
    }

    private Routine findRoutine(long pc, Supervisor caller) {
        Entry entry = caller.cache.profiles().entryAt(Location.at(pc));
        remember(entry);
        return StandIn.routineOf(entry, caller);
    }

    /** Takes note of a departure, compiling its region again if that would pay, and returns its exit. */
    public Exit departed(Departure departure, long count, Supervisor caller) {
        Region region = departure.region;
        if (departure.remedy != Departure.Remedy.NONE && region != null && region.live) {
            Plan plan = planOf(region.entry);
            if (amend(plan, departure, region, count)) {
                compile(region.entry, caller);
            }
        }
        return departure.exit;
    }

    private boolean amend(Plan plan, Departure departure, Region region, long count) {
        if (departure.remedy == Departure.Remedy.GROW) {
            long affordable = (long) MISSES_PER_INSTRUCTION * region.addresses.length << Math.min(plan.generation, 20);
            boolean grow = ++region.misses > Math.min(affordable, (long) threshold * PATIENCE << plan.generation);
            plan.generation += grow ? 1 : 0;
            return grow;
        }
        Guard guard = departure.guard;
        if (guard != null) {
            boolean drop = !prepare(guard) && ++departure.strikes > MAX_STRIKES;
            plan.unguarded.set(guard.base(), drop || plan.unguarded.get(guard.base()));
            return drop;
        }
        // First touches of pages are far apart. Watched pages and unaligned data are not.
        boolean close = Math.abs(count - departure.lastCount) < DEPARTURE_COST * 4;
        departure.lastCount = count;
        departure.strikes = Math.max(0, departure.strikes + (close ? 1 : -1));
        if (departure.strikes <= MAX_STRIKES) {
            return false;
        }
        plan.slowLoads |= departure.remedy == Departure.Remedy.SLOW_LOADS;
        plan.slowStores |= departure.remedy == Departure.Remedy.SLOW_STORES;
        return true;
    }

    /** Readies the pages of a guard that failed, and tells whether it would pass now. */
    private boolean prepare(Guard guard) {
        long[] registers = hardware.registers();
        int window = guard.base() >= RegisterFile.WINDOWED ? (int) registers[RegisterFile.WINDOW] : 0;
        long low = (registers[guard.base() + window] + guard.low()) & hardware.addressMask();
        return low % guard.alignment() == 0 && hardware.memory().slowPath().prepare(low, low + guard.span());
    }

    /** Compiles the ops of a production by themselves. */
    public BooleanSupplier compileAlone(List<Op> ops) {
        Block first = new Block();
        first.append(ops, Location.at(0), true).end(new Block.Verdict(false));
        return new Condition(hardware, new Flow(first, List.of(), new Plan()));
    }

    private void compile(Entry entry, Supervisor caller) {
        supervisor = caller;
        Region old = byEntry.get(entry);
        if (old != null) {
            remove(old);
        }
        Plan plan = planOf(entry);
        for (int budget = RegionBuilder.MAX_INSTRUCTIONS; budget > 0; budget = budget * 2 / 3) {
            RegionBuilder builder = new RegionBuilder(caller.cache, decoder, entry, budget, owners::containsKey);
            Block first = builder.build();
            if (builder.size() == 0) {
                return;
            }
            String name = "Region_" + Long.toHexString(entry.pc);
            RegionWriter writer = new RegionWriter(name, hardware, caller, new Flow(first, guardedSlots(plan), plan), plan);
            Routine routine = writer.write();
            if (routine != null) {
                if (Boolean.getBoolean("x.log"))
                    System.err.println("compile " + Long.toHexString(entry.pc) + " size " + builder.size() + " gen "
                            + plan.generation + " own " + builder.owned().stream().filter(owners::containsKey).count() + (entry.called ? " called" : "")
                            + (entry.loopHead ? " loop" : "") + (entry.seam ? " seam" : "")
                            + (plan.slowLoads ? " slowL" : "") + (plan.slowStores ? " slowS" : "") + " "
                            + plan.unguarded + " t=" + (System.nanoTime() / 1000000 % 100000));
                install(new Region(entry, routine, sorted(builder.addresses()), sorted(builder.owned())), writer.departures());
                for (Entry seam : builder.seams()) {
                    seam.seam = true;
                }
                caller.cache.statistics().add(Counter.REGIONS, 1);
                caller.cache.statistics().add(Counter.COMPILED_INSTRUCTIONS, builder.size());
                return;
            }
        }
    }

    private static long[] sorted(Set<Long> set) {
        long[] addresses = new long[set.size()];
        int count = 0;
        for (long address : set) {
            addresses[count++] = address;
        }
        Arrays.sort(addresses);
        return addresses;
    }

    private List<Integer> guardedSlots(Plan plan) {
        List<Integer> slots = new ArrayList<>();
        for (Register register : hardware.isa().stackRegisters()) {
            if (!plan.unguarded.get(RegisterFile.slot(register))) {
                slots.add(RegisterFile.slot(register));
            }
        }
        return slots;
    }

    private Plan planOf(Entry entry) {
        Plan plan = plans.get(entry);
        if (plan == null) {
            plan = new Plan();
            plans.put(entry, plan);
        }
        return plan;
    }

    private void install(Region region, List<Departure> departures) {
        for (long pc : region.owned) {
            owners.merge(pc, 1, Integer::sum);
        }
        for (Departure departure : departures) {
            departure.region = region;
        }
        byEntry.put(region.entry, region);
        for (long page : pagesOf(region)) {
            byPage.putIfAbsent(page, new ArrayList<>());
            regionsOn(page).add(region);
        }
        activate(region, true);
    }

    private void remove(Region region) {
        region.live = false;
        byEntry.remove(region.entry);
        for (long pc : region.owned) {
            owners.computeIfPresent(pc, (address, count) -> count == 1 ? null : count - 1);
        }
        for (long page : pagesOf(region)) {
            regionsOn(page).remove(region);
            byPage.remove(page, List.of());
        }
        activate(region, false);
    }

    private void discard(Region region) {
        remove(region);
        int index = hash(region.entry.pc);
        discards[index] = (byte) Math.min(discards[index] + 1, Integer.numberOfTrailingZeros(MAX_BACKOFF));
    }

    private static int hash(long pc) {
        return (int) (pc >>> 2) & (HASH_SIZE - 1);
    }

    private void activate(Region region, boolean active) {
        Entry entry = region.entry;
        entry.compiled = active;
        entry.heat = 0;
        entry.code = active || supervisor == null ? region.routine : new StandIn(entry, supervisor);
    }

    private List<Region> regionsOn(long page) {
        return byPage.getOrDefault(page, List.of());
    }

    private static List<Long> pagesOf(Region region) {
        List<Long> pages = new ArrayList<>();
        for (long address : region.addresses) {
            long page = address >>> GuestMemory.PAGE_BITS;
            if (pages.isEmpty() || pages.get(pages.size() - 1) != page) {
                pages.add(page);
            }
        }
        return pages;
    }

    private List<Region> containing(long pc) {
        List<Region> found = new ArrayList<>();
        for (Region region : regionsOn(pc >>> GuestMemory.PAGE_BITS)) {
            if (region.contains(pc)) {
                found.add(region);
            }
        }
        return found;
    }

    @Override
    public void dropped(long pc) {
        for (Region region : containing(pc)) {
            discard(region);
        }
    }

    @Override
    public void trapChanged(long pc, boolean trapped) {
        for (Region region : containing(pc)) {
            region.traps += trapped ? 1 : -1;
            activate(region, region.traps == 0);
        }
    }

    @Override
    public void cleared() {
        for (Region region : List.copyOf(byEntry.values())) {
            discard(region);
        }
        plans.clear();
        Arrays.fill(callTargets, null);
    }
}
