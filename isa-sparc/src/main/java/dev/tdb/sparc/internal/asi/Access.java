package dev.tdb.sparc.internal.asi;

import dev.tdb.sdt.api.Comparison;
import dev.tdb.sdt.api.Operand;
import dev.tdb.sdt.internal.isa.Helper;
import dev.tdb.sdt.internal.isa.Shortcut;

/** The kinds of ordinary access, and the ASIs that each may use. */
@SuppressWarnings("ImmutableEnumChecker") // A helper is immutable.
public enum Access implements Helper.Body, Shortcut {
    LOAD,
    STORE,
    ATOMIC;

    private final Helper check = Helper.of("check.asi", this).withShortcut(this);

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

    @Override
    public Operand emit(FloatOps ops, Operand asi, Operand address, Operand unused) {
        Operand family = ops.and(asi, Operand.of(this == LOAD ? Asi.LOAD_MASK : Asi.STORE_MASK));
        Operand refused = ops.xor(family, Operand.of(Asi.PRIMARY));
        if (this == STORE) {
            Operand either = ops.or(family, Operand.of(Asi.TWIN ^ Asi.RECENT_LINE));
            refused = ops.mul(refused, ops.xor(either, Operand.of(Asi.RECENT_LINE)));
        }
        ops.giveUpIf(Comparison.NE, refused, Operand.of(0));
        return Operand.of(0);
    }
}
