package dev.tdb.sdt.internal.compiler;

import dev.tdb.sdt.internal.cache.Routine;
import dev.tdb.sdt.internal.op.Hardware;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** A production compiled by itself. Like a region it holds the page tables as constants. */
final class Condition implements BooleanSupplier {
    private final Hardware hardware;
    private final Flow flow;
    private @Nullable Routine routine;
    private long reach;

    Condition(Hardware hardware, Flow flow) {
        this.hardware = hardware;
        this.flow = flow;
    }

    @Override
    public boolean getAsBoolean() {
        if (routine == null || reach != hardware.memory().tables().reach()) {
            reach = hardware.memory().tables().reach();
            routine = Objects.requireNonNull(
                    new RegionWriter("Condition", hardware, null, flow, new Plan()).write(), "the condition is too long");
        }
        return routine.run(0, Routine.NO_CALLER, 0) != 0;
    }
}
