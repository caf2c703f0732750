package dev.tdb.sdt.internal.decode;

import dev.tdb.sdt.internal.isa.Emitter.Delay;
import dev.tdb.sdt.internal.isa.Emitter.Purpose;
import dev.tdb.sdt.internal.op.Op;
import org.jspecify.annotations.Nullable;

/**
 * The jump or branch that ends an instruction.
 *
 * @param test a branch op that skips when the transfer is taken, or null if the outcome is known
 * @param taken the outcome, when it is known
 * @param target an address, or {@link Location#COMPUTED}
 * @param delay when the next instruction runs
 * @param purpose why control moves
 */
public record Transfer(@Nullable Op test, boolean taken, long target, Delay delay, Purpose purpose) {
    /** Where control goes from the transfer at {@code from}. */
    public Location successor(Location from, boolean isTaken) {
        if (isTaken) {
            return runsSlot(true) ? new Location(from.npc(), target) : Location.at(target);
        }
        return delay == Delay.NONE || delay == Delay.ALWAYS
                ? from.next()
                : from.next().next();
    }

    /** Whether it is a branch or a direct jump, which stays in its frame. */
    boolean isPlain() {
        return purpose == Purpose.JUMP && target != Location.COMPUTED;
    }

    /** Whether the successor is a delay slot. */
    public boolean runsSlot(boolean isTaken) {
        return delay == Delay.ALWAYS || (isTaken && delay == Delay.IF_TAKEN);
    }

    /** Where a call at {@code from} comes back to. */
    public Location returnSite(Location from) {
        return runsSlot(true) ? from.next().next() : from.next();
    }
}
