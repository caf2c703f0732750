package dev.tdb.analysis.internal.lanes;

import dev.tdb.sdt.api.Effects;
import dev.tdb.sdt.api.Operation;
import dev.tdb.sdt.api.Register;
import dev.tdb.sdt.api.Term;

/**
 * Finds which bytes an access means, on a little-endian machine that reaches bytes through the words around them. A
 * load means those that the code after it uses, and a store those that the code before it has changed.
 */
public final class Lanes {
    /** How many instructions may lie between the making of a value and its use. */
    private static final int REACH = 24;

    /** How many instructions take part in picking a byte out of a word, or in putting one back. */
    private static final int STEPS = 5;

    private static final long ALL = -1;

    private final Listing listing;

    public Lanes(Listing listing) {
        this.listing = listing;
    }

    /**
     * The bits that an instruction means of its only access. If the address is rounded down, they begin at the full
     * address.
     */
    public long meantBy(long pc, Effects effects, Effects.Access access) {
        long reach = ALL >>> (Long.SIZE - access.size() * Byte.SIZE);
        return reach & (access.store() ? changedBy(pc, 0, access) : usedOf(pc, effects, access));
    }

    private long usedOf(long pc, Effects effects, Effects.Access load) {
        return effects.results().size() == 1
                ? demandOn(pc, 0, effects.results().getFirst().register(), load, STEPS)
                : ALL;
    }

    /** The bits that are used of a register that an instruction sets. If it is used at all, later uses are ignored. */
    private long demandOn(long pc, int setter, Register register, Effects.Access load, int steps) {
        long demand = 0;
        boolean used = false;
        for (int at = setter + 1; at <= setter + REACH && steps > 0 && demand != ALL; at++) {
            Effects next = listing.at(pc, at);
            if (next == null) {
                break;
            }
            for (Effects.Access access : next.accesses()) {
                boolean stored = access.store() && Terms.reads(access.value(), register);
                demand |= Terms.reads(access.address(), register) ? ALL : 0;
                demand |= !stored ? 0 : isSamePlace(access, load) ? changedBy(pc, at, access) : ALL;
                used |= stored;
            }
            boolean replaced = false;
            for (Effects.Result result : next.results()) {
                if (Terms.reads(result.value(), register)) {
                    demand |= through(result.value(), register, demandOn(pc, at, result.register(), load, steps - 1));
                    used = true;
                }
                replaced |= result.register().equals(register);
            }
            demand |= next.test().filter(test -> Terms.reads(test, register)).isPresent() ? ALL : 0;
            if (replaced || next.transfers()) {
                break;
            }
        }
        return used ? demand : ALL;
    }

    /** The bits of a register that some bits of a term come from. */
    private static long through(Term term, Register register, long demand) {
        if (!Terms.reads(term, register) || demand == 0) {
            return 0;
        }
        if (!(term instanceof Term.Computed computed)) {
            return term instanceof Term.Initial ? demand : ALL;
        }
        Term a = computed.a();
        Term b = computed.b();
        boolean first = Terms.reads(a, register);
        long other = valueOf(first ? b : a);
        boolean known = (first ? b : a) instanceof Term.Known;
        if (first && Terms.reads(b, register)) {
            return isBitwise(computed) ? through(a, register, demand) | through(b, register, demand) : ALL;
        }
        long needed = switch (computed.operation()) {
            case AND -> known || isMask(first ? b : a) ? demand & other : demand;
            case OR, XOR -> demand;
            case ADD, SUB, MUL -> ALL >>> Long.numberOfLeadingZeros(demand);
            // By the address, a left shift brings the bytes that are meant to the top, and a right one to the bottom.
            case SHIFT_LEFT -> !first ? ALL : known ? demand >>> other : Long.reverse(demand);
            case SHIFT_RIGHT -> first ? demand << other : ALL;
            case SHIFT_RIGHT_SIGNED -> first ? demand << other | (demand >>> ~other == 0 ? 0 : Long.MIN_VALUE) : ALL;
            case SIGN_EXTEND -> (demand & ALL >>> -other) | (demand >>> other == 0 ? 0 : 1L << (other - 1));
            default -> ALL;
        };
        boolean byAddress = !known && isShift(computed) && !(a instanceof Term.Initial && isByBytes(b));
        return through(first ? a : b, register, byAddress ? ALL : needed);
    }

    /** The bits that a store changes: all, unless it puts back whole bytes that were loaded from its place. */
    private long changedBy(long pc, int at, Effects.Access store) {
        long reach = ALL >>> (Long.SIZE - store.size() * Byte.SIZE);
        long changed = ~keptIn(store.value(), pc, at, store, STEPS) & reach;
        return changed == 0 ? ALL : changed;
    }

    /** The bits of a value that are those of a store's place. */
    private long keptIn(Term term, long pc, int at, Effects.Access store, int steps) {
        if (term instanceof Term.Initial initial) {
            for (int back = at - 1; back >= at - REACH && steps > 0; back--) {
                Effects earlier = listing.at(pc, back);
                if (earlier == null || (earlier.transfers() && earlier.test().isEmpty())) {
                    break;
                }
                for (Effects.Result result : earlier.results()) {
                    if (result.register().equals(initial.register())) {
                        return earlier.accesses().isEmpty()
                                ? keptIn(result.value(), pc, back, store, steps - 1)
                                : isSamePlace(earlier.accesses().getFirst(), store) ? ALL : 0;
                    }
                }
            }
        } else if (term instanceof Term.Computed computed) {
            long a = keptIn(computed.a(), pc, at, store, steps);
            long b = keptIn(computed.b(), pc, at, store, steps);
            Term mask = a != 0 ? computed.b() : computed.a();
            return switch (computed.operation()) {
                case AND -> mask instanceof Term.Known || isMask(mask) ? (a | b) & wholeBytes(valueOf(mask)) : 0;
                case OR -> Long.bitCount(a) >= Long.bitCount(b) ? a : b;
                case SIGN_EXTEND -> a;
                default -> 0;
            };
        }
        return 0;
    }

    private static boolean isSamePlace(Effects.Access a, Effects.Access b) {
        Term first = Terms.unrounded(a);
        Term second = Terms.unrounded(b);
        return a.size() == b.size()
                && (first == null || second == null
                        ? a.address().equals(b.address())
                        : Terms.offsetOf(first) == Terms.offsetOf(second));
    }

    /** Whether a term clears some bytes at a place that an address decides. */
    private static boolean isMask(Term term) {
        return Terms.operandOf(term, Operation.XOR) instanceof Term.Computed shifted
                && isShift(shifted)
                && !(shifted.a() instanceof Term.Initial);
    }

    /** Whether a count of bits is a register's number of bytes. */
    private static boolean isByBytes(Term count) {
        return Terms.operandOf(count, Operation.SHIFT_LEFT) != null || Terms.operandOf(count, Operation.MUL) != null;
    }

    private static boolean isShift(Term.Computed term) {
        return term.operation() == Operation.SHIFT_LEFT
                || term.operation() == Operation.SHIFT_RIGHT
                || term.operation() == Operation.SHIFT_RIGHT_SIGNED;
    }

    private static boolean isBitwise(Term.Computed term) {
        return term.operation() == Operation.AND || term.operation() == Operation.OR;
    }

    /** That of a constant, or of a mask or a count for an aligned address. */
    private static long valueOf(Term term) {
        if (term instanceof Term.Computed computed) {
            return switch (computed.operation()) {
                case XOR -> valueOf(computed.a()) ^ valueOf(computed.b());
                case SHIFT_LEFT -> valueOf(computed.a()) << valueOf(computed.b());
                default -> 0;
            };
        }
        return term instanceof Term.Known known ? known.value() : 0;
    }

    private static long wholeBytes(long mask) {
        long whole = 0;
        for (long lane = 0xff; lane != 0; lane <<= Byte.SIZE) {
            whole |= (mask & lane) == lane ? lane : 0;
        }
        return whole;
    }
}
