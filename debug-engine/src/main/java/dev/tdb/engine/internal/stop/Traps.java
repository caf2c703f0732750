package dev.tdb.engine.internal.stop;

/** Sets unconditional breakpoints in one machine's code. */
public interface Traps {
    void insert(long address);

    void remove(long address);
}
