package dev.tdb.sdt.api;

import java.util.Optional;

/** Adds productions and probes to one address space: at a stop, before the first instruction, or from a probe. */
public interface Instrumentation {
    /** Switches an installed production or probe. */
    interface Handle {
        void setEnabled(boolean enabled);

        void remove();
    }

    /** Installs a production. Of those that match an instruction, the most specific applies, and then the newest. */
    Handle install(Pattern pattern, Production production);

    /** Inserts a probe. Every probe that matches an instruction runs. */
    Handle insert(Pattern pattern, Probe.Style style, Probe probe);

    /** Reserves a private register, which starts at 0. */
    Register privateRegister();

    long read(Register register);

    void write(Register register, long value);

    /** The guest register that gdb knows by this name, if it is one register of the op machine. */
    Optional<Register> guestRegister(String name);
}
