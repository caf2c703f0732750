package dev.tdb.sdt.internal.memory;

/** Hears of the changes that make translated code stale. */
public interface MemoryListener {
    /** Translated instructions in this range have changed or gone. */
    void codeChanged(long start, long end);

    /** The memory asks for a call of {@link PagedMemory#tidy}. */
    void wantsTidying();
}
