package dev.tdb.analysis.internal.memory;

import dev.tdb.analysis.internal.check.Owner;
import dev.tdb.analysis.internal.check.Subject;
import dev.tdb.analysis.internal.lanes.Terms;
import dev.tdb.sdt.api.Effects;
import dev.tdb.sdt.api.Expansion;
import dev.tdb.sdt.api.InstructionClass;
import dev.tdb.sdt.api.Operand;
import dev.tdb.sdt.api.Production;
import dev.tdb.sdt.api.Register;
import dev.tdb.sdt.api.Term;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The production for every instruction. Its own ops only make sure that all the shadows which it meets are 0. */
final class Checking implements Production {
    private static final Operand ZERO = Operand.of(0);

    final Subject subject;
    final Shadow shadow;
    final Errors errors;
    final Frames frames;

    private final SystemCallChecks calls;

    Checking(Subject subject, Shadow shadow, Errors errors, Frames frames, SystemCallChecks calls) {
        this.subject = subject;
        this.shadow = shadow;
        this.errors = errors;
        this.frames = frames;
        this.calls = calls;
    }

    @Override
    public void expand(Expansion ops) {
        Effects effects = ByteIdioms.narrow(ops::effectsAt, ops.address(), ops.effects());
        if (subject.isReplaced(ops.address())) {
            return;
        } else if (effects.classes().contains(InstructionClass.SYSTEM_CALL)) {
            calls.expand(ops);
            return;
        }
        List<Operand> expected = registersOf(effects);
        if (!effects.accesses().isEmpty()) {
            expandAccesses(ops, effects, expected);
        } else if (!expected.isEmpty()) {
            ops.detourUnlessZero(expected, rare -> propagate(rare, effects));
        }
        frames.expand(ops);
    }

    private void expandAccesses(Expansion ops, Effects effects, List<Operand> expected) {
        Owner owner = subject.code().ownerOf(ops.address());
        if (owner.isLibrary()) {
            ops.detourUnlessZero(List.of(subject.quiet()), this::clearResults);
        }
        List<Effects.Access> accesses = effects.accesses();
        Effects.Access first = accesses.getFirst();
        boolean onlyStores =
                accesses.size() == 1 && first.store() && first.condition().isEmpty();
        if (owner == Owner.LOADER && !first.store() && !frames.isInFrame(first)) {
            // The loader's string functions cannot be told by name, so nothing that it reads is held against it.
            ops.detourUnlessZero(expected, this::clearResults);
            return;
        }
        for (Effects.Access access : accesses) {
            if (access.alignment() == 1 && access.size() > 1 && !frames.isInFrame(access)) {
                expected.add(ops.and(ops.evaluate(access.address()), Operand.of(access.size() - 1)));
            }
        }
        if (onlyStores) {
            ops.detourUnlessZero(expected, rare -> propagate(rare, effects));
            if (frames.isInFrame(first)) {
                define(ops, first);
            } else {
                ops.detourUnlessZero(List.of(shadowOf(ops, first)), rare -> initialise(rare, effects));
            }
            return;
        }
        for (Effects.Access access : accesses) {
            expected.add(shadowOf(ops, access));
        }
        ops.detourUnlessZero(expected, rare -> propagate(rare, effects));
    }

    /** An initialised value is stored over what is not. */
    private void initialise(Expansion ops, Effects effects) {
        Effects.Access store = effects.accesses().getFirst();
        ops.detourUnlessZero(
                List.of(Shadow.anyGapIn(ops, shadowOf(ops, store), store.size())), rare -> propagate(rare, effects));
        define(ops, store);
    }

    private void define(Expansion ops, Effects.Access store) {
        ops.store(shadow.bits, ops.evaluate(store.address()), store.size(), ZERO);
    }

    private void propagate(Expansion ops, Effects effects) {
        new Propagation(this, ops, effects).expand();
    }

    private void clearResults(Expansion ops) {
        for (Effects.Result result : ops.effects().results()) {
            Register target = targetOf(result, ops.effects());
            if (target != null) {
                ops.set(shadow.registerBits.of(target), ZERO);
            }
        }
    }

    Operand shadowOf(Expansion ops, Effects.Access access) {
        return ops.load(shadow.bits, ops.evaluate(access.address()), access.size());
    }

    /** The shadows of the registers that an instruction reads or writes. */
    private List<Operand> registersOf(Effects effects) {
        List<Term> sources = new ArrayList<>(3);
        List<Operand> shadows = new ArrayList<>(4);
        for (Effects.Result result : effects.results()) {
            Terms.addSources(result.value(), sources);
            add(targetOf(result, effects), shadows);
        }
        for (Effects.Access access : effects.accesses()) {
            Terms.addSources(access.address(), sources);
            Terms.addSources(access.value(), sources);
        }
        if (effects.test().isPresent()) {
            Terms.addSources(effects.test().get(), sources);
        }
        if (effects.target().isPresent()) {
            Terms.addSources(effects.target().get(), sources);
        }
        for (Term source : sources) {
            add(source instanceof Term.Initial initial ? initial.register() : null, shadows);
        }
        return shadows;
    }

    private void add(@Nullable Register register, List<Operand> shadows) {
        if (register != null && hasShadow(register) && !shadows.contains(shadow.registerBits.of(register))) {
            shadows.add(shadow.registerBits.of(register));
        }
    }

    /** Those that point at frames are taken to be initialised. */
    boolean hasShadow(Register register) {
        return !frames.pointsAtFrame(register) && !register.equals(Register.WINDOW);
    }

    /** A result's register as it is called before the instruction; null if it has no such name, or no shadow. */
    @Nullable
    Register targetOf(Effects.Result result, Effects effects) {
        Register register = result.register();
        if (!hasShadow(register)) {
            return null;
        } else if (effects.slide() == 0 || register.bank() != Register.Bank.WINDOWED) {
            return register;
        }
        int index = register.index() + effects.slide();
        return index >= 0 && index < Register.Bank.WINDOWED.size() ? Register.windowed(index) : null;
    }
}
