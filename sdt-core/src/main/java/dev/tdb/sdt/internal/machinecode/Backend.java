package dev.tdb.sdt.internal.machinecode;

/** One kind of host processor. */
public interface Backend {
    /** Writes the code that all regions of a space share, and says where its parts lie. */
    Stubs writeStubs(CodeBuffer out, long table, long savedStack);

    Assembler assembler(CodeBuffer out, Stubs stubs, MemoryShape memory);
}
