package dev.tdb.analysis.internal.memory;

import dev.tdb.analysis.internal.lanes.Terms;
import dev.tdb.sdt.api.Comparison;
import dev.tdb.sdt.api.Expansion;
import dev.tdb.sdt.api.Operand;
import dev.tdb.sdt.api.Operation;
import dev.tdb.sdt.api.Register;
import dev.tdb.sdt.api.Term;
import java.util.IdentityHashMap;
import java.util.function.Function;

/**
 * Emits the ops that tell which bits of a term are uninitialised. They are exact for logic, shifts, addition and
 * comparisons, since compilers work on whole words of which only some bits matter.
 */
final class Definedness {
    private static final Operand ZERO = Operand.of(0);
    private static final Operand COUNT_BITS = Operand.of(Long.SIZE - 1);

    private final Expansion ops;
    private final Function<Term, Operand> sources;
    private final IdentityHashMap<Term, Operand> known = new IdentityHashMap<>();

    /** {@code sources} gives the shadow of a register or of a load. */
    Definedness(Expansion ops, Function<Term, Operand> sources) {
        this.ops = ops;
        this.sources = sources;
    }

    Operand of(Term term) {
        Operand bits = known.get(term);
        if (bits == null) {
            bits = workOut(term);
            known.put(term, bits);
        }
        return bits;
    }

    private Operand workOut(Term term) {
        if (term instanceof Term.Computed computed) {
            Operand a = of(computed.a());
            Operand b = shiftsByBytes(computed) ? ZERO : of(computed.b());
            return a.equals(ZERO) && b.equals(ZERO) ? ZERO : computed(computed, a, b);
        } else if (term instanceof Term.Compared compared) {
            return compared(compared, of(compared.a()), of(compared.b()));
        } else if (term instanceof Term.Chosen chosen) {
            return chosen(chosen);
        } else if (term instanceof Term.Opaque opaque) {
            Operand any = ZERO;
            for (Term argument : opaque.arguments()) {
                any = ops.or(any, of(argument));
            }
            return all(any);
        }
        return term instanceof Term.Known ? ZERO : sources.apply(term);
    }

    /** Such a shift picks a byte by its address. Doubt about that is reported at the access, and goes no further. */
    private static boolean shiftsByBytes(Term.Computed term) {
        return (term.operation() == Operation.SHIFT_LEFT || term.operation() == Operation.SHIFT_RIGHT)
                && countsBytes(term.b());
    }

    private static boolean countsBytes(Term count) {
        return count instanceof Term.Computed computed
                && ((Terms.operandOf(count, Operation.SHIFT_LEFT) != null && 1L << Terms.constantOf(count) == Byte.SIZE)
                        || (Terms.operandOf(count, Operation.MUL) != null && Terms.constantOf(count) == -Byte.SIZE)
                        || countsBytes(computed.a())
                        || countsBytes(computed.b()));
    }

    private Operand computed(Term.Computed term, Operand a, Operand b) {
        boolean same = Terms.isSame(term.a(), term.b());
        return switch (term.operation()) {
            case AND -> masked(a, ops.evaluate(term.a()), b, ops.evaluate(term.b()));
            case OR -> masked(a, ops.not(ops.evaluate(term.a())), b, ops.not(ops.evaluate(term.b())));
            case XOR -> same ? ZERO : ops.or(a, b);
            case ADD -> same ? ops.shiftLeft(a, Operand.of(1)) : sum(term, a, b);
            case SUB -> same ? ZERO : sum(term, a, b);
            case MUL -> product(term, a, b);
            case SHIFT_LEFT, SHIFT_RIGHT, SHIFT_RIGHT_SIGNED, SIGN_EXTEND ->
                ops.or(ops.compute(term.operation(), a, ops.evaluate(term.b())), all(ops.and(b, COUNT_BITS)));
            case REVERSE_BYTES -> ops.reverseBytes(a);
            case TRAILING_ZEROS, LEADING_ZEROS -> {
                // The count is sure if it is the same with every doubtful bit clear and with every one set.
                Operand least = ops.compute(term.operation(), lowest(term.a(), a), ZERO);
                Operand most = ops.compute(term.operation(), highest(term.a(), a), ZERO);
                yield ops.and(all(ops.xor(least, most)), Operand.of(2 * Long.SIZE - 1));
            }
            case BIT_COUNT -> ops.and(all(a), Operand.of(2 * Long.SIZE - 1));
            case MUL_HIGH_UNSIGNED, DIV, DIV_UNSIGNED, REM, REM_UNSIGNED -> all(ops.or(a, b));
        };
    }

    /** A bit is doubtful if it is so on one side, and on the other is doubtful too or lets it through. */
    private Operand masked(Operand a, Operand passesB, Operand b, Operand passesA) {
        return ops.or(ops.and(a, ops.or(b, passesA)), ops.and(b, passesB));
    }

    /** A carry is doubtful where the least and the greatest results differ. */
    private Operand sum(Term.Computed term, Operand a, Operand b) {
        boolean adds = term.operation() == Operation.ADD;
        Operand least =
                ops.compute(term.operation(), lowest(term.a(), a), adds ? lowest(term.b(), b) : highest(term.b(), b));
        Operand most =
                ops.compute(term.operation(), highest(term.a(), a), adds ? highest(term.b(), b) : lowest(term.b(), b));
        return ops.or(ops.or(a, b), ops.xor(least, most));
    }

    /** Doubt spreads upwards from the lowest doubtful bit, which the low zeros of a constant move up. */
    private Operand product(Term.Computed term, Operand a, Operand b) {
        Operand doubtful = term.b() instanceof Term.Known factor
                ? ops.mul(a, Operand.of(Long.lowestOneBit(factor.value())))
                : ops.or(a, b);
        return ops.or(doubtful, ops.sub(ZERO, doubtful));
    }

    private Operand compared(Term.Compared term, Operand a, Operand b) {
        Operand doubtful = ops.or(a, b);
        Comparison comparison = term.comparison();
        if (doubtful.equals(ZERO) || Terms.isSame(term.a(), term.b())) {
            return ZERO;
        } else if (comparison == Comparison.EQ || comparison == Comparison.NE) {
            Operand differing = ops.and(ops.xor(ops.evaluate(term.a()), ops.evaluate(term.b())), ops.not(doubtful));
            return ops.and(ops.compare(Comparison.EQ, differing, ZERO), ops.compare(Comparison.NE, doubtful, ZERO));
        }
        // With a sign, the top bit counts the other way round.
        Operand sign = Operand.of(comparison.test(-1, 0) == comparison.test(0, 1) ? Long.MIN_VALUE : 0);
        Operand turnA = ops.and(a, sign);
        Operand turnB = ops.and(b, sign);
        Operand one =
                ops.compare(comparison, ops.xor(lowest(term.a(), a), turnA), ops.xor(highest(term.b(), b), turnB));
        Operand other =
                ops.compare(comparison, ops.xor(highest(term.a(), a), turnA), ops.xor(lowest(term.b(), b), turnB));
        return ops.xor(one, other);
    }

    /** A doubtful choice leaves doubt in the bits in which its two values may differ. */
    private Operand chosen(Term.Chosen term) {
        Operand a = of(term.ifSet());
        Operand b = of(term.otherwise());
        Operand doubt = of(term.condition());
        if (a.equals(ZERO) && b.equals(ZERO) && doubt.equals(ZERO)) {
            return ZERO;
        }
        Register bits = ops.temporary();
        ops.set(bits, b);
        ops.setIf(Comparison.NE, ops.evaluate(term.condition()), ZERO, bits, a);
        if (!doubt.equals(ZERO)) {
            Operand differing = ops.xor(ops.evaluate(term.ifSet()), ops.evaluate(term.otherwise()));
            ops.setIf(Comparison.NE, doubt, ZERO, bits, ops.or(ops.or(a, b), differing));
        }
        return bits;
    }

    private Operand lowest(Term term, Operand bits) {
        return ops.and(ops.evaluate(term), ops.not(bits));
    }

    private Operand highest(Term term, Operand bits) {
        return ops.or(ops.evaluate(term), bits);
    }

    /** All ones if any bit is set. */
    private Operand all(Operand bits) {
        return ops.shiftRightSigned(ops.or(bits, ops.sub(ZERO, bits)), COUNT_BITS);
    }
}
