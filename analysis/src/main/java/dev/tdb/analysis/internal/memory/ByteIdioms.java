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
import org.jspecify.annotations.Nullable;

/**
 * Sees through the ways in which code without instructions for bytes loads and stores one: by the aligned word around
 * it. Told as accesses of one byte, they keep the shadows of its neighbours out of the registers.
 */
final class ByteIdioms {
    /** How many instructions a compiler may schedule among those of an idiom. */
    private static final int REACH = 24;

    private static final long BYTE = 0xff;
    private static final Term BITS_OF_BYTE = new Term.Known(3);

    /** An instruction's result, and where that is. */
    private record Definition(long pc, Effects effects, Term value) {}

    private final LongFunction<Optional<Effects>> code;

    private ByteIdioms(LongFunction<Optional<Effects>> code) {
        this.code = code;
    }

    /** The effects of the instruction at {@code pc}, as those on the bytes that it is for, if that can be told. */
    static Effects narrow(LongFunction<Optional<Effects>> code, long pc, Effects effects) {
        Effects.Access word =
                effects.accesses().size() == 1 ? effects.accesses().getFirst() : null;
        Term address = word == null ? null : Terms.unrounded(word);
        if (word == null || address == null || word.size() != Long.BYTES) {
            return effects;
        }
        ByteIdioms idioms = new ByteIdioms(code);
        Term position = new Term.Computed(Operation.SHIFT_LEFT, address, BITS_OF_BYTE);
        if (word.store()) {
            Term value = new Term.Computed(Operation.SHIFT_RIGHT, word.value(), position);
            int size = idioms.replacedBytes(pc, word.value());
            return size == 0 ? effects : with(effects, List.of(partAt(address, size, value, true)), List.of());
        } else if (effects.results().size() != 1) {
            return effects;
        }
        Register target = effects.results().getFirst().register();
        List<Definition> uses = idioms.usesOf(pc, target);
        if (uses.size() == 1 && clearsByte(uses.getFirst().value(), target)) {
            // If the store is not seen for what it is, the worst is that the neighbours count as initialised.
            return with(effects, List.of(), List.of(new Effects.Result(target, new Term.Known(0))));
        } else if (uses.isEmpty()
                || !uses.stream().allMatch(use -> idioms.takesByte(use) || clearsByte(use.value(), target))) {
            return effects;
        }
        Term loaded = new Term.Loaded(address, 1, false);
        Effects.Result result = new Effects.Result(target, new Term.Computed(Operation.SHIFT_LEFT, loaded, position));
        return with(effects, List.of(partAt(address, 1, loaded, false)), List.of(result));
    }

    /** Whether a stored word may be an old one with a part replaced, as against one just loaded or worked out whole. */
    static boolean mayBeMerged(LongFunction<Optional<Effects>> code, long pc, Term stored) {
        ByteIdioms idioms = new ByteIdioms(code);
        for (Term source : Terms.sourcesOf(stored)) {
            Definition last = idioms.definitionOf(pc, source);
            if (last == null || !isWhole(last.value())) {
                return true;
            }
        }
        return false;
    }

    private static boolean isWhole(Term term) {
        return term instanceof Term.Computed computed
                ? isWhole(computed.a())
                : term instanceof Term.Loaded || term instanceof Term.Opaque;
    }

    /** It is given as aligned, since no kernel has to fix it up. */
    private static Effects.Access partAt(Term address, int size, Term value, boolean store) {
        return new Effects.Access(address, size, size, value, store, Optional.empty());
    }

    private static Effects with(Effects old, List<Effects.Access> accesses, List<Effects.Result> results) {
        return new Effects(old.classes(), accesses, results, 0, Optional.empty(), Optional.empty());
    }

    /** If a stored value is a loaded word with some bytes cleared, and perhaps others put there, how many; or 0. */
    private int replacedBytes(long pc, Term stored) {
        Definition last = definitionOf(pc, stored);
        if (last != null && last.value() instanceof Term.Computed merged && merged.operation() == Operation.OR) {
            return Math.max(
                    clearedBy(definitionOf(last.pc(), merged.a())), clearedBy(definitionOf(last.pc(), merged.b())));
        }
        return clearedBy(last);
    }

    /** A word that was loaded to test a byte may come from far back, or by way of a copy. */
    private int clearedBy(@Nullable Definition definition) {
        if (definition == null
                || !(definition.value() instanceof Term.Computed masked)
                || !(masked.a() instanceof Term.Initial word)) {
            return 0;
        }
        Definition load = definitionOf(definition.pc(), word);
        boolean isOther = load != null
                && load.value() instanceof Term.Loaded
                && Terms.unrounded(load.effects().accesses().getFirst()) == null;
        return isOther ? 0 : clearedBytes(masked, word.register());
    }

    private static boolean clearsByte(Term term, Register register) {
        return clearedBytes(term, register) == 1;
    }

    /** If a term is the register less one, two or four bytes at a position that another one gives, how many; or 0. */
    private static int clearedBytes(Term term, Register register) {
        return term instanceof Term.Computed masked
                        && masked.operation() == Operation.AND
                        && Terms.is(masked.a(), register)
                        && Terms.operandOf(masked.b(), Operation.XOR) instanceof Term.Computed mask
                        && mask.operation() == Operation.SHIFT_LEFT
                        && mask.a() instanceof Term.Known ones
                        && (ones.value() == BYTE || ones.value() == 0xffff || ones.value() == 0xffff_ffffL)
                ? Long.bitCount(ones.value()) / Byte.SIZE
                : 0;
    }

    /** A byte is shifted down and masked; or for its sign, up to the top and then down. */
    private boolean takesByte(Definition use) {
        if (Terms.operandOf(use.value(), Operation.AND) instanceof Term.Computed shift) {
            return shift.operation() == Operation.SHIFT_RIGHT && Terms.constantOf(use.value()) == BYTE;
        } else if (!(use.value() instanceof Term.Computed shift) || shift.operation() != Operation.SHIFT_LEFT) {
            return false;
        }
        List<Definition> next =
                usesOf(use.pc(), use.effects().results().getFirst().register());
        return next.size() == 1
                && Terms.operandOf(next.getFirst().value(), Operation.SHIFT_RIGHT_SIGNED) != null
                && Terms.constantOf(next.getFirst().value()) == Long.SIZE - Byte.SIZE;
    }

    /** The results that come from a register before it is written again; none if it is used in any other way. */
    private List<Definition> usesOf(long pc, Register register) {
        List<Definition> uses = new ArrayList<>(1);
        for (int i = 1; i <= REACH; i++) {
            long at = pc + (long) i * Isa.INSTRUCTION_SIZE;
            Effects later = code.apply(at).orElse(null);
            if (later == null || (later.transfers() && later.test().isEmpty())) {
                break;
            } else if (later.test().filter(test -> Terms.reads(test, register)).isPresent()) {
                return List.of();
            }
            for (Effects.Access access : later.accesses()) {
                if (Terms.reads(access.address(), register) || Terms.reads(access.value(), register)) {
                    return List.of();
                }
            }
            for (Effects.Result result : later.results()) {
                if (Terms.reads(result.value(), register)) {
                    uses.add(new Definition(at, later, result.value()));
                }
                if (result.register().equals(register)) {
                    return uses;
                }
            }
        }
        return uses;
    }

    /** What last wrote the register that a term is, on the way to {@code pc} that takes no branch. */
    private @Nullable Definition definitionOf(long pc, Term term) {
        for (int i = 1; i <= REACH && term instanceof Term.Initial initial; i++) {
            long at = pc - (long) i * Isa.INSTRUCTION_SIZE;
            Effects earlier = code.apply(at).orElse(null);
            if (earlier == null || (earlier.transfers() && earlier.test().isEmpty())) {
                break;
            }
            for (Effects.Result result : earlier.results()) {
                if (result.register().equals(initial.register())) {
                    return new Definition(at, earlier, result.value());
                }
            }
        }
        return null;
    }
}
