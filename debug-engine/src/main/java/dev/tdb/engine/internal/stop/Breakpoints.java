package dev.tdb.engine.internal.stop;

import dev.tdb.engine.internal.DebugEngine;
import dev.tdb.sdt.internal.cpu.Machine;
import dev.tdb.sdt.internal.isa.CpuState;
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
    private final Set<Site> filtering = new LinkedHashSet<>();
    private final Resumes resumes = new Resumes();
    private @Nullable Site steppedOver;
    private long reportedAt = -1;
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

    /** Applies the net change since the last resume, for a thread that resumes at a time. */
    public void arm(CpuState thread, long time, Direction direction) {
        Site here = sites.get(thread.pc());
        boolean stepsOver = here != null && here.isWithdrawn();
        Doubt doubt = resumes.begin(thread, time, stepsOver);
        for (Site site : filtering) {
            // Going backwards gdb has real single steps.
            if (site.doubt() != Doubt.LASTING && !changed.contains(site)) {
                site.setDoubt(doubt == Doubt.BRIEF && direction == Direction.BACKWARDS ? Doubt.NONE : doubt);
                site.arm(false);
            }
        }
        boolean stepping = changed.stream().anyMatch(Site::isNew);
        for (Site site : changed) {
            // gdb sends the user's breakpoints first and those of its single step after, so a new one may hide one too.
            if (site.filters() && direction == Direction.FORWARDS) {
                site.setDoubt(site == steppedOver ? Doubt.NEXT : Doubt.LASTING);
            }
            site.arm(stepping && site == here);
            if (site.filters()) {
                filtering.add(site);
            } else {
                filtering.remove(site);
            }
        }
        steppedOver = stepsOver ? here : null;
        changed.removeIf(site -> !site.hasLeftoverGuard());
        if (sites.size() > sweepAt) {
            sweep();
        }
        engine.commit();
    }

    /** Judges a thread that has trapped at {@code pc}. Going forwards, this is when {@code dprintf} prints. */
    public Verdict judge(long pc, long time, Direction direction) {
        Site site = sites.get(pc);
        if (site == null || !site.isWanted()) {
            return wouldStop(pc) ? Verdict.STOP : Verdict.PASS;
        }
        Doubt doubt = site.doubt();
        boolean doubted = resumes.reports(doubt, pc, time);
        if (doubt != Doubt.NONE) {
            site.setDoubt(Doubt.NONE);
            site.arm(false);
            engine.commit();
            if (!doubted && direction == Direction.FORWARDS) {
                return Verdict.RETRY;
            }
        }
        // gdb resumes from a stop at a dprintf without stepping past it.
        boolean prints = direction == Direction.FORWARDS && time != reportedAt;
        boolean failed = prints && !site.print(output);
        if (!failed && !doubted && !site.stops()) {
            return Verdict.PASS;
        }
        reportedAt = time;
        return failed ? Verdict.FAILED : Verdict.STOP;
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
        return site.stops() || site.doubt() == Doubt.LASTING;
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
        filtering.clear();
        engine.commit();
    }

    private void sweep() {
        sites.values().stream().filter(site -> !site.isWanted()).forEach(Site::clear);
        sites.values().removeIf(Site::isEmpty);
        sweepAt = sites.size() + MAX_LEFTOVERS;
    }
}
