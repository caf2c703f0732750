package dev.tdb.sdt.api;

/** A replacement for matching instructions. It is expanded each time one is translated, and keeps no state itself. */
@FunctionalInterface
public interface Production {
    /** Emits the ops that run before the instruction, and may {@link Expansion#skip} the instruction itself. */
    void expand(Expansion expansion);
}
