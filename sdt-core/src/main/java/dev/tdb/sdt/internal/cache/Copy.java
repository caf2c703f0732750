package dev.tdb.sdt.internal.cache;

import dev.tdb.sdt.api.InstructionClass;
import dev.tdb.sdt.internal.decode.Instruction;
import dev.tdb.sdt.internal.decode.Location;

/**
 * One translation of a guest instruction. Positions count ops from the start of its fragment.
 *
 * @param location where the instruction is, and what follows it on this path
 * @param first its first op; that of whatever follows, if it was deleted
 * @param body its first op after those of productions and inline probes
 * @param end the position after its last op
 * @param before how many instructions run before it in the fragment
 * @param classes the bits of {@link Instruction#classes}
 */
public record Copy(Location location, int first, int body, int end, int before, int classes) {
    public long pc() {
        return location.pc();
    }

    public boolean isDeleted() {
        return first == end;
    }

    public boolean is(InstructionClass instructionClass) {
        return (classes & 1 << instructionClass.ordinal()) != 0;
    }
}
