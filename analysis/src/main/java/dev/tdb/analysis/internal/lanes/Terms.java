package dev.tdb.analysis.internal.lanes;

import dev.tdb.sdt.api.Effects;
import dev.tdb.sdt.api.Operation;
import dev.tdb.sdt.api.Register;
import dev.tdb.sdt.api.Term;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Questions about terms. */
public final class Terms {
    private Terms() {}

    /** What a term is worked out from, a load's address aside. */
    public static List<Term> partsOf(Term term) {
        if (term instanceof Term.Computed computed) {
            return List.of(computed.a(), computed.b());
        } else if (term instanceof Term.Compared compared) {
            return List.of(compared.a(), compared.b());
        } else if (term instanceof Term.Chosen chosen) {
            return List.of(chosen.condition(), chosen.ifSet(), chosen.otherwise());
        }
        return term instanceof Term.Opaque opaque ? opaque.arguments() : List.of();
    }

    /** Adds the registers and loads that a term comes from, once each. */
    public static void addSources(Term term, List<Term> sources) {
        if (term instanceof Term.Initial || term instanceof Term.Loaded) {
            for (Term known : sources) {
                if (isSame(known, term)) {
                    return;
                }
            }
            sources.add(term);
        } else if (term instanceof Term.Computed computed) {
            addSources(computed.a(), sources);
            addSources(computed.b(), sources);
        } else if (!(term instanceof Term.Known)) {
            for (Term part : partsOf(term)) {
                addSources(part, sources);
            }
        }
    }

    public static List<Term> sourcesOf(Term term) {
        List<Term> sources = new ArrayList<>(2);
        addSources(term, sources);
        return sources;
    }

    public static boolean reads(Term term, Register register) {
        for (Term source : sourcesOf(term)) {
            if (is(source, register)) {
                return true;
            }
        }
        return false;
    }

    public static boolean is(Term term, Register register) {
        return term instanceof Term.Initial initial && initial.register().equals(register);
    }

    @SuppressWarnings("ReferenceEquality") // Terms are told apart by identity.
    public static boolean isSame(Term a, Term b) {
        return a == b;
    }

    /** The first operand of an operation whose second is a constant, or null. */
    public static @Nullable Term operandOf(Term term, Operation operation) {
        return term instanceof Term.Computed computed
                        && computed.operation() == operation
                        && computed.b() instanceof Term.Known
                ? computed.a()
                : null;
    }

    /** The constant of a term that has an {@link #operandOf}. */
    public static long constantOf(Term term) {
        return ((Term.Known) ((Term.Computed) term).b()).value();
    }

    /** A term less any constant that is added to it. */
    public static Term baseOf(Term term) {
        Term base = operandOf(term, Operation.ADD);
        return base == null ? term : baseOf(base);
    }

    public static long offsetOf(Term term) {
        Term base = operandOf(term, Operation.ADD);
        return base == null ? 0 : offsetOf(base) + constantOf(term);
    }

    /** The address of the byte that is meant, if an access is of the aligned word around it; else null. */
    public static @Nullable Term unrounded(Effects.Access access) {
        Term address = operandOf(access.address(), Operation.AND);
        return address != null && constantOf(access.address()) == -access.size() ? address : null;
    }
}
