package dev.tdb.sdt.internal.compiler;

import dev.tdb.sdt.internal.isa.RegisterFile;
import dev.tdb.sdt.internal.op.Op;
import dev.tdb.sdt.internal.op.Opcode;
import java.util.ArrayList;
import java.util.List;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/** Chooses the accesses that share a guard: all off a stack register, and runs of near ones off any other. */
final class Guards {
    /** How many runs may be under way at once. Copying takes two. */
    static final int MAX_RUNS = 3;

    /** A guard costs about two plain checks. */
    private static final int MIN_ACCESSES = 3;

    /** The range must lie in at most two pages. */
    private static final int MAX_STACK_OFFSET = 4088;

    /** A wider run would straddle two frames too often. */
    private static final int MAX_RUN_DISTANCE = 192;

    private Guards() {}

    /** Marks the steps, and returns the lasting guards. */
    static List<Guard> plan(List<Block> blocks, Plan plan) {
        List<Guard> lasting = new ArrayList<>();
        for (int slot : plan.guarded) {
            List<Block.Step> accesses = new ArrayList<>();
            for (Block block : blocks) {
                for (Block.Step step : block.steps) {
                    if (isOpenAccess(step, slot) && isNear(step.op.constant(), 0, MAX_STACK_OFFSET)) {
                        accesses.add(step);
                    }
                }
            }
            if (accesses.size() >= MIN_ACCESSES) {
                lasting.add(assign(accesses, lasting.size(), true));
            }
        }
        if (plan.guardsRuns()) {
            planRuns(blocks, lasting.size(), plan);
        }
        return lasting;
    }

    /** A run keeps its locals until its last access in the order of blocks, and so on every path to any of them. */
    private static void planRuns(List<Block> blocks, int firstIndex, Plan plan) {
        Block.@Nullable Step[] lastOfRun = new Block.Step[MAX_RUNS];
        for (Block block : blocks) {
            for (int start = 0; start < block.steps.size(); start++) {
                Block.Step step = block.steps.get(start);
                int free = -1;
                for (int i = 0; i < MAX_RUNS; i++) {
                    lastOfRun[i] = step.equals(lastOfRun[i]) ? null : lastOfRun[i];
                    free = lastOfRun[i] == null ? i : free;
                }
                if (free < 0
                        || step.op.a() == RegisterFile.ZERO
                        || !isOpenAccess(step, step.op.a())
                        || plan.isSlow(step)) {
                    continue;
                }
                List<Block.Step> run = runFrom(block, start);
                if (run.size() >= MIN_ACCESSES && Guard.around(run, 0, false).aligns(step.op)) {
                    assign(run, firstIndex + free, false);
                    lastOfRun[free] = run.get(run.size() - 1);
                }
            }
        }
    }

    /**
     * The accesses near one, in the order of blocks, up to a join or a change of its register. A store that may not be
     * reached does not make the guard one for writing, or a page that is only read would fail it for ever.
     */
    private static List<Block.Step> runFrom(Block home, int start) {
        Op first = home.steps.get(start).op;
        List<Block.Step> run = new ArrayList<>();
        boolean writes = false;
        PriorityQueue<Block> waiting = new PriorityQueue<>();
        for (Block block = home; block != null; block = waiting.poll()) {
            boolean certain = block.equals(home);
            boolean goesOn = true;
            for (int i = certain ? start : 0; i < block.steps.size() && goesOn; i++) {
                Block.Step step = block.steps.get(i);
                Op op = step.op;
                if (isOpenAccess(step, first.a()) && isNear(op.constant(), first.constant(), MAX_RUN_DISTANCE)) {
                    writes |= certain && op.code() == Opcode.STORE;
                    if (writes || op.code() == Opcode.LOAD) {
                        run.add(step);
                    }
                }
                goesOn = !op.code().isCall() && !op.changes(first.a());
            }
            if (goesOn && block.ending instanceof Block.Fork fork && !fork.op().changes(first.a())) {
                for (Block next : block.successors) {
                    if (next.predecessors == 1 && !next.isLoopHead()) {
                        waiting.add(next);
                    }
                }
            }
        }
        return run;
    }

    private static Guard assign(List<Block.Step> accesses, int index, boolean lasting) {
        Guard guard = Guard.around(accesses, index, lasting);
        boolean first = true;
        for (Block.Step step : accesses) {
            if (guard.aligns(step.op)) {
                step.guard = guard;
                step.checksGuard = first;
                first = false;
            }
        }
        return guard;
    }

    private static boolean isOpenAccess(Block.Step step, int base) {
        Opcode code = step.op.code();
        return (code == Opcode.LOAD || code == Opcode.STORE) && step.op.a() == base && step.guard == null;
    }

    private static boolean isNear(long offset, long origin, int distance) {
        // Offsets that are far from 0 could wrap round.
        return offset == (int) offset && origin == (int) origin && Math.abs(offset - origin) < distance;
    }
}
