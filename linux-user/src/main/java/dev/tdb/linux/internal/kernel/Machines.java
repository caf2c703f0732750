package dev.tdb.linux.internal.kernel;

import dev.tdb.codegen.internal.compiler.HostCompiler;
import dev.tdb.linux.internal.task.AddressSpace;
import dev.tdb.sdt.internal.cpu.Cpu;
import dev.tdb.sdt.internal.cpu.Machine;
import dev.tdb.sdt.internal.cpu.MachineOptions;
import dev.tdb.sdt.internal.isa.Isa;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Makes the machine of each address space. */
public final class Machines {
    private static final int MAX_SPARES = 4;
    private static final long MAX_SPARE_BYTES = 32 << 20;

    private final MachineOptions options;
    private final List<Consumer<Machine>> listeners;

    /** Those of ended processes, whose instrumented translations the next fork need not make again. */
    private final List<AddressSpace> spares = new ArrayList<>();

    public Machines(MachineOptions options, List<Consumer<Machine>> listeners) {
        this.options = options;
        this.listeners = listeners;
    }

    /** An empty machine, in the mode of the one that it replaces. */
    Machine create(Isa isa, @Nullable Machine replaced) {
        if (replaced != null) {
            replaced.memory().retire();
        }
        return new Cpu(isa, replaced == null ? options : options.withMode(replaced.mode()), new HostCompiler());
    }

    /** A machine with a copy of an address space's memory. */
    @SuppressWarnings("ReferenceEquality") // Only the forks of one loading are sure to have the same productions.
    public Machine fork(AddressSpace parent) {
        for (int i = spares.size() - 1; i >= 0; i--) {
            if (spares.get(i).image == parent.image) {
                Machine spare = spares.remove(i).machine;
                if (spare.becomeForkOf(parent.machine)) {
                    return spare;
                }
            }
        }
        return announce(parent.machine.fork());
    }

    /** Keeps an address space that has ended, unless listeners expect a new machine for each. */
    void spare(AddressSpace ended) {
        if (listeners.isEmpty() && ended.machine.memory().residentBytes() <= MAX_SPARE_BYTES) {
            spares.add(ended);
            if (spares.size() > MAX_SPARES) {
                spares.removeFirst();
            }
        }
    }

    /** Tells the listeners of a machine that holds a program and has not run yet. */
    Machine announce(Machine machine) {
        for (Consumer<Machine> listener : listeners) {
            listener.accept(machine);
        }
        return machine;
    }
}
