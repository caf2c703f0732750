package dev.tdb.alpha.internal.isa;

import dev.tdb.alpha.internal.fp.Layouts;
import dev.tdb.alpha.internal.fp.VaxArithmetic;
import dev.tdb.sdt.internal.isa.Helper;

/** VAX arithmetic and its {@link Layouts} as helpers. */
final class VaxHelpers {
    static final Helper ARITHMETIC = Helper.of("vax", VaxArithmetic::execute);
    static final Helper FROM_F = Helper.of("from_f", (cpu, a, b, c) -> Layouts.fromF((int) a));
    static final Helper LOAD_F = Helper.of("load_f", (cpu, a, b, c) -> Layouts.fromF(Layouts.swapWords((int) a)));
    static final Helper STORE_F = Helper.of("store_f", (cpu, a, b, c) -> Layouts.swapWords(Layouts.narrow(a)));
    static final Helper SWAP_WORDS = Helper.of("swap_words", (cpu, a, b, c) -> Layouts.swapWords(a));

    private VaxHelpers() {}
}
