package dev.tdb.engine.internal.stop;

import dev.tdb.engine.internal.DebugEngine;
import dev.tdb.sdt.internal.cpu.Machine;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The breakpoints of one address space. */
public final class Breakpoints {
    /** More sites than a user sets, a breakpoint on every function of a large program included. */
    public static final int LIMIT = 1 << 18;

    /** Past this many sites that gdb no longer wants, their traps are taken out. */
    private static final int MAX_LEFTOVERS = 1024;

    private final Machine machine;
    private final DebugEngine engine;
    private final Consumer<byte[]> output;
    private final Map<Long, Site> sites = new HashMap<>();
    private final Set<Site> changed = new LinkedHashSet<>();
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
        changed.add(site);
        return true;
    }

    public void remove(long address, boolean hardware) {
        Site site = sites.get(address);
        if (site != null) {
            site.forget(hardware);
            changed.add(site);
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

    /** Applies the net change since the last resume, for a thread that resumes at {@code pc}. */
    public void arm(long pc) {
        Site here = sites.get(pc);
        boolean stepping = changed.stream().anyMatch(Site::isNew);
        for (Site site : changed) {
            site.arm(stepping && site == here);
        }
        changed.removeIf(site -> !site.hasLeftoverGuard());
        if (sites.size() > sweepAt) {
            sweep();
        }
        engine.commit();
    }

    /** Whether a thread that has trapped at {@code pc} stops. If not, it is to pass the trap and run on. */
    public boolean stops(long pc) {
        return judge(pc, output);
    }

    /** As {@link #stops}, with no effect that the user could see: for a search through history. */
    public boolean wouldStop(long pc) {
        return judge(pc, null);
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
        engine.commit();
    }

    private boolean judge(long pc, @Nullable Consumer<byte[]> printTo) {
        Site site = sites.get(pc);
        // Any other trap is that of a user's production.
        return site == null || site.isEmpty() || site.stops(printTo);
    }

    private void sweep() {
        sites.values().stream().filter(site -> !site.isWanted()).forEach(Site::clear);
        sites.values().removeIf(Site::isEmpty);
        sweepAt = sites.size() + MAX_LEFTOVERS;
    }
}
