package dev.tdb.sdt.internal.cpu;

/** How guest instructions are executed. */
public enum Mode {
    /** One by one, with no cache and no mappings. */
    NATIVE,
    /** As fragments, and as machine code once hot. */
    TRANSLATED
}
