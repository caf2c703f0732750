package dev.tdb.analysis.internal.symbols;

import dev.tdb.sdt.api.InstructionClass;
import dev.tdb.sdt.api.Instrumentation;
import dev.tdb.sdt.api.Pattern;
import dev.tdb.sdt.api.Probe;
import dev.tdb.sdt.internal.isa.Linkage;
import dev.tdb.sdt.internal.memory.Area;
import dev.tdb.sdt.internal.system.GuestProcess;
import dev.tdb.sdt.internal.system.GuestThread;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.LongConsumer;
import java.util.function.Supplier;

/**
 * Tells of each definition of a name in one address space, as soon as it is mapped. A loader closes a library's file
 * before it runs any of it, so it is enough to look before each system call.
 */
public final class Definitions {
    private final Symbols symbols;
    private final Supplier<GuestThread> running;
    private final Instrumentation instrumentation;
    private final String name;
    private final LongConsumer listener;
    private final Set<Long> seen = new HashSet<>();
    private List<Area> areas = List.of();

    /** The listener gets a variable's address, or that of the first instruction that every call of a function runs. */
    public Definitions(
            Symbols symbols,
            Supplier<GuestThread> running,
            Instrumentation instrumentation,
            String name,
            LongConsumer listener) {
        this.symbols = symbols;
        this.running = running;
        this.instrumentation = instrumentation;
        this.name = name;
        this.listener = listener;
    }

    /** Tells of those that are there now, and from now on of the others. */
    public void watch() {
        look();
        instrumentation.insert(Pattern.of(InstructionClass.SYSTEM_CALL), Probe.Style.INLINE, _ -> look());
    }

    @SuppressWarnings("ReferenceEquality") // The list is the same object until an area changes.
    private void look() {
        GuestProcess process = running.get().process();
        if (process.machine().memory().areas() == areas) {
            return;
        }
        areas = process.machine().memory().areas();
        for (Symbol symbol : symbols.lookup(process, name)) {
            if (symbol.kind() != Symbol.Kind.THREAD_LOCAL && seen.add(symbol.address())) {
                switch (symbol.kind()) {
                    case FUNCTION -> listener.accept(entryOf(symbol.address()));
                    case INDIRECT_FUNCTION ->
                        instrumentation.insert(
                                Pattern.at(entryOf(symbol.address())), Probe.Style.INLINE, this::resolving);
                    default -> listener.accept(symbol.address());
                }
            }
        }
    }

    /** The function is what its resolver returns. */
    private void resolving(Probe.Context resolver) {
        resolver.remove();
        Linkage linkage = linkage();
        long mask = running.get().process().machine().isa().addressMask();
        int tid = running.get().tid();
        instrumentation.insert(Pattern.at(linkage.returnAddress(running.get().cpu())), Probe.Style.INLINE, caller -> {
            if (running.get().tid() == tid) {
                caller.remove();
                long function = caller.read(linkage.result()) & mask;
                if (seen.add(function)) {
                    listener.accept(entryOf(function));
                }
            }
        });
    }

    private long entryOf(long function) {
        return linkage().commonEntry(running.get().process().machine().memory(), function);
    }

    private Linkage linkage() {
        return running.get().process().machine().isa().debugView().linkage();
    }
}
