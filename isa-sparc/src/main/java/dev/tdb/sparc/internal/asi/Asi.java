package dev.tdb.sparc.internal.asi;

import dev.tdb.sdt.internal.memory.GuestFault;
import dev.tdb.sparc.internal.state.Trap;

/** The numbers of ASIs. Each mask leaves out the bits in which the members of one family differ. */
public final class Asi {
    public static final int PRIMARY = 0x80;
    public static final int PRIMARY_NO_FAULT = 0x82;
    public static final int LITTLE = 0x08;

    /** Leaves out little and secondary. */
    public static final int STORE_MASK = 0xf6;
    /** Leaves out no-fault as well. */
    public static final int LOAD_MASK = 0xf4;

    /** Loads of two doublewords. As a store it hints that the whole cache line will be written. */
    public static final int TWIN = 0xe2;

    public static final int BLOCK = 0xf0;
    public static final int BLOCK_BYTES = 64;

    static final int PARTIAL_8 = 0xc0;
    static final int PARTIAL_16 = 0xc2;
    static final int PARTIAL_32 = 0xc4;
    static final int SHORT_8 = 0xd0;
    static final int SHORT_16 = 0xd2;
    static final int BLOCK_COMMIT = 0xe0;
    static final int RECENT_LINE = 0xf2;

    private Asi() {}

    /** Whether a load through this ASI gives zero where another would fault. */
    public static boolean isNoFault(long asi) {
        return family(asi) == PRIMARY_NO_FAULT;
    }

    /** The ASI without its little and secondary bits. */
    static int family(long asi) {
        return (int) asi & STORE_MASK;
    }

    /** The fault for an ASI that the instruction may not use. */
    static GuestFault refusal(long asi, long address) {
        return asi < PRIMARY ? Trap.PRIVILEGED.fault(0) : new GuestFault(GuestFault.Kind.UNMAPPED, 0, address);
    }
}
