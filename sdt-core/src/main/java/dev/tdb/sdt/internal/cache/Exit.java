package dev.tdb.sdt.internal.cache;

import dev.tdb.sdt.internal.decode.Location;
import dev.tdb.sdt.internal.isa.Emitter.Purpose;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A way out of a fragment or a region. */
public final class Exit {
    private static final Origin[] NONE = {};

    private final Location target;
    private final int instructions;
    private final Origin origin;
    private final Origin[] passed;
    // Copied from the origin and the target, since each passage reads them and a pointer costs a cache miss.
    private final @Nullable BranchProfile profile;
    private final boolean taken;
    private final boolean returns;
    private final boolean calls;
    private final boolean computed;
    private final boolean indirect;
    private @Nullable Fragment link;
    private long uses;

    /**
     * What led to an exit.
     *
     * @param pc the last transfer, or else the last instruction
     * @param purpose that transfer's purpose
     * @param taken whether it was taken
     * @param profile where to count it, if it could have gone elsewhere
     */
    public record Origin(
            long pc,
            Purpose purpose,
            boolean taken,
            @Nullable BranchProfile profile) {
        /** Control ran on from this instruction. */
        public static Origin after(long pc) {
            return new Origin(pc, Purpose.JUMP, false, null);
        }
    }

    public Exit(Location target, int instructions, Origin origin) {
        this(target, instructions, origin, NONE);
    }

    /** {@code passed} has the branches of a trace that lie before it, which have no trampoline to count them. */
    Exit(Location target, int instructions, Origin origin, Origin[] passed) {
        this.passed = passed.length == 0 ? NONE : passed;
        profile = origin.profile;
        taken = origin.taken;
        returns = origin.purpose == Purpose.RETURN && (target.isComputed() || target.isSequential());
        calls = origin.purpose == Purpose.CALL;
        computed = target.isComputed();
        indirect = profile != null && (target.isComputed() || (profile.isIndirect() && target.isSequential()));
        this.target = target;
        this.instructions = instructions;
        this.origin = origin;
    }

    public Location target() {
        return target;
    }

    /** How many instructions are done, and not yet counted, when it is reached. */
    public int instructions() {
        return instructions;
    }

    public Origin origin() {
        return origin;
    }

    /** The fragment that it goes straight to. */
    public @Nullable Fragment link() {
        return link != null && link.isLive() ? link : null;
    }

    public void linkTo(Fragment fragment) {
        link = fragment;
    }

    public long uses() {
        return uses;
    }

    /** Counts passages to the given address. */
    public void note(long pc, int times) {
        uses += times;
        for (Origin branch : passed) {
            Objects.requireNonNull(branch.profile).note(branch.taken, times);
        }
        if (profile != null) {
            profile.note(taken, times);
            if (indirect) {
                profile.noteTarget(computed ? pc : target.pc(), times);
            }
        }
    }

    public boolean isComputed() {
        return computed;
    }

    public boolean calls() {
        return calls;
    }

    /** Whether it may be a return. */
    public boolean returns() {
        return returns;
    }

    @Override
    public String toString() {
        return target.toString();
    }
}
