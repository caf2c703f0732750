package dev.tdb.alpha.internal.fp;

import dev.tdb.sdt.internal.isa.CpuState;
import dev.tdb.sdt.internal.isa.Helper;
import dev.tdb.sdt.internal.memory.GuestMemory;

/**
 * What an arithmetic helper works on.
 *
 * @param state its registers
 */
record RegistersOnly(CpuState state) implements Helper.Context {
    @Override
    public long get(int index) {
        return state.get(index);
    }

    @Override
    public void set(int index, long value) {
        state.set(index, value);
    }

    @Override
    public GuestMemory memory() {
        throw new AssertionError("arithmetic uses no memory");
    }
}
