package dev.tdb.cli.instructions;

import dev.tdb.sparc.internal.decode.Fields;
import dev.tdb.sparc.internal.decode.Opcode;
import dev.tdb.sparc.internal.state.Model;
import java.util.Optional;

/** Where qemu 7.2 departs from the SPARC manuals, which tdb follows. */
record SparcFlaws(Model model, Opcode opcode, int word) {
    static boolean isPartialStore(Opcode opcode, int word) {
        return opcode == Opcode.STDFA && !Fields.hasImmediate(word) && Fields.asi(word) >> 4 == 0xc;
    }

    Optional<String> flaw(State before) {
        return Optional.empty();
    }

    long looseBits(int register, State before) {
        return 0;
    }
}
