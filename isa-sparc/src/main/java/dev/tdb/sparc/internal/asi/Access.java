package dev.tdb.sparc.internal.asi;

import dev.tdb.sdt.internal.isa.Helper;

/** The kinds of ordinary access, and the ASIs that each may use. */
@SuppressWarnings("ImmutableEnumChecker") // A helper is immutable.
public enum Access implements Helper.Body {
    LOAD,
    STORE,
    ATOMIC;

    private final Helper check = Helper.of("check.asi", this);

    public boolean allows(long asi) {
        int family = Asi.family(asi);
        return family == Asi.PRIMARY
                || (this == LOAD && family == Asi.PRIMARY_NO_FAULT)
                || (this == STORE && (family == Asi.TWIN || family == Asi.RECENT_LINE));
    }

    /** A helper that takes an ASI and an address, and faults unless the ASI is allowed. */
    public Helper check() {
        return check;
    }

    @Override
    public long apply(Helper.Context context, long asi, long address, long unused) {
        if (!allows(asi)) {
            throw Asi.refusal(asi, address);
        }
        return 0;
    }
}
