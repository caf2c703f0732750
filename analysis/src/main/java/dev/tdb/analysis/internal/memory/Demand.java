package dev.tdb.analysis.internal.memory;

import dev.tdb.analysis.internal.lanes.Terms;
import dev.tdb.sdt.api.Effects;
import dev.tdb.sdt.api.Operation;
import dev.tdb.sdt.api.Register;
import dev.tdb.sdt.api.Term;
import dev.tdb.sdt.internal.isa.Isa;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.LongFunction;

/**
 * Which bytes of a loaded word the program is after. Without instructions for bytes, a compiler loads the word around
 * one, and then either takes the byte out or puts another in and stores the word again. So this looks at the
 * instructions that follow.
 *
 * @param bits the bits of the value that are wanted. For a word round an unaligned address, they begin at that address
 * @param isWhole whether all of it is used as one value
 * @param size the bytes of the access that a report speaks of
 */
record Demand(long bits, boolean isWhole, int size) {
    /** How many instructions a compiler may schedule between a load and its uses. */
    private static final int REACH = 24;

    private static final long BYTE = 0xff;
    private static final long SHORT = 0xffff;

    /** That of a load of the instruction at {@code pc}, which has the given effects. */
    static Demand of(LongFunction<Optional<Effects>> code, long pc, Effects effects, Effects.Access load) {
        long all = -1L >>> (Long.SIZE - load.size() * Byte.SIZE);
        boolean rounded = Terms.unrounded(load) != null;
        Register target = null;
        for (Effects.Result result : effects.results()) {
            target = Terms.isSame(result.value(), load.value()) ? result.register() : target;
        }
        if (target == null || load.size() < Integer.BYTES) {
            return new Demand(rounded ? BYTE : all, !rounded, rounded ? 1 : load.size());
        }
        List<Effects> following = following(code, pc);
        List<Term> uses = usesOf(following, target);
        boolean rewritten = isStoredAgain(following, load);
        long bits = 0;
        for (Term use : uses) {
            long wanted = rounded ? widthOf(use, following) : wantedBy(use, target, -1) & all;
            bits |= rewritten && keepsTheRest(use, target) ? 0 : wanted;
        }
        bits = uses.isEmpty() && !rewritten ? rounded ? BYTE : all : bits;
        return new Demand(bits, bits == all && !rounded, sizeOf(load, bits));
    }

    /** A test of some flags in a word is still a read of the word. So is any load that a narrower one could replace. */
    private static int sizeOf(Effects.Access load, long bits) {
        long value = bits >>> (Long.numberOfTrailingZeros(bits) & -Byte.SIZE);
        boolean standsIn = Terms.unrounded(load) != null || load.alignment() == 1;
        return !standsIn ? load.size() : value == SHORT ? Short.BYTES : value == BYTE || bits == 0 ? 1 : load.size();
    }

    /** The terms that read a register, up to where it is written again. */
    private static List<Term> usesOf(List<Effects> following, Register register) {
        List<Term> uses = new ArrayList<>();
        for (Effects later : following) {
            List<Term> terms = new ArrayList<>();
            later.test().ifPresent(terms::add);
            later.accesses().forEach(access -> terms.addAll(List.of(access.address(), access.value())));
            later.results().forEach(result -> terms.add(result.value()));
            terms.stream().filter(term -> Terms.reads(term, register)).forEach(uses::add);
            if (later.results().stream().anyMatch(result -> result.register().equals(register))) {
                break;
            }
        }
        return uses;
    }

    private static boolean isStoredAgain(List<Effects> following, Effects.Access load) {
        for (Effects later : following) {
            for (Effects.Access access : later.accesses()) {
                if (access.store()
                        && access.size() == load.size()
                        && access.address().equals(load.address())) {
                    return true;
                }
            }
        }
        return false;
    }

    private static List<Effects> following(LongFunction<Optional<Effects>> code, long pc) {
        List<Effects> following = new ArrayList<>();
        for (int i = 1;
                i <= REACH && (following.isEmpty() || !following.getLast().transfers());
                i++) {
            Effects next = code.apply(pc + (long) i * Isa.INSTRUCTION_SIZE).orElse(null);
            if (next == null) {
                break;
            }
            following.add(next);
        }
        return following;
    }

    /** Whether a use clears or sets a part of the word, as against taking a low part out. */
    private static boolean keepsTheRest(Term use, Register register) {
        if (!(use instanceof Term.Computed computed)
                || !(Terms.is(computed.a(), register) || Terms.is(computed.b(), register))) {
            return false;
        }
        boolean extracts = computed.b() instanceof Term.Known mask && (mask.value() == BYTE || mask.value() == SHORT);
        return computed.operation() == Operation.OR || (computed.operation() == Operation.AND && !extracts);
    }

    /** A short at an unaligned address is shifted down and masked, or for its sign up and down. All else is a byte. */
    private static long widthOf(Term use, List<Effects> following) {
        for (int i = 0; i < following.size(); i++) {
            for (Effects.Result result : following.get(i).results()) {
                if (result.value().equals(use)
                        && usesOf(following.subList(i + 1, following.size()), result.register()).stream()
                                .anyMatch(Demand::takesTopShort)) {
                    return SHORT;
                }
            }
        }
        boolean masked = Terms.operandOf(use, Operation.AND) instanceof Term.Computed shift
                && shift.operation() == Operation.SHIFT_RIGHT;
        return masked && Terms.constantOf(use) == SHORT ? SHORT : BYTE;
    }

    private static boolean takesTopShort(Term term) {
        return Terms.operandOf(term, Operation.SHIFT_RIGHT_SIGNED) != null
                && Terms.constantOf(term) == Long.SIZE - Short.SIZE;
    }

    /** The bits of a register on which some bits of a term depend. */
    private static long wantedBy(Term term, Register register, long bits) {
        if (!(term instanceof Term.Computed computed) || !(computed.b() instanceof Term.Known known)) {
            return Terms.is(term, register) ? bits : Terms.reads(term, register) ? -1 : 0;
        }
        long value = known.value();
        long inner = switch (computed.operation()) {
            case AND -> bits & value;
            case SHIFT_LEFT -> bits >>> value;
            case SHIFT_RIGHT, SHIFT_RIGHT_SIGNED -> bits << value;
            case SIGN_EXTEND -> -1L >>> -value;
            default -> -1;
        };
        return wantedBy(computed.a(), register, inner);
    }
}
