package dev.tdb.sdt.internal.compiler;

import dev.tdb.sdt.internal.cache.Routine;
import dev.tdb.sdt.internal.decode.Location;
import dev.tdb.sdt.internal.memory.Arena;
import dev.tdb.sdt.internal.op.Hardware;
import dev.tdb.sdt.internal.op.Op;
import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** A production compiled by itself. Like a region it holds the arena's mask as a constant. */
final class Condition implements BooleanSupplier {
    private final Hardware hardware;
    private final Arena arena;
    private final List<Op> ops;
    private @Nullable Routine routine;
    private @Nullable Routine hasty;
    private long mask;

    Condition(Hardware hardware, List<Op> ops) {
        this.hardware = hardware;
        this.arena = hardware.memory().arena();
        this.ops = ops;
    }

    @Override
    public boolean getAsBoolean() {
        forgetStale();
        if (routine == null) {
            routine = compile(false);
        }
        return routine.run(0, Routine.NO_CALLER, 0) != 0;
    }

    /** A routine that returns 1 if it traps or would need the slow path to tell, and else 0. */
    Routine hasty() {
        forgetStale();
        if (hasty == null) {
            hasty = compile(true);
        }
        return hasty;
    }

    private void forgetStale() {
        if (mask != arena.mask()) {
            mask = arena.mask();
            routine = null;
            hasty = null;
        }
    }

    private Routine compile(boolean isHasty) {
        Block first = new Block();
        first.append(ops, Location.at(0), true).end(new Block.Verdict(false));
        Plan plan = new Plan(hardware);
        plan.hasty = isHasty;
        RegionWriter writer = new RegionWriter("Condition", hardware, null, new Flow(first, plan), plan);
        return Objects.requireNonNull(writer.write(), "the condition is too long to compile");
    }
}
