package dev.tdb.alpha.internal.fp;

import dev.tdb.sdt.internal.fp.FloatRules;
import dev.tdb.sdt.internal.fp.Format;
import dev.tdb.sdt.internal.fp.Real;

/** The Alpha's choices within IEEE 754. */
enum AlphaRules implements FloatRules {
    INSTANCE;

    private static final long CANONICAL_NAN = 0xfff8_0000_0000_0000L;

    @Override
    public boolean tinyBeforeRounding() {
        return false;
    }

    @Override
    public Real defaultNan() {
        return Format.DOUBLE.unpack(CANONICAL_NAN);
    }

    @Override
    public Real chooseNan(Real a, Real b) {
        return b.isNan() ? b : a;
    }
}
