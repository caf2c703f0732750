package dev.tdb.sdt.internal.cpu;

import dev.tdb.sdt.internal.cache.Copy;
import dev.tdb.sdt.internal.cache.Entry;
import dev.tdb.sdt.internal.cache.Exit;
import dev.tdb.sdt.internal.cache.Fragment;
import dev.tdb.sdt.internal.cache.FragmentCache;
import dev.tdb.sdt.internal.cache.InlinedCall;
import dev.tdb.sdt.internal.op.Listing;
import dev.tdb.sdt.internal.op.Op;
import dev.tdb.sdt.internal.op.OpInterpreter;
import java.util.List;

/** Interprets one fragment, serving its patches, up to an exit or a halt. */
final class FragmentRunner {
    static final int HALTED = -1;

    private final OpInterpreter interpreter;
    private final FragmentCache cache;
    private final Progress progress;
    private final Links links;
    private final int compileThreshold;

    FragmentRunner(OpInterpreter interpreter, FragmentCache cache, Progress progress, Links links, int threshold) {
        this.interpreter = interpreter;
        this.cache = cache;
        this.progress = progress;
        this.links = links;
        this.compileThreshold = threshold;
    }

    static Exit exitAt(Fragment fragment, int position) {
        Object detail = fragment.original(position).detail();
        return detail instanceof InlinedCall call ? call.exit() : (Exit) detail;
    }

    /**
     * Returns the position of the exit taken, or {@link #HALTED}.
     *
     * @param retry whether to pass the first instruction's productions and probes, which compiled code has run
     */
    int run(Fragment fragment, boolean retry) {
        long remaining = progress.limit - progress.count;
        if (remaining >= fragment.longestPath()) {
            return interpret(fragment, retry);
        }
        for (Copy copy : fragment.copies()) {
            if (copy.before() == remaining) {
                fragment.hold(copy.first());
            }
        }
        int position = interpret(fragment, retry);
        for (Copy copy : fragment.copies()) {
            if (copy.before() == remaining) {
                fragment.release(copy.first());
            }
        }
        return position;
    }

    private int interpret(Fragment fragment, boolean retry) {
        Listing ops = fragment.ops();
        int at = retry ? fragment.copies().get(0).body() : 0;
        boolean pastPatch = retry;
        while (true) {
            Op op;
            if (pastPatch) {
                op = fragment.original(at);
                pastPatch = false;
                int skip = interpreter.execute(op);
                if (skip >= 0) {
                    at += 1 + skip;
                    continue;
                }
            } else {
                at = interpreter.run(ops, at);
                op = ops.get(at);
            }
            switch (op.code()) {
                case TRAMPOLINE -> {
                    return at;
                }
                case PATCH -> {
                    if (!servePatch(fragment, at)) {
                        return HALTED;
                    }
                    pastPatch = true;
                    continue;
                }
                case PUSH_RETURN -> links.pushReturn((Exit) op.detail());
                case ENTER -> {
                    Entry callee = ((InlinedCall) op.detail()).callee();
                    if (callee.compiled || ++callee.heat >= compileThreshold) {
                        return at;
                    }
                }
                case TRAP -> {
                    if (cache.observer() != null) {
                        return halt(Halt.BREAKPOINT, fragment, at);
                    }
                }
                case RAISE -> {
                    progress.fault = interpreter.faultOf(op);
                    return halt(Halt.FAULT, fragment, at);
                }
                default -> {
                    return halt(Halt.ALONE, fragment, at);
                }
            }
            at++;
        }
    }

    private int halt(Halt reason, Fragment fragment, int position) {
        progress.haltWithin(reason, fragment, position);
        return HALTED;
    }

    /** Passes each instruction at a patched position in turn. Returns false if it halts before one. */
    private boolean servePatch(Fragment fragment, int position) {
        List<Copy> copies = fragment.copies();
        for (int i = 0; i < copies.size() && copies.get(i).first() <= position; i++) {
            Copy copy = copies.get(i);
            if (copy.first() == position) {
                if (progress.count + copy.before() >= progress.limit) {
                    progress.haltBefore(Halt.LIMIT, fragment, i);
                    return false;
                }
                if (fragment.hasTrap(position) && progress.isBreakpoint(fragment, i)) {
                    progress.haltBefore(Halt.BREAKPOINT, fragment, i);
                    return false;
                }
            }
            Fragment probe = fragment.probeOn(i);
            if (probe != null && copy.body() == position) {
                interpreter.run(probe.ops(), 0);
            }
        }
        return true;
    }
}
