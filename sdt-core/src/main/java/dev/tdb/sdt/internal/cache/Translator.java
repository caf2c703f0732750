package dev.tdb.sdt.internal.cache;

import dev.tdb.sdt.internal.cache.Exit.Origin;
import dev.tdb.sdt.internal.decode.Decoder;
import dev.tdb.sdt.internal.decode.Instruction;
import dev.tdb.sdt.internal.decode.Location;
import dev.tdb.sdt.internal.decode.Transfer;
import dev.tdb.sdt.internal.isa.Emitter.Purpose;
import dev.tdb.sdt.internal.memory.GuestFault;
import dev.tdb.sdt.internal.op.KnownValues;
import dev.tdb.sdt.internal.op.Op;
import dev.tdb.sdt.internal.op.Opcode;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Translates one fragment. A conditional branch skips over its <em>side path</em>, which is the delay slot and a
 * trampoline, to its <em>main path</em>. A trace carries on along the main path; any other fragment ends there.
 */
final class Translator {
    /** With this many instructions a fragment has paid for its trampolines. */
    private static final int MAX_INSTRUCTIONS = 64;

    static final int MAX_TRACE_INSTRUCTIONS = 256;

    /** The ops of a fragment that has no place in the cache yet; {@code probes} has a list for each copy. */
    record Draft(List<Op> ops, List<Copy> copies, List<List<Op>> probes, int inlined) {}

    private final Decoder decoder;
    private final Profiles profiles;
    private final boolean inlining;
    private final boolean fastReturns;
    private final boolean trace;
    private final int maxOps;

    private final List<Op> ops = new ArrayList<>();
    private final List<Copy> copies = new ArrayList<>();
    private final List<List<Op>> probes = new ArrayList<>();
    private final List<Origin> passed = new ArrayList<>();
    private int inlined;

    Translator(Decoder decoder, Profiles profiles, Set<Optimization> optimizations, boolean trace, int maxOps) {
        this.decoder = decoder;
        this.profiles = profiles;
        this.inlining = optimizations.contains(Optimization.INLINING);
        this.fastReturns = optimizations.contains(Optimization.FAST_RETURNS);
        this.trace = trace;
        this.maxOps = maxOps;
    }

    /** Where a path has got to. */
    private static final class Path {
        Location at;
        Origin origin;
        int count;
        /** Whether {@link #at} is the delay slot of the origin. */
        boolean inSlot;
        /** Whether the path ends once any delay slot is done. */
        boolean ending;
        /** Whether the next instruction outside a delay slot is the target of the origin. */
        boolean arriving;

        final KnownValues known;

        Path(Location at, int count, KnownValues known) {
            this.at = at;
            this.origin = Origin.after(at.pc());
            this.count = count;
            this.known = known;
        }

        void follow(Transfer transfer, boolean taken, @Nullable BranchProfile profile) {
            origin = new Origin(at.pc(), transfer.purpose(), taken, profile);
            at = transfer.successor(at, taken);
            inSlot = transfer.runsSlot(taken);
            arriving = taken;
        }
    }

    /** Throws the fault if the first instruction cannot be fetched. */
    Draft translate(Location start) {
        decoder.fetch(start.pc(), false);
        Path path = new Path(start, 0, new KnownValues());
        if (!start.isSequential()) {
            // The transfer is unknown. If it was a return, a compiled caller is waiting to hear of it.
            path.origin = new Origin(start.pc(), Purpose.RETURN, false, null);
            path.inSlot = true;
            path.ending = true;
        }
        emitPath(path);
        return new Draft(ops, copies, probes, inlined);
    }

    private void emitPath(Path path) {
        while (path.inSlot || goesOn(path)) {
            Instruction instruction = decode(path);
            // A transfer in a delay slot begins a fragment of its own, where its npc is a constant.
            if (instruction == null || (path.inSlot && instruction.transfer() != null && !copies.isEmpty())) {
                break;
            }
            emit(path, instruction);
        }
        ops.add(Op.of(Opcode.TRAMPOLINE, exitOf(path)));
    }

    private Exit exitOf(Path path) {
        return new Exit(path.at, path.count, path.origin, passed.toArray(new Origin[0]));
    }

    private boolean goesOn(Path path) {
        if (copies.isEmpty()) {
            return true;
        }
        return !path.ending
                && !path.at.isComputed()
                && path.count < (trace ? MAX_TRACE_INSTRUCTIONS : MAX_INSTRUCTIONS)
                && ops.size() < maxOps
                && !(path.arriving && isRepeated(path.at.pc()));
    }

    private boolean isRepeated(long pc) {
        for (Copy copy : copies) {
            if (copy.pc() == pc) {
                return true;
            }
        }
        return false;
    }

    private @Nullable Instruction decode(Path path) {
        int word;
        try {
            word = decoder.fetch(path.at.pc(), true);
        } catch (GuestFault raisedWhenReached) {
            return null;
        }
        return decoder.decode(word, path.at, path.known);
    }

    private void emit(Path path, Instruction instruction) {
        int first = ops.size();
        if (!path.inSlot) {
            arrive(path);
        }
        add(instruction.prelude());
        int body = ops.size();
        add(instruction.body());
        Transfer transfer = instruction.completes() ? instruction.transfer() : null;
        Op test = transfer == null ? null : transfer.test();
        if (test != null) {
            ops.add(test);
        } else if (transfer != null && transfer.purpose() == Purpose.CALL && fastReturns) {
            Exit back = new Exit(transfer.returnSite(path.at), 0, Origin.after(path.at.pc()));
            ops.add(Op.of(Opcode.PUSH_RETURN, back));
            profiles.entryAt(back.target()).returnSite = true;
        }
        copies.add(new Copy(path.at, first, body, ops.size(), path.count++, instruction.classes()));
        probes.add(instruction.probes());
        if (transfer == null) {
            path.at = path.at.next();
            path.inSlot = false;
            path.ending |= !instruction.completes();
        } else if (test != null) {
            emitBranch(path, transfer, test);
        } else {
            boolean profiled = transfer.target() == Location.COMPUTED && transfer.purpose() != Purpose.RETURN;
            path.follow(transfer, transfer.taken(), profiled ? profiles.branchAt(path.at.pc()) : null);
            path.ending = transfer.taken() && (!(inlining || trace) || isBackward(path, transfer));
        }
    }

    /** Unlike {@code addAll}, it makes no copy of a list that mostly has one op or none. */
    private void add(List<Op> more) {
        for (int i = 0; i < more.size(); i++) {
            ops.add(more.get(i));
        }
    }

    /** Goes on through the last transfer, if there was one. */
    private void arrive(Path path) {
        if (path.arriving) {
            inlined++;
            if (path.origin.purpose() == Purpose.CALL) {
                Exit exit = exitOf(path);
                ops.add(Op.of(Opcode.ENTER, new InlinedCall(profiles.entryAt(path.at), exit)));
            }
        }
        if (path.origin.profile() != null) {
            passed.add(path.origin);
        }
        path.arriving = false;
        path.origin = Origin.after(path.at.pc());
    }

    private void emitBranch(Path path, Transfer transfer, Op test) {
        BranchProfile profile = profiles.branchAt(path.at.pc());
        boolean mainIsTaken = !trace || profile.count(true) >= profile.count(false);
        int branch = ops.size() - 1;

        Path side = new Path(path.at, path.count, path.known.copy());
        side.follow(transfer, !mainIsTaken, profile);
        side.ending = true;
        emitPath(side);

        Op skip = test.withSkip(ops.size() - branch - 1);
        ops.set(branch, mainIsTaken ? skip : skip.negated());
        path.follow(transfer, mainIsTaken, profile);
        path.ending = !trace || (mainIsTaken && isBackward(path, transfer));
    }

    /** A backward jump may close a loop, whose head must be entered through a trampoline to be counted. */
    private static boolean isBackward(Path path, Transfer transfer) {
        return transfer.purpose() == Purpose.JUMP && transfer.target() <= path.origin.pc();
    }
}
