package dev.tdb.sdt.internal.compiler;

import dev.tdb.sdt.internal.cache.Entry;
import dev.tdb.sdt.internal.cache.Exit;
import dev.tdb.sdt.internal.decode.Location;
import dev.tdb.sdt.internal.op.Op;
import dev.tdb.sdt.internal.op.Opcode;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Ops that run in a straight line, and how they end. Blocks sort in the order that {@link Flow} gives them. */
final class Block implements Comparable<Block> {
    /** One op, with the instruction to run again if it cannot finish. */
    static final class Step {
        final Op op;
        final Location at;
        /** The instructions done in the block before this one. */
        final int done;

        /** The guard to check before it, if it is an access that no earlier one covers. */
        @Nullable
        Guard check;
        /** The shared guard that covers it. */
        @Nullable
        Guard cover;
        /** How far its register lies from that of {@link #cover}. */
        long drift;

        /** Whether its result must go to the register file. */
        boolean writesThrough = true;

        Step(Op op, Location at, int done) {
            this.op = op;
            this.at = at;
            this.done = done;
        }
    }

    /** How a block ends; the comments give its successors in order. */
    sealed interface Ending {}

    /** To one block. */
    record Jump() implements Ending {}

    /** A branch or a peek: to the block for not skipping, then the one for skipping. */
    record Fork(Op op) implements Ending {}

    /** On the target register: to a block for each address, then one for all others. */
    record Switch(List<Long> targets) implements Ending {
        /** Up to this many targets are compared one by one; more go through a table. */
        private static final int MAX_COMPARED_TARGETS = 3;

        boolean usesTable() {
            return targets.size() > MAX_COMPARED_TARGETS;
        }
    }

    /** Calls the entry, or the target register if there is none: to the block at the return site. */
    record Call(@Nullable Entry callee, long returnSite) implements Ending {}

    /** Passes control on, with the duty to return. */
    record TailCall(@Nullable Entry callee) implements Ending {}

    /** Goes on at a location outside the region: the caller's, or one that another region has. */
    record Return(Location target) implements Ending {}

    record Leave(Location target, Exit.Origin origin, Departure.Reason reason, Departure.Remedy remedy)
            implements Ending {}

    /** Ends a production that was compiled alone. */
    record Verdict(boolean trapped) implements Ending {}

    final List<Step> steps = new ArrayList<>();
    /** The instructions that it completes. */
    int instructions;

    Ending ending = new Jump();
    List<Block> successors = List.of();
    /** Where it begins, if that is the start of an instruction that several paths may reach. */
    @Nullable
    Location location;

    // Found by Flow.
    int order = -1;

    int predecessors;
    /** For a loop head, the order of the last block that goes back to it; else -1. */
    int loopEnd = -1;
    /** For a loop head, the guards to check on the way into the loop. */
    List<Guard> entryChecks = List.of();
    /** The instructions done at its start that the count does not include yet. */
    int uncounted;
    /** What the locals hold at its start. */
    BitSet cached = new BitSet();

    /**
     * Whether it is a case of a large switch, and so loads its registers anew. HotSpot would otherwise find what any
     * two cases compute alike, and compute it before the switch for all of them.
     */
    boolean startsAfresh;

    boolean isLoopHead() {
        return loopEnd >= 0;
    }

    @Override
    public int compareTo(Block other) {
        return Integer.compare(order, other.order);
    }

    void end(Ending how, Block... next) {
        ending = how;
        successors = List.of(next);
    }

    /**
     * Appends the ops of a prelude or a body, splitting blocks at their branches, and returns the block in which they
     * end. That block is reached by nothing if they never end.
     */
    Block append(List<Op> ops, Location at, boolean alone) {
        if (ops.isEmpty()) {
            return this;
        }
        @Nullable Block[] targets = new Block[ops.size() + 1];
        Block current = this;
        for (int i = 0; i <= ops.size(); i++) {
            Block target = targets[i];
            if (target != null) {
                current.end(new Jump(), target);
                current = target;
            }
            if (i == ops.size()) {
                break;
            }
            Op op = ops.get(i);
            if (op.skip() >= 0 && targets[i + 1 + op.skip()] == null) {
                targets[i + 1 + op.skip()] = new Block();
            }
            current = current.append(op, at, op.skip() < 0 ? null : targets[i + 1 + op.skip()], alone);
        }
        return current;
    }

    private Block append(Op op, Location at, @Nullable Block skipped, boolean alone) {
        boolean unrestricted = op.code().isCall() && op.helper().unrestricted();
        if (skipped == null && !unrestricted && op.code() != Opcode.RAISE && op.code() != Opcode.TRAP) {
            steps.add(new Step(op, at, instructions));
            return this;
        }
        Block next = new Block();
        if (skipped == null) {
            Departure.Reason reason = op.code() == Opcode.TRAP ? Departure.Reason.TRAP : Departure.Reason.RETRY;
            end(alone ? new Verdict(true) : new Leave(at, Exit.Origin.after(at.pc()), reason, Departure.Remedy.NONE));
        } else if (op.code() == Opcode.GOTO) {
            end(new Jump(), skipped);
        } else {
            end(new Fork(op), next, skipped);
        }
        return next;
    }
}
