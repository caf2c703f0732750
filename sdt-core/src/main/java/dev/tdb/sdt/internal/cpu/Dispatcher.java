package dev.tdb.sdt.internal.cpu;

import dev.tdb.sdt.internal.cache.CacheObserver;
import dev.tdb.sdt.internal.cache.Entry;
import dev.tdb.sdt.internal.cache.Exit;
import dev.tdb.sdt.internal.cache.Fragment;
import dev.tdb.sdt.internal.cache.FragmentCache;
import dev.tdb.sdt.internal.cache.Optimization;
import dev.tdb.sdt.internal.cache.Routine;
import dev.tdb.sdt.internal.compiler.Departure;
import dev.tdb.sdt.internal.compiler.Regions;
import dev.tdb.sdt.internal.compiler.Supervisor;
import dev.tdb.sdt.internal.decode.Decoder;
import dev.tdb.sdt.internal.decode.Following;
import dev.tdb.sdt.internal.decode.Location;
import dev.tdb.sdt.internal.isa.Emitter.Purpose;
import dev.tdb.sdt.internal.memory.GuestFault;
import dev.tdb.sdt.internal.op.Hardware;
import dev.tdb.sdt.internal.op.OpInterpreter;
import org.jspecify.annotations.Nullable;

/**
 * Goes from fragment to fragment, and into compiled code where there is some. A compiled call whose callee leaves
 * compiled code runs a dispatch loop of its own until the callee returns. All guest state is in the register file at
 * every call, so a halt simply returns through all of them.
 */
final class Dispatcher extends Supervisor {
    /** Enough passes to know which way a loop's branches go. */
    private static final int TRACE_THRESHOLD = 50;

    /** How late a link may notice that its target has been compiled. */
    private static final int MAX_LINKED_PASSES = 64;

    private static final long ATTENTION = Long.MIN_VALUE;
    private static final long NO_CALLER = Routine.NO_CALLER;

    private final Exit returned =
            new Exit(Location.at(Location.COMPUTED), 0, new Exit.Origin(0, Purpose.RETURN, true, null));

    private final Hardware hardware;
    private final Decoder decoder;
    private final Regions regions;
    private final Progress progress;
    private final Links links;
    private final FragmentRunner runner;
    private final boolean tracing;

    Dispatcher(
            Hardware hardware,
            Decoder decoder,
            FragmentCache cache,
            Regions regions,
            Progress progress,
            MachineOptions options) {
        super(cache);
        this.hardware = hardware;
        this.decoder = decoder;
        this.regions = regions;
        this.progress = progress;
        links = new Links(cache, options.optimizations());
        OpInterpreter interpreter = new OpInterpreter(hardware, false);
        runner = new FragmentRunner(interpreter, cache, progress, links, options.compileThreshold());
        tracing = options.optimizations().contains(Optimization.TRACES);
    }

    /** Makes the current run halt soon. Any thread may call it. */
    void callForAttention() {
        deadline = ATTENTION;
        cache.ops().allowLinks(0);
    }

    /** Sets the deadline from the limit. That forgets calls for attention, so look for their reasons afterwards. */
    void arm() {
        deadline = progress.limit - POLL_INTERVAL;
    }

    /** Runs from a location until a halt, which {@link Progress} then describes. */
    void run(Location start) {
        links.forgetFlushed();
        Exit exit = new Exit(start, 0, Exit.Origin.after(start.pc()));
        dispatch(exit, Departure.Reason.EDGE, NO_CALLER, 0);
    }

    @Override
    protected long finish(@Nullable Departure from, long count, long returnSite, int depth) {
        departure = from;
        long result = from == null ? runCompiled(null, count, returnSite, depth + 1) : ~count;
        if (result >= 0 && progress.target() == returnSite && result <= deadline) {
            return result;
        }
        Departure pending = result < 0 ? departure : null;
        boolean arrived = (result >= 0 || pending != null)
                && dispatch(leave(result, pending), reasonOf(pending), returnSite, depth);
        departure = null;
        return arrived ? progress.count : -1;
    }

    @Override
    protected Routine routineAt(long pc) {
        return regions.routineAt(pc, this);
    }

    /** Takes an exit and runs on. Returns true when the guest returns to {@code returnSite}, and false at a halt. */
    private boolean dispatch(Exit first, Departure.Reason firstReason, long returnSite, int depth) {
        Exit exit = first;
        Departure.Reason reason = firstReason;
        int trampoline = CacheObserver.NONE;
        while (true) {
            progress.count += exit.instructions();
            if (returnsTo(exit, returnSite)) {
                return true;
            }
            Fragment fragment = follow(exit, trampoline, reason, depth);
            if (fragment == null) {
                return false;
            }
            Routine routine = reason == Departure.Reason.EDGE ? compiledAt(fragment.entry()) : null;
            if (routine != null) {
                long result = runCompiled(routine, progress.count, returnSite, depth + 1);
                Departure pending = result < 0 ? departure : null;
                if (result < 0 && pending == null) {
                    return false;
                }
                exit = leave(result, pending);
                reason = reasonOf(pending);
                trampoline = CacheObserver.NONE;
                continue;
            }
            trampoline = runner.run(prepared(fragment, exit, trampoline), reason.isRetry(), returnSite);
            if (trampoline == FragmentRunner.HALTED) {
                return false;
            }
            exit = runner.exitAt(trampoline);
            reason = Departure.Reason.EDGE;
        }
    }

    /** Counts a run of a fragment, and returns it or the trace that it has become. Warm trampolines get linked. */
    private Fragment prepared(Fragment fragment, Exit exit, int trampoline) {
        long runs = fragment.countRun();
        if (runs == TRACE_THRESHOLD && isTraceHead(fragment)) {
            return cache.formTrace(fragment);
        }
        if (runs > TRACE_THRESHOLD && trampoline != CacheObserver.NONE && links.mayLink(exit)) {
            // Passes are counted in advance, so they are kept to a part of those that have been made.
            fragment.linkFrom(trampoline, (int) Math.min(exit.uses() / 4, MAX_LINKED_PASSES));
        }
        return fragment;
    }

    /** Goes from region to region for as long as one hands over to another, and returns the last one's result. */
    private long runCompiled(@Nullable Routine first, long start, long returnSite, int depth) {
        long count = first == null ? start : first.run(start, NO_CALLER, depth);
        while (count >= 0 && progress.target() != returnSite) {
            Routine next = regions.compiledAt(progress.target());
            if (next == null) {
                break;
            }
            count = next.run(count, NO_CALLER, depth);
        }
        return count;
    }

    /** Takes the count from the result of compiled code, and returns the exit that it left by. */
    private Exit leave(long result, @Nullable Departure from) {
        progress.count = from == null ? result : ~result;
        if (decoder.following() == Following.IN_COLD_CODE) {
            hardware.state().calls().forget();
        }
        return from == null ? returned : regions.departed(from, progress.count, this);
    }

    private static Departure.Reason reasonOf(@Nullable Departure from) {
        return from == null ? Departure.Reason.EDGE : from.reason();
    }

    private boolean returnsTo(Exit exit, long returnSite) {
        if (!exit.returns()
                || (exit.isComputed() ? progress.target() : exit.target().pc()) != returnSite
                || returnSite == NO_CALLER
                || progress.count > deadline) {
            return false;
        }
        links.popReturn(returnSite);
        return true;
    }

    /** The fragment to run after an exit, or null at a halt. */
    private @Nullable Fragment follow(Exit exit, int trampoline, Departure.Reason reason, int depth) {
        long target = progress.target();
        exit.note(target, 1);
        // An instruction whose productions and probes have run must go on, or they would run twice.
        if (!reason.isRetry() && reason != Departure.Reason.TRAP) {
            boolean atLimit = progress.count >= progress.limit;
            if (atLimit || deadline == ATTENTION || depth >= MAX_DEPTH) {
                progress.haltAfter(atLimit ? Halt.LIMIT : Halt.ATTENTION, exit, trampoline);
                return null;
            }
        }
        Fragment fragment;
        try {
            fragment = links.follow(exit, target);
        } catch (GuestFault fault) {
            progress.haltAtBadFetch(fault, exit.target());
            return null;
        }
        if (reason == Departure.Reason.TRAP) {
            progress.haltBefore(Halt.BREAKPOINT, fragment, 0);
            return null;
        }
        return fragment;
    }

    private @Nullable Routine compiledAt(Entry entry) {
        Routine routine = regions.arrive(entry, this);
        return progress.count <= deadline ? routine : null;
    }

    private boolean isTraceHead(Fragment fragment) {
        return tracing && fragment.entry().loopHead && fragment.kind() == Fragment.Kind.PLAIN;
    }
}
