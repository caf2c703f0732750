package dev.tdb.engine.internal.mapping;

/** The three kinds of mapping. */
public enum MappingKind {
    U_T,
    T_T,
    T_U
}
