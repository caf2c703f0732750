package dev.tdb.engine.internal.stop;

import dev.tdb.engine.internal.DebugEngine;
import dev.tdb.sdt.internal.cpu.Machine;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/** The breakpoints of one address space. */
public final class Breakpoints {
    /** More sites than a user sets, a breakpoint on every function of a large program included. */
    public static final int LIMIT = 1 << 18;

    /** Past this many sites that are no longer wanted, their traps are taken out. */
    private static final int MAX_LEFTOVERS = 1024;

    private final Machine machine;
    private final DebugEngine engine;
    private final Consumer<byte[]> output;
    private final Map<Long, Site> sites = new HashMap<>();
    private final Set<Long> changed = new LinkedHashSet<>();
    private final Set<Site> unarmed = new LinkedHashSet<>();
    private @Nullable Site kept;
    private @Nullable Site ignored;
    private @Nullable Site toIgnore;
    private int sweepAt = MAX_LEFTOVERS;

    /** What {@code dprintf} prints goes to {@code output}. */
    public Breakpoints(Machine machine, DebugEngine engine, Consumer<byte[]> output) {
        this.machine = machine;
        this.engine = engine;
        this.output = output;
    }

    /** Notes a breakpoint, in place of one of its kind at that address. False if there are too many. */
    public boolean insert(Breakpoint breakpoint) {
        if (sites.size() >= LIMIT && !sites.containsKey(breakpoint.address())) {
            return false;
        }
        Site site = sites.computeIfAbsent(breakpoint.address(), address -> new Site(address, machine, engine));
        site.want(breakpoint);
        changed.add(breakpoint.address());
        unarmed.add(site);
        return true;
    }

    public void remove(long address, boolean hardware) {
        Site site = sites.get(address);
        if (site != null) {
            site.forget(hardware);
            changed.add(address);
            unarmed.add(site);
        }
    }

    public boolean isSetAt(long address) {
        Site site = sites.get(address);
        return site != null && site.isWanted();
    }

    /** Whether a stop here is to be reported as that of a hardware breakpoint. */
    public boolean isHardware(long address) {
        Site site = sites.get(address);
        return site != null && site.isHardware();
    }

    /** Whether a thread may pass a breakpoint here without stopping, because of its conditions or commands. */
    public boolean filters(long address) {
        Site site = sites.get(address);
        return site != null && site.filters();
    }

    /** The addresses of the insertions and removals since the last resume, those that cancel out included. */
    public Set<Long> changed() {
        return Collections.unmodifiableSet(changed);
    }

    /** The addresses that have a breakpoint now and had none at the last resume. */
    public List<Long> added() {
        List<Long> added = new ArrayList<>();
        for (Long address : changed) {
            Site site = sites.get(address);
            if (site != null && site.isNew()) {
                added.add(address);
            }
        }
        return added;
    }

    /** Whether there was a breakpoint here at the last resume, and is none now. */
    public boolean isWithdrawn(long address) {
        Site site = sites.get(address);
        return site != null && site.isWithdrawn();
    }

    /** Leaves the condition of a withdrawn breakpoint in the code for one resume, so that its return costs nothing. */
    public void keepCompiled(long address) {
        kept = sites.get(address);
    }

    /**
     * Stops the next arrival at a breakpoint whatever its conditions and commands say, if {@code stopsAt} accepts the
     * time of that arrival. Null withdraws this, and so does any change to the breakpoint.
     */
    public void await(long address, @Nullable LongPredicate stopsAt) {
        Site site = sites.get(address);
        if (site != null && site.isWanted()) {
            site.await(stopsAt);
            unarmed.add(site);
        }
    }

    /** Has the next resume, which goes backwards, pass a breakpoint as if it were not there. */
    public void ignore(long address) {
        toIgnore = sites.get(address);
    }

    /** Applies the net change since the last resume. */
    public void arm() {
        ignored = toIgnore;
        toIgnore = null;
        for (Site site : unarmed) {
            site.arm(site == kept);
        }
        kept = null;
        changed.clear();
        unarmed.removeIf(site -> !site.hasLeftoverGuard());
        if (sites.size() > sweepAt) {
            sweep();
        }
        engine.commit();
    }

    /** Judges a thread that has trapped at {@code pc}, and runs the commands there if it {@code prints}. */
    public Verdict judge(long pc, long time, Direction direction, boolean prints) {
        Site site = sites.get(pc);
        if (site == null || !site.isWanted()) {
            return wouldStop(pc) ? Verdict.STOP : Verdict.PASS;
        }
        LongPredicate awaited = site.awaited();
        boolean forced = awaited != null && awaited.test(time);
        if (awaited != null) {
            site.await(null);
            site.arm(false);
            engine.commit();
            if (!forced && direction == Direction.FORWARDS) {
                return Verdict.RETRY;
            }
        }
        if (prints && !site.print(output)) {
            return Verdict.FAILED;
        }
        return forced || site.stops() ? Verdict.STOP : Verdict.PASS;
    }

    /** Whether a thread that has trapped at {@code pc} stops, with no effect on the user: for a search of history. */
    public boolean wouldStop(long pc) {
        Site site = sites.get(pc);
        if (site == null || site.isEmpty()) {
            return true; // The trap of a user's production.
        }
        if (!site.isWanted()) {
            site.pass();
        }
        return !site.equals(ignored) && (site.stops() || site.awaited() != null);
    }

    /** Takes every breakpoint out of the code for a while, or puts them back. */
    public void setMuted(boolean muted) {
        for (Site site : sites.values()) {
            if (muted) {
                site.mute();
            } else {
                site.arm(false);
            }
        }
    }

    /** Takes everything out at once. */
    public void clear() {
        sites.values().forEach(Site::clear);
        sites.clear();
        changed.clear();
        unarmed.clear();
        engine.commit();
    }

    private void sweep() {
        sites.values().stream().filter(site -> !site.isWanted()).forEach(Site::clear);
        sites.values().removeIf(Site::isEmpty);
        sweepAt = sites.size() + MAX_LEFTOVERS;
    }
}
