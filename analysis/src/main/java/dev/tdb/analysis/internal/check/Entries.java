package dev.tdb.analysis.internal.check;

import dev.tdb.analysis.internal.symbols.Symbol;
import dev.tdb.sdt.api.Comparison;
import dev.tdb.sdt.api.Expansion;
import dev.tdb.sdt.api.Label;
import dev.tdb.sdt.api.Operand;
import dev.tdb.sdt.api.Production;
import dev.tdb.sdt.api.Register;
import dev.tdb.sdt.internal.isa.Isa;
import dev.tdb.sdt.internal.memory.Area;
import dev.tdb.sdt.internal.system.GuestProcess;
import org.jspecify.annotations.Nullable;

/** The production that calls interceptors. It finds functions by their symbols, as their code is translated. */
final class Entries implements Production {
    /** How far into a function {@link Linkage#commonEntry} may lie. */
    private static final int SKIPPED = 2 * Isa.INSTRUCTION_SIZE;

    private final Subject subject;
    private long replacedAt = -1;
    private @Nullable Area lastArea;
    private boolean lastBringsMalloc;

    Entries(Subject subject) {
        this.subject = subject;
    }

    /** Whether the instruction that is being translated begins a function which may be replaced. */
    boolean isReplaced(long pc) {
        return pc == replacedAt;
    }

    @Override
    public void expand(Expansion ops) {
        long pc = ops.address();
        Interceptor interceptor = interceptorAt(pc);
        replacedAt = interceptor != null && interceptor.replaces() ? pc : -1;
        if (interceptor == null) {
            return;
        }
        boolean mustFinish = interceptor.replaces() && ops.effects().transfers();
        Operand none = Operand.of(0);
        Label passed = ops.label();
        Register target = ops.temporary();
        ops.set(target, none);
        if (!interceptor.replaces()) {
            ops.branchIf(Comparison.NE, subject.quiet(), none, passed);
        }
        boolean apart = subject.reports().mayStop();
        if (apart) {
            subject.reports()
                    .examine(ops, () -> ops.call((_, _) -> run(interceptor, pc, true, false, mustFinish), none, none));
        }
        ops.set(target, ops.call((_, _) -> run(interceptor, pc, !apart, true, mustFinish), none, none));
        ops.bind(passed);
        if (interceptor.replaces()) {
            ops.returnTo(target);
        }
    }

    private long run(Interceptor interceptor, long pc, boolean checks, boolean enters, boolean mustFinish) {
        Call call = new Call(subject, subject.running(), pc, mustFinish);
        if (checks) {
            interceptor.check(call);
        }
        if (enters) {
            interceptor.enter(call);
        }
        return call.returnAddress();
    }

    private @Nullable Interceptor interceptorAt(long pc) {
        GuestProcess process = subject.running().process();
        Owner owner = subject.code().ownerOf(process, pc);
        if (!owner.isLibrary() && (owner == Owner.LOADER || !bringsMalloc(process, pc))) {
            return null;
        }
        for (long start = pc; start >= pc - SKIPPED; start -= SKIPPED) {
            for (Symbol symbol : subject.symbols().startingAt(process, start)) {
                Interceptor interceptor = symbol.kind() == Symbol.Kind.FUNCTION ? named(symbol.name(), owner) : null;
                if (interceptor != null && subject.linkage().commonEntry(subject.memory(), start) == pc) {
                    return interceptor;
                }
            }
        }
        return null;
    }

    /** Outside the runtime, only the heap's functions are intercepted. */
    private @Nullable Interceptor named(String function, Owner owner) {
        return owner.isLibrary()
                ? subject.interceptorOf(function)
                : subject.heap().interceptorOf(function);
    }

    /** Whether code lies in a program or library that has an allocator of its own, in place of the C library's. */
    @SuppressWarnings("ReferenceEquality") // An area is replaced when it changes, and comparing its parts is slow.
    private boolean bringsMalloc(GuestProcess process, long pc) {
        Area area = subject.memory().areaAt(pc);
        if (area != lastArea) {
            lastArea = area;
            lastBringsMalloc = false;
            for (Symbol symbol : subject.symbols().lookup(process, "malloc")) {
                lastBringsMalloc |= symbol.kind() == Symbol.Kind.FUNCTION
                        && subject.memory().areaAt(symbol.address()) == area;
            }
        }
        return lastBringsMalloc;
    }
}
