package dev.tdb.cli.internal.verify;

import dev.tdb.sdt.api.InstructionClass;
import dev.tdb.sdt.internal.cache.Copy;
import java.util.Optional;

/** The places that get breakpoints. The translator treats each differently. */
enum SiteKind {
    ASSIGNMENT("assignments"),
    BRANCH("branches"),
    CALL("calls"),
    INDIRECT("indirect jumps"),
    SYSTEM_CALL("system calls");

    private final String title;

    SiteKind(String title) {
        this.title = title;
    }

    static Optional<SiteKind> of(Copy copy) {
        if (copy.is(InstructionClass.SYSTEM_CALL)) {
            return Optional.of(SYSTEM_CALL);
        } else if (copy.is(InstructionClass.CALL)) {
            return Optional.of(CALL);
        } else if (copy.is(InstructionClass.INDIRECT)) {
            return Optional.of(INDIRECT);
        } else if (copy.is(InstructionClass.BRANCH)) {
            return Optional.of(BRANCH);
        }
        return copy.is(InstructionClass.STORE) ? Optional.of(ASSIGNMENT) : Optional.empty();
    }

    String title() {
        return title;
    }
}
