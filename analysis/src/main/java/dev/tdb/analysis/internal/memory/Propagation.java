package dev.tdb.analysis.internal.memory;

import dev.tdb.analysis.internal.check.Owner;
import dev.tdb.analysis.internal.check.Subject;
import dev.tdb.analysis.internal.lanes.Terms;
import dev.tdb.sdt.api.Comparison;
import dev.tdb.sdt.api.Constant;
import dev.tdb.sdt.api.Effects;
import dev.tdb.sdt.api.Expansion;
import dev.tdb.sdt.api.Label;
import dev.tdb.sdt.api.Operand;
import dev.tdb.sdt.api.Register;
import dev.tdb.sdt.api.Term;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.LongBinaryOperator;

/**
 * The detour of an instruction that meets a shadow other than 0. It works out the shadows and origins of the results,
 * and has a further detour for when something is wrong.
 */
final class Propagation {
    private static final Operand ZERO = Operand.of(0);

    /**
     * An access, and what lies under it. Masks and shadows have the lowest address in the lowest byte.
     *
     * @param old the shadows that are there
     * @param gaps all ones in each byte that is in a gap
     * @param made other than 0 if the access is made
     */
    private record Touch(Effects.Access access, Operand address, Operand old, Operand gaps, Operand made) {}

    private final Checking checking;
    private final Subject subject;
    private final Shadow shadow;
    private final Errors errors;
    private final Expansion ops;
    private final Effects effects;
    private final boolean trusted;
    private final List<Touch> touches = new ArrayList<>();
    private final IdentityHashMap<Term, Demand> demands = new IdentityHashMap<>();

    private Definedness undefined;
    private boolean reported;

    Propagation(Checking checking, Expansion ops, Effects effects) {
        this.checking = checking;
        this.ops = ops;
        subject = checking.subject;
        shadow = checking.shadow;
        errors = checking.errors;
        this.effects = effects;
        trusted = subject.code().ownerOf(ops.address()) == Owner.LOADER;
        undefined = new Definedness(ops, this::shadowOf);
        for (Effects.Access access : effects.accesses()) {
            Operand old = checking.shadowOf(ops, access);
            Operand made = access.condition().isPresent()
                    ? ops.evaluate(access.condition().get())
                    : Operand.of(1);
            Operand gaps = checking.frames.isInFrame(access) ? ZERO : Shadow.gapsIn(ops, old, access.size());
            touches.add(new Touch(access, ops.evaluate(access.address()), old, gaps, made));
        }
    }

    void expand() {
        Operand wrong = ZERO;
        for (Suspicion suspicion : suspicions()) {
            wrong = ops.or(wrong, suspicion.evidence());
        }
        ops.detourUnlessZero(List.of(wrong), rare -> new Propagation(checking, rare, effects).report());
        commit();
    }

    /** Something that is wrong if its evidence is other than 0, and the ops that report it. */
    private record Suspicion(Operand evidence, Runnable report) {}

    private List<Suspicion> suspicions() {
        List<Suspicion> all = new ArrayList<>();
        long pc = ops.address();
        effects.test()
                .ifPresent(test ->
                        all.add(use(test, -1, Operand.of(1), (origin, _) -> errors.undefinedCondition(pc, origin))));
        effects.target().ifPresent(target -> all.add(useAsAddress(target, Operand.of(1))));
        for (Touch touch : touches) {
            Effects.Access access = touch.access();
            Term meant = Terms.unrounded(access);
            all.add(useAsAddress(meant == null ? access.address() : meant, touch.made()));
            if (!trusted && !touch.gaps().equals(ZERO)) {
                all.add(access.store() ? invalidWrite(touch) : invalidRead(touch));
            }
            if (!trusted && access.alignment() == 1 && access.size() > 1) {
                Operand odd = only(touch.made(), ops.and(touch.address(), Operand.of(access.size() - 1)));
                all.add(new Suspicion(
                        odd,
                        () -> ops.call(
                                (address, _) -> errors.unaligned(pc, address, access.size(), access.store()),
                                touch.address(),
                                ZERO)));
            }
        }
        return all;
    }

    private Suspicion useAsAddress(Term address, Operand made) {
        long pc = ops.address();
        return use(address, subject.addressMask(), made, (origin, _) -> errors.undefinedAddress(pc, origin));
    }

    private Suspicion use(Term term, long mask, Operand made, LongBinaryOperator complaint) {
        Operand evidence = only(made, ops.and(undefined.of(term), Operand.of(mask)));
        return new Suspicion(
                trusted ? ZERO : evidence, () -> ops.call(complaint, originOf(Terms.sourcesOf(term)), ZERO));
    }

    /** An aligned load of a whole word may reach into a gap, as long as it begins outside. */
    private Suspicion invalidRead(Touch load) {
        int size = load.access().size();
        Demand demand = demandOf(load);
        Operand wanted = wantedOf(load);
        Operand evidence = ops.and(load.gaps(), wanted);
        if (demand.isWhole() && size >= Integer.BYTES) {
            Operand odd = ops.and(load.address(), Operand.of(size - 1));
            evidence = ops.or(ops.compare(Comparison.EQ, load.gaps(), Operand.of(allOf(size))), only(odd, evidence));
        }
        long pc = ops.address();
        LongBinaryOperator complaint = (address, bytes) -> errors.invalidAccess(
                pc,
                address + (demand.size() < size ? Long.numberOfTrailingZeros(bytes) / Byte.SIZE : 0),
                demand.size(),
                false);
        return new Suspicion(only(load.made(), evidence), () -> ops.call(complaint, load.address(), wanted));
    }

    /** A word may be stored back over a gap with the bytes that were loaded from there, which are uninitialised. */
    private Suspicion invalidWrite(Touch store) {
        int size = store.access().size();
        Operand stored = inMemoryOrder(undefined.of(store.access().value()), size);
        boolean merged = size >= Integer.BYTES
                && ByteIdioms.mayBeMerged(
                        ops::effectsAt, ops.address(), store.access().value());
        Operand written = merged ? ops.and(store.gaps(), ops.not(stored)) : store.gaps();
        Operand outside = ops.compare(Comparison.EQ, store.gaps(), Operand.of(allOf(size)));
        long pc = ops.address();
        boolean rounded = Terms.unrounded(store.access()) != null;
        LongBinaryOperator complaint = (address, bytes) -> {
            long gaps = Shadow.gapsIn(shadow.bits.load(address, size));
            boolean part = bytes != 0 && (rounded || bytes != gaps);
            int skipped = part ? Long.numberOfTrailingZeros(bytes) / Byte.SIZE : 0;
            return errors.invalidAccess(
                    pc, address + skipped, part ? (Long.bitCount(bytes) + Byte.SIZE - 1) / Byte.SIZE : size, true);
        };
        return new Suspicion(
                only(store.made(), ops.or(written, outside)), () -> ops.call(complaint, store.address(), written));
    }

    private void report() {
        List<Suspicion> suspicions = suspicions();
        subject.reports().examine(ops, () -> {
            for (Suspicion suspicion : suspicions) {
                Label fine = ops.label();
                ops.branchIf(Comparison.EQ, suspicion.evidence(), ZERO, fine);
                suspicion.report().run();
                ops.bind(fine);
            }
        });
        reported = true;
        undefined = new Definedness(ops, this::shadowOf);
        commit();
    }

    /** Works everything out before it sets anything, since a register may be both read and written. */
    private void commit() {
        List<Register> targets = new ArrayList<>();
        List<Operand> values = new ArrayList<>();
        for (Effects.Result result : effects.results()) {
            Register target = checking.targetOf(result, effects);
            if (target != null) {
                Operand bits = undefined.of(result.value());
                targets.add(shadow.registerBits.of(target));
                values.add(ops.copy(bits));
                if (!bits.equals(ZERO)) {
                    targets.add(shadow.registerOrigins.of(target));
                    values.add(ops.copy(originOf(Terms.sourcesOf(result.value()))));
                }
            }
        }
        List<Runnable> stores = new ArrayList<>();
        for (Touch touch : touches) {
            if (touch.access().store()) {
                stores.add(store(touch));
            }
        }
        stores.forEach(Runnable::run);
        for (int i = 0; i < targets.size(); i++) {
            ops.set(targets.get(i), values.get(i));
        }
        checking.frames.expand(ops);
    }

    private Runnable store(Touch touch) {
        Effects.Access access = touch.access();
        Operand value = inMemoryOrder(undefined.of(access.value()), access.size());
        // A shadow that looks like a gap's has the doubt about one bit taken away.
        Operand lookalikes = Shadow.gapUnitsIn(ops, value, access.size());
        Operand plain = ops.xor(value, lookalikes);
        Operand bits = ops.xor(plain, ops.and(ops.xor(plain, touch.old()), touch.gaps()));
        Operand origin = value.equals(ZERO) ? ZERO : originOf(Terms.sourcesOf(access.value()));
        return () -> {
            Label done = ops.label();
            ops.branchIf(Comparison.EQ, touch.made(), ZERO, done);
            ops.store(shadow.bits, touch.address(), access.size(), bits);
            ops.branchIf(Comparison.EQ, value, ZERO, done);
            // Most of what is stored back in part has the origin of its own address, which takes no memory.
            ops.branchIf(Comparison.EQ, origin, ownOrigin(touch), done);
            ops.store(shadow.origins, Shadow.originPlace(ops, touch.address()), Shadow.ORIGIN_BYTES, origin);
            ops.bind(done);
        };
    }

    /** That of a register or a load. A byte from a gap is uninitialised, unless it has just been complained of. */
    private Operand shadowOf(Term source) {
        if (source instanceof Term.Initial initial) {
            return checking.hasShadow(initial.register()) ? shadow.registerBits.of(initial.register()) : ZERO;
        }
        Touch load = touchOf(source);
        int size = load.access().size();
        Operand bits = ops.or(load.old(), load.gaps());
        bits = reported ? ops.and(bits, ops.not(ops.and(load.gaps(), wantedOf(load)))) : bits;
        bits = inMemoryOrder(bits, size);
        return ((Term.Loaded) source).signed() ? ops.signExtend(bits, size * Byte.SIZE) : bits;
    }

    /** That of the first source which is uninitialised. */
    private Operand originOf(List<Term> sources) {
        Operand origin = ZERO;
        for (Term source : sources.reversed()) {
            Operand bits = undefined.of(source);
            if (!bits.equals(ZERO)) {
                Operand own = source instanceof Term.Initial initial
                        ? shadow.registerOrigins.of(initial.register())
                        : loadedOrigin(touchOf(source));
                origin = origin.equals(ZERO) ? own : choose(bits, own, origin);
            }
        }
        return origin;
    }

    private Operand loadedOrigin(Touch load) {
        Operand stored = ops.load(shadow.origins, Shadow.originPlace(ops, load.address()), Shadow.ORIGIN_BYTES);
        return choose(stored, stored, ownOrigin(load));
    }

    private Operand ownOrigin(Touch touch) {
        return ops.shiftRight(
                ops.and(touch.address(), Operand.of(shadow.bits.size() - 1)), Operand.of(Shadow.ADDRESS_SHIFT));
    }

    /** All ones in the bytes of a load that the program is after. */
    private Operand wantedOf(Touch load) {
        Term meant = Terms.unrounded(load.access());
        Operand bits = Operand.of(demandOf(load).bits());
        return meant == null
                ? inMemoryOrder(bits, load.access().size())
                : ops.shiftLeft(bits, ops.shiftLeft(ops.evaluate(meant), Operand.of(3)));
    }

    private Demand demandOf(Touch load) {
        return demands.computeIfAbsent(
                load.access().value(), _ -> Demand.of(ops::effectsAt, ops.address(), effects, load.access()));
    }

    private Touch touchOf(Term loaded) {
        for (Touch touch : touches) {
            if (!touch.access().store() && Terms.isSame(touch.access().value(), loaded)) {
                return touch;
            }
        }
        throw new IllegalStateException("a load is no access of its instruction");
    }

    /** Turns the low bytes of a value into the order of memory, or back. */
    private Operand inMemoryOrder(Operand value, int size) {
        return size > 1 && subject.isa().byteOrder().equals(ByteOrder.BIG_ENDIAN)
                ? ops.shiftRight(ops.reverseBytes(value), Operand.of(Long.SIZE - (long) size * Byte.SIZE))
                : ops.and(value, Operand.of(allOf(size)));
    }

    private Operand only(Operand condition, Operand value) {
        return choose(condition, value, ZERO);
    }

    private Operand choose(Operand condition, Operand ifSet, Operand otherwise) {
        if (condition instanceof Constant known) {
            return known.value() != 0 ? ifSet : otherwise;
        }
        Register chosen = ops.temporary();
        ops.set(chosen, otherwise);
        ops.setIf(Comparison.NE, condition, ZERO, chosen, ifSet);
        return chosen;
    }

    private static long allOf(int size) {
        return -1L >>> (Long.SIZE - size * Byte.SIZE);
    }
}
