package dev.tdb.sdt.internal.decode;

import dev.tdb.sdt.internal.isa.Isa;

/**
 * Where control is: an instruction and the one to follow it. Either may be {@link #COMPUTED}.
 *
 * @param pc the instruction
 * @param npc its successor, unless it transfers control itself
 */
public record Location(long pc, long npc) {
    /** Stands for the address in the target register. */
    public static final long COMPUTED = -1;

    public static Location at(long pc) {
        return new Location(pc, pc == COMPUTED ? COMPUTED : pc + Isa.INSTRUCTION_SIZE);
    }

    public Location next() {
        return at(npc);
    }

    public boolean isComputed() {
        return pc == COMPUTED;
    }

    /** Whether it lies in no delay slot of a taken transfer. */
    public boolean isSequential() {
        return npc == pc + Isa.INSTRUCTION_SIZE;
    }

    public long resolvePc(long target) {
        return isComputed() ? target : pc;
    }

    public long resolveNpc(long target) {
        return isComputed() ? target + Isa.INSTRUCTION_SIZE : npc == COMPUTED ? target : npc;
    }

    // Written out, because linking a record's own costs tens of milliseconds at start-up.
    @Override
    public boolean equals(Object other) {
        return other instanceof Location that && pc == that.pc && npc == that.npc;
    }

    @Override
    public int hashCode() {
        return (int) (pc >>> 2) * 31 + (int) (npc - pc);
    }

    @Override
    public String toString() {
        if (isComputed()) {
            return "target";
        }
        return "0x" + Long.toHexString(pc) + (isSequential() ? "" : ", then " + next());
    }
}
