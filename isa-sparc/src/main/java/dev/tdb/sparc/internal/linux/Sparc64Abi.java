package dev.tdb.sparc.internal.linux;

import dev.tdb.linux.internal.abi.Platform;
import dev.tdb.sparc.internal.state.Model;

/** 64-bit programs. */
public final class Sparc64Abi extends SparcAbi {
    private static final int EM_SPARCV9 = 43;
    private static final long PIE_BASE = 0x1000_0000L;
    /** Where the hole in the address space of an UltraSPARC begins. */
    private static final long ADDRESS_LIMIT = 1L << 43;

    public Sparc64Abi() {
        super(Model.SPARC64);
    }

    @Override
    public boolean accepts(int elfMachine, int bits, boolean bigEndian) {
        return elfMachine == EM_SPARCV9 && bits == 64 && bigEndian;
    }

    @Override
    public Platform platform() {
        return platform("sparc64", PIE_BASE, ADDRESS_LIMIT, "lib64");
    }

    @Override
    SignalFrames signalFrames() {
        return new SignalFrames64();
    }
}
