package dev.tdb.sdt.api;

/** A value known at translation time. */
public record Constant(long value) implements Operand {}
