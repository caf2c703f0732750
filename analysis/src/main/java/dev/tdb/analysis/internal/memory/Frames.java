package dev.tdb.analysis.internal.memory;

import dev.tdb.analysis.internal.check.Subject;
import dev.tdb.analysis.internal.lanes.Terms;
import dev.tdb.sdt.api.Comparison;
import dev.tdb.sdt.api.Effects;
import dev.tdb.sdt.api.Expansion;
import dev.tdb.sdt.api.InstructionClass;
import dev.tdb.sdt.api.Label;
import dev.tdb.sdt.api.Operand;
import dev.tdb.sdt.api.PrivateMemory;
import dev.tdb.sdt.api.Register;
import dev.tdb.sdt.api.Term;
import dev.tdb.sdt.internal.isa.Isa;
import dev.tdb.sdt.internal.isa.Linkage;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Makes the room that an instruction takes on a stack uninitialised. */
final class Frames {
    /** More is left to Java, where it costs less than so many ops. */
    private static final long MAX_INLINE = 2 * Expansion.MAX_STORE;

    /** So much room, as {@code alloca} mostly takes, is marked by ops whatever its size. */
    private static final long SMALL_ROOM = 128;

    /** A stack pointer that falls by more has gone to another stack. */
    static final long MAX_FRAME = 8L << 20;

    /** How far before it is set a new stack pointer may have been worked out, with a loop that probes the stack. */
    private static final int REACH = 24;

    private final Subject subject;
    private final Shadow shadow;
    private final StackOrigins origins;
    private final Register stackPointer;

    /** With windows it is the caller's stack pointer. Otherwise it may be any value, and so is none of these. */
    private final Register framePointer;

    private final long bias;

    /** The bytes at the bottom of a frame that only the spill of a window writes. */
    private final long saveArea;

    Frames(Subject subject, Shadow shadow, StackOrigins origins) {
        this.subject = subject;
        this.shadow = shadow;
        this.origins = origins;
        Linkage linkage = subject.linkage();
        stackPointer = linkage.stackPointer();
        framePointer = linkage.windowSize() == 0 ? stackPointer : linkage.framePointer();
        bias = linkage.unwinding().stackBias();
        saveArea = (long) linkage.windowSize() * subject.wordSize();
    }

    boolean pointsAtFrame(Register register) {
        return register.equals(stackPointer) || register.equals(framePointer);
    }

    /** Whether an access is at a fixed place in a frame, and so aligned and in no gap. */
    boolean isInFrame(Effects.Access access) {
        return Terms.baseOf(access.address()) instanceof Term.Initial base && pointsAtFrame(base.register());
    }

    void expand(Expansion ops) {
        for (Effects.Result result : ops.effects().results()) {
            if (result.register().equals(stackPointer)) {
                expand(ops, result.value());
            }
        }
    }

    /** The save area of a window that stays the current one moves down, and its old place is new room. */
    private void expand(Expansion ops, Term value) {
        long kept = ops.effects().slide() == 0 ? 0 : saveArea;
        long origin = origins.of(ops.address());
        boolean fixed = Terms.is(Terms.baseOf(value), stackPointer);
        long offset = subject.wordSize() == Long.BYTES ? Terms.offsetOf(value) : (int) Terms.offsetOf(value);
        long length = -offset - kept;
        if (fixed && length <= 0) {
            return;
        } else if (fixed && length <= MAX_INLINE && length % Long.BYTES == 0) {
            undefine(ops, ops.add(ops.evaluate(value), Operand.of(bias + saveArea)), length, origin);
        } else if (ops.effects().slide() >= 0 && comesFromItself(ops, value)) {
            Operand pointer = ops.evaluate(value);
            Operand fall = ops.and(ops.sub(stackPointer, pointer), Operand.of(subject.addressMask()));
            Label done = ops.label();
            ops.branchIf(Comparison.GEU, ops.sub(fall, Operand.of(kept + 1)), Operand.of(MAX_FRAME), done);
            if (!fixed) {
                // What lies below the new room is no longer in use, so a little of it may be marked too.
                Label large = ops.label();
                ops.branchIf(Comparison.GTU, fall, Operand.of(SMALL_ROOM + kept), large);
                undefine(
                        ops,
                        ops.add(stackPointer, Operand.of(bias + saveArea - kept - SMALL_ROOM)),
                        SMALL_ROOM,
                        origin);
                ops.branch(done);
                ops.bind(large);
            }
            ops.call(
                    (bottom, bytes) -> {
                        shadow.undefine((bottom + bias + saveArea) & subject.addressMask(), bytes - kept, origin);
                        return 0;
                    },
                    pointer,
                    fall);
            ops.bind(done);
        }
    }

    private void undefine(Expansion ops, Operand start, long length, long origin) {
        fill(ops, shadow.bits, start, length, -1);
        fill(ops, shadow.origins, ops.shiftRight(start, Operand.of(1)), length / 2, origin << Integer.SIZE | origin);
    }

    private static void fill(Expansion ops, PrivateMemory memory, Operand start, long length, long pattern) {
        for (long done = 0; done < length; ) {
            int size = (int) Math.min(length - done, Expansion.MAX_STORE);
            size = size < Long.BYTES ? size : size & -Long.BYTES;
            ops.store(memory, ops.add(start, Operand.of(done)), size, Operand.of(pattern));
            done += size;
        }
    }

    /** Whether a new stack pointer is worked out from the old. One that is loaded, say, belongs to another stack. */
    private boolean comesFromItself(Expansion ops, Term value) {
        Set<Register> derived = new HashSet<>(List.of(stackPointer));
        for (int back = REACH; back > 0 && !Terms.reads(value, stackPointer); back--) {
            Effects earlier = ops.effectsAt(ops.address() - (long) back * Isa.INSTRUCTION_SIZE)
                    .orElse(null);
            if (earlier == null || earlier.classes().contains(InstructionClass.RETURN)) {
                derived.retainAll(List.of(stackPointer));
                continue;
            }
            for (Effects.Result result : earlier.results()) {
                if (readsAny(result.value(), derived) || result.register().equals(stackPointer)) {
                    derived.add(result.register());
                } else {
                    derived.remove(result.register());
                }
            }
        }
        return readsAny(value, derived);
    }

    private static boolean readsAny(Term term, Set<Register> registers) {
        for (Term source : Terms.sourcesOf(term)) {
            if (source instanceof Term.Initial initial && registers.contains(initial.register())) {
                return true;
            }
        }
        return false;
    }
}
