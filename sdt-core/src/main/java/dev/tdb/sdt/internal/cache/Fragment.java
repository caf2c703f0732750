package dev.tdb.sdt.internal.cache;

import dev.tdb.sdt.internal.op.Listing;
import dev.tdb.sdt.internal.op.Op;
import dev.tdb.sdt.internal.op.Opcode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Ops at consecutive translated locations. A <em>position</em> counts from the first of them. */
public final class Fragment implements Trans {
    /** What the ops are. */
    public enum Kind {
        PLAIN,
        TRACE,
        /** All that is left of a trace's head: a jump to the trace. */
        HEAD,
        /** The calls of the fast-breakpoint probes on one copy. */
        PROBE
    }

    /** No run of one fragment starts more instructions. */
    public static final int LONGEST_PATH = Translator.MAX_TRACE_INSTRUCTIONS + 2;

    private static final int[] NO_LINKS = {};

    private final Kind kind;
    private final Entry entry;
    private final int start;
    private final int size;
    private final Listing ops;
    private final List<Copy> copies;
    /** For a head or a probe, the translated location that it leads to. */
    private final int continuation;

    private final int longestPath;
    private @Nullable Fragment @Nullable [] probes;
    private @Nullable Fragment head;
    private boolean live = true;

    /** It includes the passes that the links to it have left. */
    private long runs;

    /** The locations of the trampolines that have been linked to it. */
    private int[] linkedFrom = NO_LINKS;

    Fragment(Kind kind, Entry entry, Listing ops, int start, int size, List<Copy> copies, int continuation) {
        this.kind = kind;
        this.entry = entry;
        this.start = start;
        this.size = size;
        this.ops = ops;
        this.copies = copies;
        this.continuation = continuation;
        int longest = 0;
        for (Copy copy : copies) {
            longest = Math.max(longest, copy.before() + 1);
        }
        longestPath = longest;
    }

    public Kind kind() {
        return kind;
    }

    public Entry entry() {
        return entry;
    }

    /** The translated location of the first op. */
    public int start() {
        return start;
    }

    public int size() {
        return size;
    }

    /** The op that was translated to a position, whatever is patched over it. */
    public Op original(int position) {
        return ops.get(start + position).detail() instanceof Patch patch ? patch.original : ops.get(start + position);
    }

    public boolean hasTrap(int position) {
        return ops.get(start + position).detail() instanceof Patch patch && patch.traps > 0;
    }

    /** The instructions, in the order of their ops. */
    public List<Copy> copies() {
        return copies;
    }

    /** The most instructions that one run can start. */
    public int longestPath() {
        return longestPath;
    }

    public boolean isLive() {
        return live;
    }

    /** How often it was interpreted. Runs of compiled code are not counted. */
    public long runs() {
        long made = runs;
        for (int t : linkedFrom) {
            made -= ops.passesLeft(t, start);
        }
        return made;
    }

    public long countRun() {
        return ++runs;
    }

    /** Has the next passes of the trampoline at {@code t} come straight here, and counts them in advance. */
    public void linkFrom(int t, int passes) {
        Op op = ops.get(t);
        if (op.code() != Opcode.TRAMPOLINE || ops.isLinked(t)) {
            return;
        }
        Exit exit = (Exit) op.detail();
        ops.link(t, exit.instructions(), start, entry.pc, exit.target().isComputed(), passes);
        exit.note(entry.pc, passes);
        entry.heat += passes;
        runs += passes;
        for (int known : linkedFrom) {
            if (known == t) {
                return;
            }
        }
        linkedFrom = Arrays.copyOf(linkedFrom, linkedFrom.length + 1);
        linkedFrom[linkedFrom.length - 1] = t;
    }

    /** The fast-breakpoint probes on the copy with this index. */
    public @Nullable Fragment probeOn(int copy) {
        return probes == null ? null : probes[copy];
    }

    /** The copy that the op at a position belongs to. */
    public Copy owner(int position) {
        for (Copy copy : copies) {
            if (position < copy.end()) {
                return copy;
            }
        }
        throw new IllegalArgumentException("no instruction has an op at position " + position);
    }

    /** Makes the interpreter stop at a position, until as many calls of {@link #release}. */
    public void hold(int position) {
        patch(position).holders++;
    }

    public void release(int position) {
        Patch patch = patch(position);
        if (--patch.holders == 0) {
            ops.set(start + position, patch.original);
        }
    }

    Patch patch(int position) {
        if (!(ops.get(start + position).detail() instanceof Patch)) {
            ops.set(start + position, Op.of(Opcode.PATCH, new Patch(ops.get(start + position))));
        }
        return (Patch) ops.get(start + position).detail();
    }

    void setProbe(int copy, @Nullable Fragment probe) {
        if (probes == null) {
            probes = new Fragment[copies.size()];
        }
        if (probes[copy] != null) {
            release(copies.get(copy).body());
        }
        probes[copy] = probe;
        if (probe != null) {
            hold(copies.get(copy).body());
        }
    }

    void setHead(Fragment value) {
        head = value;
    }

    /** The head and probes that go when this goes. */
    List<Fragment> dependents() {
        List<Fragment> dependents = new ArrayList<>();
        for (int copy = 0; copy < copies.size(); copy++) {
            Fragment probe = probeOn(copy);
            if (probe != null) {
                dependents.add(probe);
            }
        }
        if (head != null) {
            dependents.add(head);
        }
        return dependents;
    }

    void die() {
        live = false;
        for (int t : linkedFrom) {
            ops.unlink(t);
        }
    }

    @Override
    public int[] successors(int t) {
        if (copies.isEmpty()) {
            return new int[] {continuation};
        }
        int end = owner(t - start).end();
        Op last = original(end - 1);
        return last.code() == Opcode.BRANCH && last.d() > 0
                ? new int[] {start + end, start + end + last.d()}
                : new int[] {start + end};
    }

    @Override
    public long target(int t) {
        Exit exit = (Exit) original(t - start).detail();
        return exit.target().isComputed()
                ? CacheObserver.REGISTER
                : exit.target().pc();
    }
}
