package dev.tdb.rsp.internal.habits;

import dev.tdb.engine.internal.session.RunControl;
import dev.tdb.sdt.internal.system.GuestSystem;

/** gdb resumes from a stop at a {@code dprintf} without stepping past it, which must not print it again. */
final class Reprints {
    private final GuestSystem system;
    private final RunControl control;
    private long printedAt = -1;

    Reprints(GuestSystem system, RunControl control) {
        this.system = system;
        this.control = control;
    }

    /** Notes a halt at a breakpoint, whose commands have had their turn. */
    void atBreakpoint() {
        printedAt = system.time();
    }

    /** Follows the planning of a resume. */
    void planned() {
        if (system.time() == printedAt) {
            control.skipCommands();
        }
    }
}
