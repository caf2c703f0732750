package dev.tdb.sparc.internal.linux;

import dev.tdb.linux.internal.abi.Platform;
import dev.tdb.sparc.internal.state.Model;

/** V8 and V8+ programs. */
public final class Sparc32Abi extends SparcAbi {
    private static final int EM_SPARC = 2;
    private static final int EM_SPARC32PLUS = 18;
    private static final long PIE_BASE = 0x7000_0000L;
    private static final long ADDRESS_LIMIT = 0xffff_e000L;

    public Sparc32Abi() {
        super(Model.SPARC32);
    }

    @Override
    public boolean accepts(int elfMachine, int bits, boolean bigEndian) {
        return (elfMachine == EM_SPARC || elfMachine == EM_SPARC32PLUS) && bits == 32 && bigEndian;
    }

    @Override
    public Platform platform() {
        return platform("sparc", PIE_BASE, ADDRESS_LIMIT, "lib32");
    }

    @Override
    SignalFrames signalFrames() {
        return new SignalFrames32();
    }
}
