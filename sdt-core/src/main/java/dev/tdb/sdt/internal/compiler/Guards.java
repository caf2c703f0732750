package dev.tdb.sdt.internal.compiler;

import dev.tdb.sdt.internal.isa.RegisterFile;
import dev.tdb.sdt.internal.op.Op;
import dev.tdb.sdt.internal.op.Opcode;
import java.util.ArrayList;
import java.util.List;

/** Chooses the accesses that share a guard: all off a stack register, and runs off any other within a block. */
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
        for (int i = 0; i < blocks.size() && plan.guardsRuns(); i++) {
            planRuns(blocks.get(i).steps, lasting.size());
        }
        return lasting;
    }

    private static void planRuns(List<Block.Step> steps, int firstIndex) {
        int[] busyUntil = new int[MAX_RUNS];
        for (int start = 0; start < steps.size(); start++) {
            int base = steps.get(start).op.a();
            int free = 0;
            while (free < MAX_RUNS && busyUntil[free] > start) {
                free++;
            }
            if (free == MAX_RUNS || base == RegisterFile.ZERO || !isOpenAccess(steps.get(start), base)) {
                continue;
            }
            List<Block.Step> run = runFrom(steps, start);
            if (run.size() >= MIN_ACCESSES) {
                assign(run, firstIndex + free, false);
                busyUntil[free] = steps.indexOf(run.get(run.size() - 1)) + 1;
            }
        }
    }

    /** The accesses near the one at {@code start}, until its register changes. */
    private static List<Block.Step> runFrom(List<Block.Step> steps, int start) {
        Op first = steps.get(start).op;
        List<Block.Step> run = new ArrayList<>();
        for (Block.Step step : steps.subList(start, steps.size())) {
            Op op = step.op;
            if (isOpenAccess(step, first.a()) && isNear(op.constant(), first.constant(), MAX_RUN_DISTANCE)) {
                run.add(step);
            }
            if (op.code().isCall() || op.code() == Opcode.SLIDE || (op.code().writes() && op.d() == first.a())) {
                break;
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
